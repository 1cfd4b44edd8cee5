"""The recorded cases under tests/cases, through `replay`."""

import json
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest

from harness import ROOT, Interlock

SUITES = sorted(path.parent for path in (ROOT / "tests/cases").glob("*/expected.jsonl"))


def seen_as(decision: dict[str, Any], expected: dict[str, Any]) -> dict[str, Any]:
    """The decision in the form of its expectation, which it equals when it is right."""
    seen = {
        **decision,
        "allowed": decision["outcome"] in ("allow", "allow_with_warning"),
        "rules": [reason["rule"] for reason in decision["reasons"] if reason.get("rule")],
        "missing": [name for name in expected.get("missing", []) if name in decision["missing"]],
        "facts": {name: decision["facts"].get(name) for name in expected.get("facts", {})},
        "why": expected.get("why"),
    }
    codes = [reason["code"] for reason in decision["reasons"]]
    seen["code"] = expected["code"] if expected.get("code") in codes else codes
    if isinstance(expected.get("result"), list) and decision["result"] in expected["result"]:
        seen["result"] = expected["result"]
    for name, value in expected.get("facts", {}).items():
        if str(value)[0].isdigit() and seen["facts"][name] and Decimal(seen["facts"][name]) == Decimal(value):
            seen["facts"][name] = value
    return {key: seen[key] for key in expected}


@pytest.mark.parametrize("suite", SUITES, ids=lambda suite: suite.name)
def test_each_recorded_action_gets_its_expected_decision(interlock: Interlock, suite: Path) -> None:
    flags = (suite / "flags").read_text().split() if (suite / "flags").exists() else []
    decisions = interlock.run("replay", "-p", next(suite.glob("policy.*")), *flags, suite / "actions.jsonl").lines
    expected = [json.loads(line) for line in (suite / "expected.jsonl").read_bytes().splitlines()]
    assert [seen_as(decision, wanted) for decision, wanted in zip(decisions, expected, strict=True)] == expected
