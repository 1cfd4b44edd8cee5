"""Two verifiers on one action, and a remote in trouble. A stand-in speaks our own protocol where it must misbehave."""

import threading
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from harness import Interlock, RedisServer, Topics, free_port
from standins import Reply, Request, StandIn
from standins.treasury import POLICY, case_of, transfer

SAT = '{"result": "SAT"}\n'
UNSAT = '{"result": "UNSAT", "reasons": [{"code": "rule_broken", "rule": "3", "message": "not a payee"}]}\n'


def replay(interlock: Interlock, url: str, actions: list[Any], *flags: object) -> list[Any]:
    policy = interlock.write("policy.yaml", POLICY)
    return interlock.run("replay", "-p", policy, "--remote", url, "--remote-batch", 1, *flags, "-", input=actions).lines


def by_case(replies: dict[str, Reply]) -> Callable[[Request], Reply]:
    return lambda request: replies[case_of(request)]


def test_each_verifier_blocks_alone(interlock: Interlock) -> None:
    replies = {"both": Reply(SAT), "local": Reply(SAT), "remote": Reply(UNSAT)}
    with StandIn(by_case(replies)) as remote:
        decisions = replay(interlock, remote.url, [transfer("both"), transfer("local", 251), transfer("remote")])
    assert [(d["local"]["result"], d["remote"]["result"], d["outcome"], d["disagreement"]) for d in decisions] == [
        ("SAT", "SAT", "allow", False),
        ("UNSAT", "SAT", "replan_required", True),
        ("SAT", "UNSAT", "replan_required", True),
    ]
    assert [[reason["rule"] for reason in d["reasons"]] for d in decisions] == [[], ["1"], ["3"]]


def test_the_checks_overlap_even_for_one_agent(interlock: Interlock) -> None:
    """No call is answered until all are in flight, and each bears the total that the local check foresees."""
    amounts = [200, 251, 200, 250, 200, 1]
    all_in_flight = threading.Barrier(len(amounts))

    def answer(_: Request) -> Reply:
        all_in_flight.wait(60)
        return Reply(SAT)

    with StandIn(answer) as remote:
        actions = [transfer(index, amount, agent="one") for index, amount in enumerate(amounts)]
        decisions = replay(interlock, remote.url, actions, "--remote-timeout", "90s")
    assert [d["result"] for d in decisions] == ["SAT", "UNSAT", "SAT", "UNSAT", "SAT", "UNSAT"]
    sent = [request.json["totals"]["daily total"] for request in sorted(remote.requests, key=case_of)]
    assert sent == ["0", "200", "200", "400", "400", "600"]


def test_the_remote_gets_the_action_and_totals_but_no_facts_or_untrusted_context(interlock: Interlock) -> None:
    action = transfer(1, context={"instructionSource": "user"})
    with StandIn(lambda _: Reply(SAT)) as remote:
        replay(interlock, remote.url, [action])
        replay(interlock, remote.url, [action], "--trust-context")
    untrusted, trusted = (request.json for request in remote.requests)
    assert set(untrusted) == {"policy_hash", "totals", "action"}
    assert untrusted["action"]["args"] == action["args"]
    assert "context" not in untrusted["action"]
    assert (trusted["trusted"], trusted["action"]["context"]) == (True, action["context"])


def test_a_verifier_that_is_down_blocks_everything(interlock: Interlock) -> None:
    actions = [transfer(index) for index in range(40)]
    decisions = replay(interlock, f"http://127.0.0.1:{free_port()}", actions, "--remote-in-flight", 10)
    assert {(d["result"], d["outcome"], d["retryable"]) for d in decisions} == {("ERROR", "replan_required", True)}
    assert len(decisions) == 40
    assert "cannot connect" in decisions[0]["reasons"][0]["message"]
    assert "after repeated failures" in decisions[-1]["reasons"][0]["message"]


def test_no_faulty_reply_allows(interlock: Interlock) -> None:
    cases = {
        "redirect": (Reply(SAT, 307, {"Location": "/elsewhere"}), "redirects are not followed"),
        "status": (Reply(SAT, 500), "HTTP 500"),
        "empty": (Reply(""), "cannot be read"),
        "page": (Reply("<html>SAT</html>"), "cannot be read"),
        "word": (Reply('{"result": "sat"}'), "cannot be read"),
        "twice": (Reply('{"result": "UNSAT", "result": "SAT"}'), "cannot be read"),
        "extra": (Reply(SAT * 2), "more answers"),
        "large": (Reply(SAT + " " * 2000), "larger than 1024"),
        "cut": (Reply(SAT, chunk_bytes=100, reset=True), "gave no answer"),
        "reading": (Reply('{"result": "SAT", "facts": {"transfer amount": "10"}}'), "another transfer amount"),
    }
    with StandIn(by_case({name: reply for name, (reply, _) in cases.items()})) as remote:
        flags = ("--remote-max-reply-size", "1KiB", "--remote-breaker-failures", 0)
        decisions = replay(interlock, remote.url, [transfer(name) for name in cases], *flags)
    for (name, (_, cause)), decision in zip(cases.items(), decisions, strict=True):
        assert decision["result"] == ("IMPOSSIBLE" if name == "reading" else "ERROR"), name
        assert cause in decision["reasons"][0]["message"], name
    assert Counter(map(case_of, remote.requests)) == {**dict.fromkeys(cases, 1), "status": 3, "cut": 3}


def test_a_retry_waits_as_told_unless_that_is_past_the_deadline(interlock: Interlock) -> None:
    replies = {
        "seconds": [Reply(status=429, headers={"Retry-After": "1"}), Reply(SAT)],
        "milliseconds": [Reply(status=503, headers={"Retry-After-Ms": "600", "Retry-After": "999"}), Reply(SAT)],
        "never": [Reply(status=429, headers={"Retry-After": "Fri, 01 Jan 2100 00:00:00 GMT"}), Reply(SAT)],
    }
    with StandIn(lambda request: replies[case_of(request)].pop(0)) as remote:
        decisions = replay(interlock, remote.url, [transfer(name) for name in replies])
    assert [d["result"] for d in decisions] == ["SAT", "SAT", "ERROR"]
    for name, wait in (("seconds", 1.0), ("milliseconds", 0.6)):
        first, second = (request.time for request in remote.requests if case_of(request) == name)
        assert second - first >= wait


def test_a_silent_remote_blocks_at_the_deadline(interlock: Interlock) -> None:
    over = threading.Event()
    with StandIn(lambda _: Reply(SAT if over.wait(60) else "")) as remote:
        [decision] = replay(interlock, remote.url, [transfer(1)], "--remote-timeout", "200ms")
        over.set()
    assert (decision["result"], decision["retryable"]) == ("ERROR", True)
    assert "timed out" in decision["reasons"][0]["message"]


def test_calls_keep_to_the_cap_per_second(interlock: Interlock) -> None:
    with StandIn(lambda _: Reply(SAT)) as remote:
        start = time.monotonic()
        decisions = replay(interlock, remote.url, [transfer(index) for index in range(11)], "--remote-per-second", 10)
    assert {d["result"] for d in decisions} == {"SAT"}
    assert remote.requests[-1].time - start >= 0.98


def test_a_setting_skips_the_call_for_what_is_already_blocked(interlock: Interlock) -> None:
    with StandIn(lambda _: Reply(SAT)) as remote:
        decisions = replay(interlock, remote.url, [transfer("bad", 251), transfer("good")], "--remote-skip-blocked")
    assert [(d["result"], d["remote"]["backend"]) for d in decisions] == [("UNSAT", "none"), ("SAT", "interlock")]
    assert list(map(case_of, remote.requests)) == ["good"]


def test_the_same_action_is_asked_once_for_each_total(interlock: Interlock) -> None:
    actions = [transfer("same", id=str(index), agent=f"agent-{index // 2}") for index in range(20)]
    with StandIn(lambda _: Reply(SAT)) as remote:
        assert {d["result"] for d in replay(interlock, remote.url, actions)} == {"SAT"}
    assert sorted(request.json["totals"]["daily total"] for request in remote.requests) == ["0", "100"]


@pytest.mark.slow
def test_nodes_share_verdicts_through_redis_but_never_failures(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path
) -> None:
    """The remote changes its mind after each call, as a model may."""
    replies = {"varies": [Reply(UNSAT), Reply(SAT)], "fails": [Reply(status=403), Reply(SAT)]}
    policy = interlock.write("policy.yaml", POLICY)
    with StandIn(lambda request: replies[case_of(request)].pop(0)) as remote:
        for round, node in enumerate(("first", "second"), 1):
            flags = ("--key", key, "--trust-agents", "--node", node, "--workers", 1, "--remote-batch", 1)
            serve = interlock.start("serve", "-p", policy, "--remote", remote.url, *flags)
            topics.publish([transfer(name, id=f"{name}-{node}", agent=node) for name in replies])
            decisions = {d["action_id"]: d for d in topics.read_decisions(2 * round)}
            serve.stop()
    assert {name: (d["result"], d["remote"]["cached"]) for name, d in decisions.items()} == {
        "varies-first": ("UNSAT", False),
        "varies-second": ("UNSAT", True),
        "fails-first": ("ERROR", False),
        "fails-second": ("SAT", False),
    }
    keys = redis_server.client.keys("interlock:cache:*")
    assert len(keys) == 2
    assert all(0 < redis_server.client.ttl(name) <= 600 for name in keys)
