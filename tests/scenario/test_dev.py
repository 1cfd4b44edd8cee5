"""`dev`: the live path with everything embedded."""

import json
import signal
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from harness import ROOT, Interlock, Process, wait_for
from serving import allowed, codes, policy

EXAMPLE = ROOT / "examples/quickstart"


@pytest.fixture
def scratch(interlock: Interlock) -> Iterator[Path]:
    """Where `dev` keeps its files. It is short, since a socket's path has to be."""
    with TemporaryDirectory() as folder:
        interlock.env["TMPDIR"] = folder
        yield Path(folder)


def children(process: Process) -> list[Path]:
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [Path("/proc", pid) for found in lists for pid in found.read_text().split()]


def ended(process: Path) -> bool:
    try:
        return (process / "stat").read_text().rsplit(")")[-1].split()[0] == "Z"
    except OSError:
        return True


def test_a_file_gets_the_verdicts_of_replay_from_both_verifiers(interlock: Interlock, scratch: Path) -> None:
    words = ("-p", EXAMPLE / "policy.yaml", EXAMPLE / "actions.jsonl")
    live, replayed = interlock.run("dev", *words).lines, interlock.run("replay", *words).lines
    assert [(d["action_id"], d["result"]) for d in live] == [(d["action_id"], d["result"]) for d in replayed]
    assert all(decision["receipt"] for decision in live)
    assert {decision["remote"]["backend"] for decision in allowed(live)} == {"interlock"}
    assert not list(scratch.iterdir())


def test_every_line_gets_its_decision_though_they_outgrow_the_broker(interlock: Interlock) -> None:
    payment = json.dumps({"agent": "a", "tool": "pay", "args": {"amount": 1}, "text": "y" * 4000})
    lines = [payment] * 1500 + ["{not json", "", payment + " " * 3_000_000, payment]
    path = interlock.write("actions.jsonl", "\r\n".join(lines))
    decisions = interlock.run("dev", "-p", interlock.write("policy.yaml", policy(1000)), "--remote", "none", path).lines
    assert [decision["offset"] for decision in decisions] == list(range(1503))
    assert len(allowed(decisions)) == 1000
    assert [codes(decision) for decision in decisions[1500:1502]] == [["unreadable"], ["record_too_large"]]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_without_a_file_it_serves_clients_and_leaves_no_process(
    interlock: Interlock, scratch: Path, ending: int
) -> None:
    dev = interlock.start("dev", "-p", interlock.write("policy.yaml", policy(100)))
    found = json.loads(wait_for(dev.stdout, "the addresses"))
    actions = [{"id": "a", "agent": "billing", "tool": "pay", "args": {"amount": 1}}]
    reach = ("--brokers", found["brokers"], "--stamp-keys", found["stamp_keys"])
    assert interlock.run("submit", "--wait", *reach, "-", input=actions).lines[0]["outcome"] == "allow"
    started = children(dev)
    assert started
    dev.signal(ending)
    assert dev.wait().status == (0 if ending == signal.SIGINT else -ending)
    wait_for(lambda: all(map(ended, started)), "its children to end")


def test_a_missing_program_or_file_is_named(interlock: Interlock, scratch: Path) -> None:
    words = ("dev", "-p", EXAMPLE / "policy.yaml")
    assert "redis-server" in interlock.run(*words, env={"PATH": scratch}, status=2).stderr
    assert "absent.jsonl" in interlock.run(*words, "absent.jsonl", status=2).stderr
    assert not list(scratch.iterdir())
