"""The gate runs what is allowed, at most once, and reports how it ended."""

import http.server
import json
import os
import random
import signal
import threading
import time
from collections.abc import Iterator
from typing import Any

import pytest

from harness import Interlock, RedisServer, Topics, free_port, wait_for
from loop import Loop, codes, payment


@pytest.fixture
def loop(interlock: Interlock, topics: Topics, redis_server: RedisServer) -> Loop:
    return Loop(interlock, topics)


def forget_claims(redis_server: RedisServer) -> None:
    assert redis_server.client.delete(*redis_server.client.keys("interlock:claim:*"))


def copy_decisions(topics: Topics, change: Any = lambda value: value, shift: int = 0) -> None:
    messages = topics.kafka.read(topics.decisions)
    for partition in (0, 1):
        values = [change(message.value()) for message in messages if message.partition() == partition]
        topics.kafka.produce(topics.decisions, values, partition=(partition + shift) % 2)


def test_blocked_replanned_allowed_executed_and_reported(loop: Loop) -> None:
    loop.serve()
    gate = loop.interlock.start(*loop.gate_words())
    (blocked,) = loop.submit(payment("a", 400))
    assert (blocked["outcome"], blocked["disposition"]) == ("replan_required", "local_replan")
    (step,) = blocked["next_steps"]
    assert (step["code"], step["variable"], step["value"]) == ("at_most", "transfer amount", "250")
    assert "at most 250" in blocked["advice"]

    replanned = payment("a", int(step["value"]), text="$(touch owned) `touch owned`")
    others = [replanned, payment("a", 5), payment("held", 5, "stranger"), payment("odd", tool="other"), {"id": "x"}]
    decisions = loop.submit(replanned, *others, payment("last"))
    assert [(d["result"], d["duplicate"]) for d in decisions[:3]] == [("SAT", False), ("SAT", True), ("ERROR", False)]
    gate.wait_for_log("executed: action last")
    gate.stop()
    assert loop.ran() == ["a", "last"]
    assert json.loads(loop.ran_path.read_text().splitlines()[0]) == replanned
    assert not (loop.folder / "owned").exists()
    assert loop.reports() == [("a", "executed"), ("last", "executed")]
    loop.gate()
    assert loop.ran() == ["a", "last"]
    loop.server.stop()


@pytest.mark.parametrize("form", ["avro", "json"])
def test_forged_altered_and_replayed_decisions_never_run(loop: Loop, redis_server: RedisServer, form: str) -> None:
    loop.serve("--decision-format", form)
    loop.submit(payment("first"), payment("second"))
    loop.server.stop()
    result = loop.gate("--gate-group", f"{loop.topics.prefix}.x", env={"INTERLOCK_SIGNER_KEY": "gate.key.pub"})
    assert result.stderr.count("refused") == 2
    assert loop.ran() == []

    copy_decisions(loop.topics, lambda value: value.replace(b"first", b"third").replace(b"acme", b"evil"))
    copy_decisions(loop.topics, shift=1)
    check = loop.interlock.run("check", "-p", loop.policy, json.dumps(payment("unsigned")))
    loop.topics.kafka.produce(loop.topics.decisions, [check.stdout.encode(), b"", b"\xc3\x01junk"], partition=0)
    log = loop.gate().stderr
    assert loop.ran() == ["first", "second"]
    assert (log.count("refused"), log.count("was signed for partition"), log.count("has no receipt")) == (9, 2, 1)

    # Either store is enough: Redis when the group is new, and the group's offsets when Redis has forgotten.
    assert loop.gate("--gate-group", f"{loop.topics.prefix}.y").stderr.count("already claimed") == 2
    forget_claims(redis_server)
    copy_decisions(loop.topics)
    assert loop.gate().stderr.count("is a replay") == 2
    assert loop.ran() == ["first", "second"]


def test_an_expired_decision_never_runs(loop: Loop) -> None:
    loop.serve("--decision-lifetime", "1ms")
    assert loop.submit(payment("late"))[0]["outcome"] == "allow"
    assert "has expired" in loop.gate().stderr
    assert loop.ran() == []


def test_a_reload_pins_a_new_key_and_a_broken_file_leaves_the_old_one(loop: Loop) -> None:
    pinned = loop.interlock.write("pinned.pub", (loop.folder / "approver.key.pub").read_text())
    loop.serve()
    gate = loop.interlock.start(*loop.gate_words(), env={"INTERLOCK_SIGNER_KEY": pinned})
    gate.wait_for_log("the gate reads")
    for text, answer in [((loop.folder / "signer.key.pub").read_text(), "reloaded"), ("junk", "old keys stay")]:
        pinned.write_text(text)
        gate.signal(signal.SIGHUP)
        gate.wait_for_log(answer)
    loop.submit(payment("a"))
    gate.wait_for_log("executed: action a")
    gate.stop()


def test_gates_for_different_tools_each_get_their_own(loop: Loop) -> None:
    loop.policy.write_text(loop.policy.read_text().replace("[send_money]", "[send_money, pay_bill]"))
    loop.serve()
    loop.submit(payment("send"), payment("pay", tool="pay_bill"))
    loop.gate("--tool", "pay_*")
    assert loop.ran() == ["pay"]
    loop.gate("--tool", "send_money")
    assert loop.ran() == ["pay", "send"]


def test_only_a_certain_failure_is_refunded_once_and_a_forged_report_regains_nothing(loop: Loop) -> None:
    loop.serve()
    loop.submit(payment("fails", 200), payment("crashes", 100), payment("works", 50))
    loop.gate(then="case $action in *fails*) exit 110;; *crashes*) exit 1;; esac")
    assert loop.reports() == [("fails", "failed"), ("crashes", "unknown"), ("works", "executed")]
    assert loop.daily_total() == "150"

    failed, unknown, executed = (json.loads(m.value()) for m in loop.topics.kafka.read(loop.topics.actions)[3:6])
    forged = [{**failed, "id": "works"}, {**unknown, "report": {**unknown["report"], "status": "failed"}}]
    again, *refused = loop.submit(failed, *forged, {**executed, "agent": "other"})
    assert (again["result"], again["duplicate"], again["added"]) == ("RECORDED", True, [])
    assert [codes(decision) for decision in refused] == [["report_not_authentic"]] * 3

    loop.submit(payment("own", 25))
    loop.gate("--report-key", "approver.key", then="exit 110")
    assert loop.daily_total() == "175"
    assert loop.ran() == ["fails", "crashes", "works", "own"]


def test_a_stop_lets_the_action_in_hand_end_and_begins_no_other(loop: Loop) -> None:
    loop.serve()
    loop.submit(payment("slow"), payment("next"))
    gate = loop.interlock.start(*loop.gate_words(then="until [ -e go ]; do sleep 0.02; done"))
    wait_for(loop.ran)
    gate.signal(signal.SIGTERM)
    loop.interlock.write("go", "")
    assert gate.wait().status == 0
    assert loop.reports() == [("slow", "executed")]
    loop.gate()
    assert loop.ran() == ["slow", "next"]


def test_an_execution_cut_short_is_unknown_and_not_repeated_even_if_redis_forgets(
    loop: Loop, redis_server: RedisServer
) -> None:
    loop.serve()
    loop.submit(payment("cut"), payment("next"))
    assert loop.gate(then="kill -KILL $PPID", status=None).status == -signal.SIGKILL
    forget_claims(redis_server)
    loop.gate()
    assert loop.ran() == ["cut", "next"]
    assert loop.reports() == [("cut", "unknown"), ("next", "executed")]


def test_a_gate_that_dies_at_any_step_leaves_one_true_report(loop: Loop) -> None:
    steps = {"begun": "unknown", "claimed": "unknown", "ran": "unknown", "ended": "executed", "reported": "executed"}
    loop.serve()
    loop.submit(*map(payment, steps))
    for step in steps:
        # Each gate first reports on the action that the one before it left.
        point = "gate_reported:2" if step == "reported" else f"gate_{step}"
        assert loop.gate(env={"FAULT_CRASH": point}, status=None).status == -signal.SIGKILL
    loop.gate()
    assert loop.ran() == ["ran", "ended", "reported"]
    assert loop.reports() == list(steps.items())


def test_a_stalled_gate_is_fenced_even_if_redis_forgets(loop: Loop, redis_server: RedisServer) -> None:
    loop.serve()
    loop.submit(payment("once"))
    stalled = loop.interlock.start(*loop.gate_words("--until-end"), env={"FAULT_PAUSE": "gate_looked"})
    os.waitid(os.P_PID, stalled.pid, os.WSTOPPED)
    loop.gate()
    forget_claims(redis_server)
    stalled.signal(signal.SIGCONT)
    assert "cannot commit" in stalled.wait().stderr
    assert loop.ran() == ["once"]


def test_an_outage_of_redis_delays_an_action_and_does_not_lose_it(loop: Loop) -> None:
    claims = RedisServer(loop.folder / "claims")
    try:
        loop.serve()
        gate = loop.interlock.start(*loop.gate_words("--redis", claims.address))
        gate.wait_for_log("the gate reads")
        claims.kill()
        loop.submit(payment("patient"))
        gate.wait_for_log("trying again")
        assert loop.ran() == []
        claims.start()
        gate.wait_for_log("executed: action patient")
        gate.stop()
    finally:
        claims.kill()


@pytest.mark.slow
def test_two_gates_killed_at_random_run_no_action_twice(loop: Loop, redis_server: RedisServer) -> None:
    loop.serve()
    names = [f"a{number}" for number in range(120)]
    loop.submit(*(payment(name, agent=f"agent-{number % 8}") for number, name in enumerate(names)))
    chance, kills = random.Random(6), 4
    words = loop.gate_words(then="sleep 0.01")
    gates = [loop.interlock.start(*words) for _ in range(2)]
    for _ in range(kills):
        goal = min(len(loop.ran()) + chance.randint(2, 8), len(names) - 2 * kills)
        wait_for(lambda goal=goal: len(loop.ran()) >= goal)
        time.sleep(chance.uniform(0, 0.02))
        gates.pop(chance.randrange(2)).kill()
        forget_claims(redis_server)
        gates.append(loop.interlock.start(*words))
    wait_for(lambda: len(dict(loop.reports())) == len(names), "a report on every action")
    for gate in gates:
        gate.stop()
    ran, reports = loop.ran(), loop.reports()
    assert len(ran) == len(set(ran))
    executed = {name for name, status in reports if status == "executed"}
    assert executed <= set(ran)
    assert {status for _, status in reports} <= {"executed", "unknown"}
    assert len(executed) >= len(names) - 2 * kills


class Webhook(http.server.BaseHTTPRequestHandler):
    """Answers with the status that the action's id names, or hangs up."""

    seen: list[tuple[str, Any]] = []

    def do_POST(self) -> None:
        name = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["id"]
        self.seen.append((name, self.headers))
        if name.isdigit():
            self.send_response(int(name))
            self.send_header("Location", "/elsewhere")
            self.end_headers()


@pytest.fixture
def webhook() -> Iterator[str]:
    Webhook.seen.clear()
    with http.server.HTTPServer(("127.0.0.1", 0), Webhook) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield f"http://127.0.0.1:{server.server_port}/pay"
        server.shutdown()


def test_a_webhook_gets_each_action_once_with_its_own_idempotency_key(loop: Loop, webhook: str) -> None:
    endings = {"200": "executed", "422": "failed", "400": "unknown", "307": "unknown", "503": "unknown"}
    endings["hang-up"] = "unknown"
    loop.serve()
    loop.submit(*map(payment, endings))
    log = loop.gate("--webhook", webhook, env={"INTERLOCK_WEBHOOK_TOKEN": "t0ken"}).stderr
    assert [name for name, _ in Webhook.seen] == list(endings)
    assert len({headers["Idempotency-Key"] for _, headers in Webhook.seen}) == len(endings)
    assert {headers["Authorization"] for _, headers in Webhook.seen} == {"Bearer t0ken"}
    assert "t0ken" not in log

    loop.submit(payment("unreached"))
    loop.gate("--webhook", f"http://127.0.0.1:{free_port()}/", "--time-limit", "600ms")
    assert dict(loop.reports()) == {**endings, "unreached": "failed"}


def test_a_gate_that_cannot_work_says_why_in_one_line(loop: Loop) -> None:
    closed = f"127.0.0.1:{free_port()}"
    for words, cause in [
        ([], "either -- COMMAND or --webhook"),
        (["--", "no-such-program"], "cannot run no-such-program"),
        (["--webhook", "ftp://127.0.0.1/"], "webhook"),
        (["--report-key", "gate.key.pub", "--", "true"], "gate.key.pub"),
        (["--redis", closed, "--", "true"], "Redis"),
        (["--brokers", closed, "--kafka-timeout", "200ms", "--", "true"], "Connection refused"),
        (["--decisions-topic", f"{loop.topics.prefix}.absent", "--", "true"], "has no topic"),
    ]:
        (line,) = loop.interlock.run("gate", *words, status=2).stderr.splitlines()
        assert cause in line
    result = loop.interlock.run("gate", "--", "true", status=2, env={"INTERLOCK_SIGNER_KEY": None})
    assert "--signer-key" in result.stderr
