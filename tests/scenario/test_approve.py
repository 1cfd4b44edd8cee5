"""A person's approval is bound to one action and one policy, expires, and works once."""

import json
from typing import Any

import pytest

from harness import Interlock, RedisServer, Topics
from loop import Loop, codes, payment


@pytest.fixture
def loop(interlock: Interlock, topics: Topics, redis_server: RedisServer) -> Loop:
    started = Loop(interlock, topics)
    started.serve()
    return started


def waiting(loop: Loop) -> dict[str, str]:
    return {line["decision"]["action_id"]: line["ticket"] for line in loop.interlock.run("approve").lines}


def answer(loop: Loop, ticket: str, *flags: str, status: int = 0) -> Any:
    return loop.interlock.run("approve", "--key", "approver.key", *flags, ticket, status=status).lines[0]


def test_held_approved_executed_and_the_approval_works_once(loop: Loop) -> None:
    (held,) = loop.submit(payment("a", 100, "stranger", run="r-1", time="2026-01-05T10:00:00Z"))
    assert (held["result"], held["disposition"]) == ("UNSAT", "human_review")
    assert [step["code"] for step in held["next_steps"]] == ["wait_for_approval"]
    ticket = waiting(loop)["a"]
    allowed = answer(loop, ticket)
    assert (allowed["type"], allowed["outcome"]) == ("approval", "allow")
    assert waiting(loop) == {}
    assert "answered already" in loop.interlock.run("approve", "--key", "approver.key", ticket, status=2).stderr

    signed = allowed["action"]
    changed = [{**signed, "id": "b"}, {**signed, "agent": "other"}, {**signed, "args": {**signed["args"], "amount": 1}}]
    again, *forged = loop.submit(signed, *changed)
    assert again["duplicate"] or codes(again) == ["approval_used"]
    assert [codes(decision) for decision in forged] == [["approval_not_authentic"]] * 3
    loop.gate()
    assert [json.loads(line) for line in loop.ran_path.read_text().splitlines()] == [held["action"]]
    assert loop.reports() == [("a", "executed")]
    assert loop.daily_total() == "100"


def test_an_answer_that_is_expired_under_another_key_or_for_another_policy_allows_nothing(loop: Loop) -> None:
    loop.submit(payment("a", 100, "stranger"))
    ticket = waiting(loop)["a"]
    assert codes(answer(loop, ticket, "--lifetime", "1ms", status=1)) == ["approval_expired"]
    assert codes(answer(loop, ticket, "--key", "gate.key", status=1)) == ["approval_not_authentic"]
    loop.policy.write_text(loop.policy.read_text().replace("250", "260"))
    loop.reload()
    assert codes(answer(loop, ticket, status=1)) == ["approval_policy_changed"]
    loop.gate()
    assert loop.ran() == []


def test_a_refusal_is_final_and_an_approval_lifts_only_its_own_rule(loop: Loop) -> None:
    loop.submit(payment("refused", 10, "stranger"), payment("too-late", 200, "stranger"))
    tickets = waiting(loop)
    refusal = answer(loop, tickets["refused"], "--refuse", "--note", "Not our supplier.")
    assert (refusal["outcome"], codes(refusal)) == ("goal_fail_terminal", ["approval_refused"])
    assert "Not our supplier." in refusal["advice"]
    turned = {**refusal["action"], "approval": {**refusal["action"]["approval"], "granted": True}}
    assert codes(loop.submit(turned, payment("x", 250), payment("y", 250))[0]) == ["approval_not_authentic"]

    late = answer(loop, tickets["too-late"], status=1)
    assert [reason["rule"] for reason in late["reasons"]] == ["2"]
    assert waiting(loop) == {}
    loop.gate()
    assert loop.ran() == ["x", "y"]


def test_the_list_leaves_out_forgeries_and_is_safe_for_a_terminal(loop: Loop) -> None:
    loop.submit(payment("real", 100, "stranger", text="fine\x1b[2K\r\u202e\nticket 000000000000"))
    (message,) = loop.topics.kafka.read(loop.topics.decisions)
    loop.topics.kafka.produce(loop.topics.decisions, [message.value().replace(b"real", b"fake")])
    result = loop.interlock.run_on_terminal("approve")
    assert [line[:6] for line in result.stdout.split("\n") if line and not line.startswith("  ")] == ["ticket"]
    assert not set("\x1b\r\u202e") & set(result.stdout)
    assert '"recipient":"stranger"' in result.stdout
    assert "fake" not in result.stdout
    assert "left out the record" in result.stderr
