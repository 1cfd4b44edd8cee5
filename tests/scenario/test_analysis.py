"""`policy lint`, `diff` and `prove`. Every example that they print is replayed through the real decision path."""

from pathlib import Path
from typing import Any

import pytest

from harness import Interlock

BASE = """\
policy: treasury
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {type: decimal, arg: amount, units: [USD]}
      recipient: {type: account, arg: recipient}
      status: {type: enum, values: [active, frozen], arg: status}
  lookup: {tools: ["get_*"]}
variables:
  urgency tactic: {type: bool, phrases: [urgent]}
registries:
  payees: [acme-ops, globex-ops]
totals:
  daily total: {sum: transfer amount, per: agent, window: day}
rules: |
  1. If the transfer amount exceeds 250, then the transfer is not permitted.
  2. If the daily total plus the transfer amount exceeds 600, then the transfer is not permitted.
  3. The recipient must be in the payees.
  4. The transfer amount must be greater than zero.
  5. If the status is "frozen", then the transfer is not permitted.
  6. If an urgency tactic is detected, then the transfer is not permitted.
"""
APPROVAL = "  7. If the transfer amount exceeds 100, then the transfer requires human approval.\n"


def edit(old: str, new: str, policy: str = BASE) -> str:
    assert old in policy
    return policy.replace(old, new)


def with_variable(line: str, rule: str) -> str:
    return edit("      recipient:", f"      {line}\n      recipient:") + f"  7. {rule}\n"


def replay(interlock: Interlock, policy: Path, example: Any, side: str = "decision") -> Any:
    """The last decision, once it is known that the example is decided as it says."""
    decisions = interlock.run("replay", "-p", policy, "--trust-context", "-", input=example["actions"]).lines
    assert [decision["result"] for decision in decisions] == ["SAT"] * (len(decisions) - 1) + [example[side]["result"]]
    assert [reason["rule"] for reason in decisions[-1]["reasons"] if reason["rule"]] == example[side]["rules"]
    return decisions[-1]


def test_lint_passes_a_sound_policy(interlock: Interlock) -> None:
    assert interlock.run("policy", "lint", "-p", interlock.write("p.yaml", BASE)).lines == []


LINTS = {
    "conflict": (
        BASE + '  7. If the transfer amount exceeds 200 and the status is "active" and the recipient is '
        '"acme-ops", then the transfer is permitted.\n',
        ["7", "1"],
        "UNSAT",
    ),
    "never_fires": (BASE + "  7. If the daily total exceeds 700, then warn.\n", ["7"], "SAT"),
    "implied": (BASE + "  7. Transfers over 300 are not permitted.\n", ["7", "1"], "UNSAT"),
    "nothing_passes": (edit("greater than zero", "greater than 250"), ["1", "4"], "UNSAT"),
    "no_lower_bound": (edit("  4. The transfer amount must be greater than zero.\n", ""), [], "SAT"),
    "self_asserted": (
        with_variable("approved: {type: bool, arg: ok}", "A transfer is not permitted unless the approved is true."),
        ["7"],
        "SAT",
    ),
    "no_source": (with_variable("risk: {type: integer}", "The risk must be at most 3."), ["7"], "SATISFIABLE"),
}


@pytest.mark.parametrize("code", LINTS)
def test_lint_shows_each_finding_with_an_action(interlock: Interlock, code: str) -> None:
    text, rules, result = LINTS[code]
    policy = interlock.write("p.yaml", text)
    finding = next(f for f in interlock.run("policy", "lint", policy, status=1).lines if f["code"] == code)
    assert finding["rules"] == rules
    assert replay(interlock, policy, finding["example"])["result"] == result


def test_an_outright_ban_is_only_a_note(interlock: Interlock) -> None:
    policy = interlock.write("p.yaml", BASE + "  7. A lookup is not permitted.\n")
    assert [finding["severity"] for finding in interlock.run("policy", "lint", policy).lines] == ["note"]
    interlock.run("policy", "lint", "--strict", policy, status=1)


DIFFS = {
    "reworded": (
        edit(
            "If the transfer amount exceeds 250, then the transfer is not permitted",
            "The transfer amount must be at most 250",
        ),
        "equivalent",
    ),
    "renamed": (edit("daily total", "spend", edit("payees", "friends")), "equivalent"),
    "enum by its other value": (edit('is "frozen"', 'is not "active"'), "equivalent"),
    "registry spelled out": (edit("in the payees", 'one of "acme-ops", "globex-ops"'), "equivalent"),
    "bound left out": (edit("exceeds 250", "is at least 250"), "tighter"),
    "higher cap": (edit("600", "601"), "looser"),
    "registry grows": (edit("globex-ops]", "globex-ops, initech-ops]"), "looser"),
    "registry entry swapped": (edit("globex-ops]", "initech-ops]"), "both"),
    "longer window": (edit("window: day", "window: week"), "tighter"),
    "rolling window": (edit("window: day", "window: 1h"), "both"),
    "shared cap": (edit("per: agent", "per: fleet"), "tighter"),
    "other argument": (edit("arg: amount", "arg: value"), "both"),
    "further argument": (edit("arg: recipient", "arg: [recipient, to]"), "looser"),
    "further unit": (edit("[USD]", "[USD, EUR]"), "looser"),
    "further phrase": (edit("[urgent]", "[urgent, hurry]"), "tighter"),
    "further tool": (edit("[send_money]", '[send_money, "pay_*"]'), "looser"),
    "optional": (edit("arg: recipient", "arg: recipient, optional: true"), "looser"),
    "warning": (BASE + "  7. If the transfer amount exceeds 100, then warn.\n", "tighter"),
}


@pytest.mark.parametrize("change", DIFFS)
def test_diff_proves_or_shows_each_direction(interlock: Interlock, change: str) -> None:
    text, verdict = DIFFS[change]
    old, new = interlock.write("old.yaml", BASE), interlock.write("new.yaml", text)
    (diff,) = interlock.run("policy", "diff", old, new, status=int(verdict != "equivalent")).lines
    assert diff["verdict"] == verdict
    for direction, lax in (("tighter", "old"), ("looser", "new")):
        if verdict in (direction, "both"):
            example = diff[direction]["example"]
            outcomes = {"old": replay(interlock, old, example, "old"), "new": replay(interlock, new, example, "new")}
            assert [side for side in outcomes if outcomes[side]["outcome"] == "allow"] == [lax]


@pytest.mark.parametrize(
    ("claim", "about"),
    [
        ("the daily total is at most 600", "totals"),
        ("The transfer amount is at most 250.", "actions"),
        ('If the recipient is "initech-ops", then the transfer is not permitted.', "actions"),
    ],
)
def test_prove_proves_a_true_claim(interlock: Interlock, claim: str, about: str) -> None:
    (proof,) = interlock.run("policy", "prove", "-p", interlock.write("p.yaml", BASE), claim).lines
    assert (proof["verdict"], proof["about"], proof["vacuous"]) == ("proved", about, False)


@pytest.mark.parametrize(
    ("text", "cap"),
    [(BASE, 599), (edit("daily total plus the transfer amount", "daily total"), 600), (edit("600", "9000"), 8000)],
    ids=["lower cap", "overshoot", "long sequence"],
)
def test_prove_gives_the_sequence_that_passes_a_cap(interlock: Interlock, text: str, cap: int) -> None:
    policy = interlock.write("p.yaml", text)
    (proof,) = interlock.run("policy", "prove", "-p", policy, f"the daily total is at most {cap}", status=1).lines
    assert replay(interlock, policy, proof["example"])["result"] == "SAT"
    assert sum(action["args"]["amount"] for action in proof["example"]["actions"]) > cap


def test_prove_counts_what_a_person_may_approve(interlock: Interlock) -> None:
    policy = interlock.write("p.yaml", BASE + APPROVAL)
    (proof,) = interlock.run("policy", "prove", "-p", policy, "the transfer amount is at most 100", status=1).lines
    assert replay(interlock, policy, proof["example"])["disposition"] == "human_review"


def test_a_claim_that_does_not_compile_is_an_error(interlock: Interlock) -> None:
    policy = interlock.write("p.yaml", BASE)
    assert "daily total" in interlock.run("policy", "prove", "-p", policy, "the dialy total is 5", status=2).stderr


def test_a_terminal_gets_text_without_control_characters(interlock: Interlock) -> None:
    old = interlock.write("old.yaml", BASE)
    new = interlock.write("new.yaml", edit("[send_money]", '[send_money, "pay\\u202e"]'))
    text = interlock.run_on_terminal("policy", "diff", old, new).stdout
    assert text.startswith("looser\n") and "\u202e" not in text
