"""Backtests, and replays of earlier decisions and of topics."""

import json
import random
from collections import Counter
from decimal import Decimal

POLICY = """
policy: caps
actions:
  payment: {{tools: [pay], variables: {{amount: {{type: decimal, arg: amount}}}}}}
totals:
  spent: {{sum: amount, per: {per}, window: 30d}}
rules: |
  1. If the amount exceeds {single}, then the payment is not permitted.
  2. If the spent plus the amount exceeds {cap}, then the payment is not permitted.
"""


def policy(interlock, single, cap, per="agent"):
    return interlock.write(f"{single}-{cap}.yaml", POLICY.format(single=single, cap=cap, per=per))


def payments(count):
    generator = random.Random(7)
    return [
        {
            "id": str(n),
            "agent": f"agent-{generator.randrange(12)}",
            "time": 1772452800 + n,
            "tool": "pay",
            "args": {"amount": str(Decimal(generator.randrange(1, 12000)) / 100)},
        }
        for n in range(count)
    ]


def allowed_by_arithmetic(actions, single, cap):
    spent, allowed = Counter(), set()
    for action in actions:
        amount = Decimal(action["args"]["amount"])
        if amount <= single and spent[action["agent"]] + amount <= cap:
            spent[action["agent"]] += amount
            allowed.add(action["id"])
    return allowed


def test_a_backtest_lists_the_flips_that_arithmetic_finds_newly_allowed_first(interlock):
    actions = payments(400)
    old, new = policy(interlock, 100, 1000), policy(interlock, 80, 1200)
    before, after = allowed_by_arithmetic(actions, 100, 1000), allowed_by_arithmetic(actions, 80, 1200)
    expected = [("newly_allowed", id) for id in sorted(after - before, key=int)]
    expected += [("newly_blocked", id) for id in sorted(before - after, key=int)]
    assert after - before and before - after
    recorded = interlock.run("replay", "-p", old, "-", input=actions).stdout
    for against, stream in [(old, actions), ("recorded", recorded)]:
        result = interlock.run("replay", "-p", new, "--against", against, "-", input=stream)
        assert [(flip["flip"], flip["action_id"]) for flip in result.lines] == expected
        assert result.lines[0]["before"]["reasons"][0]["rule"] == "2" and "spent" in result.lines[0]["after"]["facts"]
        assert f"{len(after - before)} newly allowed, {len(before - after)} newly blocked" in result.stderr


def test_a_backtest_says_what_it_cannot_replay(interlock):
    old = policy(interlock, 100, 1000)
    recorded = interlock.run("replay", "-p", old, "-", input="{cut\n" + json.dumps(payments(1)[0])).stdout
    new = old.read_text() + "  3. If a bribe is detected, then the payment is not permitted.\n"
    new += "variables: {bribe: {type: bool, describe: a payment for a favour}}\n"
    flips = interlock.run(
        "replay", "-p", interlock.write("new.yaml", new), "--against", "recorded", "-", input=recorded
    )
    assert [flip["flip"] for flip in flips.lines] == ["not_replayed"] * 2
    assert "cannot be read" in flips.lines[0]["why"] and "No extraction of the bribe" in flips.lines[1]["why"]
    refused = interlock.run("replay", "-p", old, "--against", "recorded", "-", input=payments(1), status=2)
    assert "holds actions" in refused.stderr


def test_a_replay_calls_no_service_that_only_the_settings_name(interlock):
    unused = {"INTERLOCK_REMOTE": "http://127.0.0.1:1", "INTERLOCK_LLM": "http://127.0.0.1:1"}
    [decision] = interlock.run("replay", "-p", policy(interlock, 200, 200), "-", input=payments(1), env=unused).lines
    assert decision["result"] == "SAT" and decision["remote"]["backend"] == "none"


def test_a_live_runs_decisions_replay_to_the_same_verdicts(interlock, topics, redis_server, key):
    shared = policy(interlock, 100, 9000, per="fleet")
    actions = payments(400)
    node = interlock.start("serve", "-p", shared, "--key", key, "--remote", "none", "--trust-agents")
    topics.publish([*actions, b"not an action", actions[0]])
    live = topics.read_decisions(len(actions) + 2)
    node.stop()
    keys = redis_server.client.dbsize()

    def verdicts(decisions):
        return sorted((d["partition"], d["offset"], d["result"], d["outcome"], d["duplicate"]) for d in decisions)

    assert {"SAT", "UNSAT", "ERROR"} == {d["result"] for d in live}
    assert verdicts(interlock.run("replay", "-p", shared, "--topic", topics.decisions).lines) == verdicts(live)
    assert redis_server.client.dbsize() == keys


def test_a_topic_is_replayed_in_order_of_time_between_two_offsets(interlock, topics):
    actions = payments(40)
    topics.publish(actions[0::2], partition=0)
    topics.publish(actions[1::2], partition=1)
    shared = policy(interlock, 100, 500, per="fleet")
    decisions = interlock.run("replay", "-p", shared, "--topic", topics.actions, "--from", "5", "--to", "15").lines
    from_file = interlock.run("replay", "-p", shared, "-", input=actions[10:30]).lines
    assert [(d["action_id"], d["result"]) for d in decisions] == [(d["action_id"], d["result"]) for d in from_file]
