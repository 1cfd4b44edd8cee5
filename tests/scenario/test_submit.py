"""Publishing: keys, stamps and their rotation, and secured brokers."""

import hmac
import json
import subprocess
import time
from typing import Any

import pytest

from harness import Interlock, RedisServer, Topics, wait_for
from loop import Loop, codes, payment


@pytest.fixture
def loop(interlock: Interlock, topics: Topics, redis_server: RedisServer) -> Loop:
    return Loop(interlock, topics)


def test_every_line_gets_its_decision_in_the_order_of_the_file(loop: Loop) -> None:
    loop.serve()
    lines = [json.dumps(payment(f"a{number}", agent=f"agent-{number % 5}")) for number in range(20)]
    padded = json.dumps(payment("padded")) + " " * 2_000_000 + "x"
    text = "\ufeff" + "\r\n".join([*lines, "", "not JSON", padded, '{"id": "nobody"}'])
    for flags in ([], ["--avro"]):
        decisions = loop.interlock.run("submit", "--wait", *flags, "-", input=text, status=1).lines
        assert [decision["action_id"] for decision in decisions[:20]] == [f"a{number}" for number in range(20)]
        assert [decision["result"] for decision in decisions] == ["SAT"] * 20 + ["ERROR"] * 3
        assert {decision["duplicate"] for decision in decisions[:20]} == {bool(flags)}
    messages = loop.topics.kafka.read(loop.topics.actions)
    assert sum(message.value().startswith(b"\xc3\x01") for message in messages) == 20

    # Another client's murmur2 puts each agent in the same partition.
    loop.topics.publish(json.loads(line) for line in lines)
    places = {(m.key(), m.partition()) for m in loop.topics.kafka.read(loop.topics.actions) if m.key()}
    assert sorted(key for key, _ in places) == [b"agent-%d" % number for number in range(5)]


def test_a_pipe_gets_each_decision_before_its_next_line(loop: Loop) -> None:
    loop.serve()
    process = loop.interlock.start("submit", "--wait", "-", stdin=subprocess.PIPE)
    assert process.popen.stdin
    for name in ("first", "second"):
        process.popen.stdin.write(json.dumps(payment(name)).encode() + b"\n")
        process.popen.stdin.flush()
        wait_for(lambda name=name: name in process.stdout(), f"the decision on {name}")
    process.popen.stdin.close()
    assert process.wait().status == 0


def test_waiting_without_a_server_ends_and_says_so(loop: Loop) -> None:
    result = loop.interlock.run("submit", "--wait", "--wait-timeout", "200ms", "-", input=[payment("a")], status=2)
    assert "no decision came" in result.stderr
    assert len(loop.topics.kafka.read(loop.topics.actions)) == 1


def stamp(loop: Loop, action: Any, age_s: int = 0) -> dict[str, str]:
    key_id, secret = (loop.folder / "stamp.keys").read_text().split()[:2]
    prefix = f"v1:{key_id}:{int((time.time() - age_s) * 1000)}:"
    mac = hmac.new(bytes.fromhex(secret), (prefix + json.dumps(action)).encode(), "sha256")
    return {"interlock-stamp": prefix + mac.hexdigest()}


def test_only_a_fresh_stamp_of_that_very_record_is_believed(loop: Loop) -> None:
    loop.serve()
    action = payment("a")
    for headers in (None, stamp(loop, payment("a", 1)), stamp(loop, action, 3700), stamp(loop, action)):
        loop.topics.publish([action], headers=headers)
    *refused, allowed = loop.topics.read_decisions(4)
    assert [codes(decision) for decision in refused] == [["stamp_missing"], ["stamp_invalid"], ["stamp_invalid"]]
    assert {(d["disposition"], d["trusted"]) for d in refused} == {("upstream_replan", False)}
    assert (allowed["outcome"], allowed["trusted"]) == ("allow", True)


def test_stamp_keys_rotate_without_a_restart(loop: Loop) -> None:
    path = loop.folder / "stamp.keys"
    assert path.stat().st_mode & 0o777 == 0o600
    old = {"INTERLOCK_STAMP_KEYS": loop.interlock.write("old.keys", path.read_text())}
    loop.serve()
    loop.interlock.run("stamp-keygen", path)
    assert codes(loop.submit(payment("early"))[0]) == ["stamp_invalid"]
    loop.reload()
    assert loop.submit(payment("new"))[0]["outcome"] == "allow"
    assert loop.submit(payment("old"), env=old)[0]["outcome"] == "allow"
    path.write_text(path.read_text().splitlines()[0])
    loop.reload()
    assert codes(loop.submit(payment("retired"), env=old)[0]) == ["stamp_invalid"]


@pytest.mark.parametrize("listener", ["KAFKA_TLS", "KAFKA_SASL"])
def test_the_whole_loop_runs_over_a_secured_listener(loop: Loop, listener: str) -> None:
    exports, env = loop.topics.kafka.exports, loop.interlock.env
    password = exports["KAFKA_PASSWORD"]
    env.update(INTERLOCK_BROKERS=exports[listener], INTERLOCK_KAFKA_CA=exports["KAFKA_CA"], INTERLOCK_LOG_LEVEL="debug")
    if listener == "KAFKA_SASL":
        env["INTERLOCK_KAFKA_USER"] = exports["KAFKA_USER"]
        env["INTERLOCK_KAFKA_PASSWORD_FILE"] = str(loop.interlock.write("password", password + "\n"))
    loop.serve()
    assert loop.submit(payment("a"))[0]["outcome"] == "allow"
    loop.gate("--kafka", "debug=conf,security")
    assert loop.reports() == [("a", "executed")]
    loop.server.stop()
    assert not any(password in process.log() for process in loop.interlock.processes)


def test_a_wrong_password_or_an_unknown_certificate_is_named_in_one_line(interlock: Interlock, topics: Topics) -> None:
    exports = topics.kafka.exports
    sasl = ["--brokers", exports["KAFKA_SASL"], "--kafka-ca", exports["KAFKA_CA"], "--kafka-user", "interlock"]
    for flags, cause in [(sasl, "Authentication failed"), (["--brokers", exports["KAFKA_TLS"], "--kafka-tls"], "SSL")]:
        env = {"INTERLOCK_KAFKA_PASSWORD": "wr0ng", "INTERLOCK_KAFKA_TIMEOUT": "300ms"}
        (line,) = interlock.run("submit", *flags, "-", input=[payment("a")], env=env, status=2).stderr.splitlines()
        assert cause in line
        assert "wr0ng" not in line
    assert topics.kafka.read(topics.actions) == []
