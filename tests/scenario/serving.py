"""What the tests of `serve` share: a policy with a cap for the whole fleet, nodes, and the promises as checks."""

import itertools
from pathlib import Path
from typing import Any

import pytest

from harness import Interlock, Process, Topics, wait_for
from harness.process import BINARY

POLICY = """\
policy: fleet
actions:
  transfer:
    tools: [pay]
    variables:
      transfer amount: {{type: decimal, arg: amount}}
totals:
  fleet total: {{sum: transfer amount, per: fleet, window: {window}}}
rules: |
  Rule 1: If the fleet total plus the transfer amount exceeds {cap}, then the transfer is not permitted.
"""
READY = "is ready, with partitions"
QUICK = {"INTERLOCK_SESSION_TIMEOUT": "2s", "INTERLOCK_TRANSACTION_TIMEOUT": "30s", "INTERLOCK_WORKERS": "1"}

needs_faults = pytest.mark.skipif(
    not BINARY.exists() or b"FAULT_CRASH" not in BINARY.read_bytes(), reason="needs a build with INTERLOCK_FAULTS"
)


def policy(cap: int, window: str = "24h") -> str:
    return POLICY.format(cap=cap, window=window)


def allowed(decisions: list[Any]) -> list[Any]:
    return [decision for decision in decisions if decision["outcome"] == "allow" and not decision["duplicate"]]


def codes(decision: Any) -> list[str]:
    return [reason["code"] for reason in decision["reasons"]]


class Fleet:
    """Nodes that serve one pair of topics, and the payments of 1 that were sent to them."""

    def __init__(self, interlock: Interlock, topics: Topics, key: Path, cap: int = 100) -> None:
        self.interlock, self.topics, self.key, self.cap = interlock, topics, key, cap
        self.policy = interlock.write("policy.yaml", policy(cap))
        self.sent = 0
        interlock.env.update(QUICK, INTERLOCK_DECISION_FORMAT="json")

    def words(self, *flags: object) -> list[object]:
        trust = [] if "--stamp-keys" in flags else ["--trust-agents"]
        return ["serve", "-p", self.policy, "--key", self.key, "--remote", "none", *trust, *flags]

    def start(self, *flags: object, ready: bool = True, **env: str) -> Process:
        node = self.interlock.start(*self.words(*flags), env=env)
        if ready:
            node.wait_for_log(READY)
        return node

    def start_pair(self, *flags: object, **env_of_first: str) -> tuple[Process, int, Process]:
        """Two nodes with a partition each, and the number of the first one's."""
        first, second = self.start(*flags, ready=False, **env_of_first), self.start(*flags, ready=False)
        wait_for(lambda: sorted([held(first), held(second)]) == [[0], [1]], "a partition for each node")
        return first, held(first)[0], second

    def pay(self, count: int, **fields: Any) -> None:
        numbers = range(self.sent, self.sent + count)
        self.topics.publish(
            [{"id": f"a{n}", "agent": f"agent-{n % 7}", "tool": "pay", "args": {"amount": 1}} for n in numbers],
            **fields,
        )
        self.sent += count

    def decisions(self) -> list[Any]:
        return self.topics.read_decisions(self.sent)

    def check(self) -> list[Any]:
        """One decision for each payment, in unbroken chains, and exactly as many allowed as the cap has room for."""
        decisions = self.decisions()
        assert sorted(decision["action_id"] for decision in decisions) == sorted(f"a{n}" for n in range(self.sent))
        assert len(allowed(decisions)) == min(self.cap, self.sent)
        assert not any(decision["duplicate"] or decision["result"] == "ERROR" for decision in decisions)
        for _, group in itertools.groupby(decisions, lambda decision: decision["partition"]):
            root = "0" * 64
            for sequence, decision in enumerate(group):
                receipt = decision["receipt"]
                assert (decision["offset"], receipt["first_sequence"] + receipt["index"]) == (sequence, sequence)
                assert receipt["root" if receipt["index"] else "previous_root"] == root
                root = receipt["root"]
        return decisions


def held(node: Process) -> list[int]:
    """The partitions that a node was last given."""
    assert node.running(), node.log()
    lines = [line for line in node.log().splitlines() if READY in line]
    return [int(word) for word in lines[-1].split(READY)[1].split() if word.isdigit()] if lines else []
