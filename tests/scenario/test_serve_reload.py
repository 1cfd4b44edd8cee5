"""Changing policies and keys under a running node: SIGHUP, kept versions, the shadow policy and new totals."""

import re
import signal
import urllib.request
from pathlib import Path

import pytest

from harness import Interlock, Process, RedisServer, Topics, free_port, wait_for
from serving import READY, Fleet, allowed, policy


@pytest.fixture
def fleet(interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path) -> Fleet:
    return Fleet(interlock, topics, key)


def reload(node: Process, outcome: str = "reloaded policies") -> None:
    before = node.log().count(outcome)
    node.signal(signal.SIGHUP)
    wait_for(lambda: node.log().count(outcome) > before, outcome)


def test_a_reload_keeps_totals_and_versions_and_a_broken_file_changes_nothing(fleet: Fleet) -> None:
    interlock = fleet.interlock
    node = fleet.start()
    fleet.pay(110, partition=0)
    fleet.decisions()
    fleet.policy.write_text(policy(150).replace("exceeds", "outweighs"))
    reload(node, "stay in force: ")
    fleet.pay(10, partition=0)
    assert len(allowed(fleet.decisions())) == 100

    fleet.policy.write_text(policy(150))
    interlock.run("keygen", "next.key")
    (interlock.folder / "next.key").replace(fleet.key)
    reload(node)
    fleet.pay(80, partition=0)
    decisions = fleet.decisions()
    assert len(allowed(decisions)) == 150
    assert decisions[0]["receipt"]["key_id"] != decisions[-1]["receipt"]["key_id"]
    assert node.stop().stderr.count(READY) == 1

    for decision, cap in ((decisions[0], 100), (decisions[-1], 150)):
        kept = interlock.write("kept.yaml", interlock.run("policy", "fetch", decision["policy_hash"]).stdout)
        check = interlock.run("check", "-p", kept, f'{{"tool": "pay", "args": {{"amount": {cap + 1}}}}}', status=1)
        assert check.lines[0]["policy_hash"] == decision["policy_hash"]
    assert "no policy" in interlock.run("policy", "fetch", "0" * 64, status=2).stderr


def test_a_shadow_policy_counts_differences_on_totals_that_include_the_past(fleet: Fleet) -> None:
    address = f"127.0.0.1:{free_port()}"
    candidate = fleet.interlock.write("candidate.yaml", "not: a policy")
    node = fleet.start("--shadow", candidate, "--monitor", address)
    node.wait_for_log("the shadow policy does not load")
    fleet.pay(50, partition=0)
    fleet.decisions()
    candidate.write_text(policy(70))
    reload(node)
    fleet.pay(60, partition=0)
    fleet.check()

    def counts() -> dict[str, int]:
        with urllib.request.urlopen(f"http://{address}/metrics") as reply:
            found = re.findall(r'^interlock_shadow\w*\{\w+="(\w+)"\} (\d+)', reply.read().decode(), re.MULTILINE)
        return {name: int(count) for name, count in found}

    wait_for(lambda: sum(counts().values()) == 60, "the shadow to catch up")
    assert counts() == {"same": 30, "tighter": 30, "looser": 0}
    assert "the shadow policy would block action a70 of agent-0, which was allowed" in node.stop().stderr


@pytest.mark.parametrize(("flag", "expected"), [("--fill-totals", 100), ("--no-fill-totals", 140)])
def test_a_new_total_starts_empty_unless_it_is_filled_from_the_topic(fleet: Fleet, flag: str, expected: int) -> None:
    node = fleet.start(flag)
    fleet.pay(70)
    fleet.decisions()
    fleet.policy.write_text(policy(100, window="48h"))
    reload(node)
    fleet.pay(70)
    assert len(allowed(fleet.decisions())) == expected
    node.stop()
