"""The command line's frame: commands, flags, settings, help, and what is generated from them."""

import json
import re
import shlex

import pytest

from harness import ROOT, command_names

POLICY = ROOT / "examples/quickstart/policy.yaml"
ACTION = '{"tool": "get_balance"}'


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["replya"], "did you mean replay?"),
        (["policy", "lnit"], "did you mean policy lint?"),
        (["serve", "--brokres", "x"], "did you mean --brokers?"),
        (["serve", "--brokers"], "--brokers needs a value"),
        (["serve", "--brokers", "--trust-agents"], "--brokers needs a value"),
        (["serve", "--trust-agents=perhaps"], "not true or false"),
        (["serve", "--redis-password=hunter2"], "use --redis-password-file"),
        (["serve", "-c", "absent.yaml"], "absent.yaml"),
        (["check", ACTION], "needs a policy"),
        (["check", "-p", POLICY, "-p", POLICY, ACTION], "given twice"),
        (["check", "-p", POLICY, "--json=1", ACTION], "takes no value"),
        (["check", "-p", POLICY, "--log-level", "loud", ACTION], "log_level is debug"),
        (["keygen"], "keygen needs KEY"),
        (["keygen", "a", "b"], 'did not expect "b"'),
    ],
)
def test_wrong_use_gets_one_line_and_status_2(interlock, words, message):
    result = interlock.run(*words, status=2)
    assert message in result.stderr
    assert result.stderr.count("\n") == 1
    assert "hunter2" not in result.stderr
    assert not result.stdout


def test_a_flag_beats_a_variable_which_beats_the_file(interlock):
    config = interlock.write("settings.yaml", "policy: from-file.yaml\n")
    variable = {"INTERLOCK_POLICY": "from-variable.yaml"}
    assert "from-file" in interlock.run("check", "-c", config, ACTION, status=2).stderr
    assert "from-file" in interlock.run("check", ACTION, env={"INTERLOCK_CONFIG": config}, status=2).stderr
    assert "from-variable" in interlock.run("check", "-c", config, ACTION, env=variable, status=2).stderr
    assert "from-flag" in interlock.run("check", "-pfrom-flag", "-c", config, ACTION, env=variable, status=2).stderr


def test_two_dashes_end_the_flags(interlock):
    assert interlock.run("keygen", "--", "--help").lines[0]["private_key"] == "--help"


def test_output_is_for_a_person_only_on_a_terminal_or_on_request(interlock):
    assert interlock.run_on_terminal("keygen", "a").stdout.startswith("private key")
    assert interlock.run_on_terminal("keygen", "--json", "b").lines[0]["private_key"] == "b"
    assert interlock.run("keygen", "--table", "c").stdout.startswith("private key")


def test_a_failure_is_logged_as_json_when_logs_are(interlock):
    line = json.loads(interlock.run("check", "--log-format", "json", ACTION, status=2).stderr)
    assert (line["level"], line["message"]) == ("error", "check needs a policy: give -p POLICY")


def test_output_that_cannot_be_written_is_a_failure(interlock):
    with open("/dev/full", "wb") as full:
        result = interlock.start("--version", stdout=full.fileno()).wait()
    assert result.status == 2
    assert "cannot write to standard output" in result.stderr


def test_the_reference_lists_the_table_of_settings(interlock):
    table = interlock.run("help", "--settings").stdout
    assert (ROOT / "docs/configuration.md").read_text().endswith("\n\n" + table), "run scripts/settings-doc"


def test_the_man_page_renders_cleanly_and_has_every_command(interlock):
    page = interlock.write("interlock.1", interlock.run("help", "--man").stdout)
    result = interlock.spawn("man", "--warnings", "-l", page, env={"MANWIDTH": 200}).wait()
    assert (result.status, result.stderr) == (0, "")
    names = command_names()
    assert len(names) == len(list((ROOT / "cli/commands").glob("*.c")))
    assert [name for name in names if not re.search(rf"^ +{name} .*\[FLAGS\]", result.stdout, re.MULTILINE)] == []


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        (["pol"], ["policy"]),
        (["ledger", ""], ["rebuild", "show"]),
        (["serve", "--bro"], ["--brokers"]),
        (["ledger", "show", "billing", "--ru"], ["--run"]),
        (["check", "-p", ""], []),
        (["gate", "--", "tool", "--"], []),
    ],
)
def test_bash_completes_commands_and_flags(interlock, typed, offers):
    script = interlock.write("completion", interlock.run("help", "--completion").stdout)
    program = f"""source {script}; COMP_WORDS=(interlock {shlex.join(typed)}); COMP_CWORD={len(typed)}
                  _interlock; echo "${{COMPREPLY[@]}}" """
    assert interlock.spawn("bash", "-c", program).wait().stdout.split() == offers
