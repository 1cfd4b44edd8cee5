"""`serve` on Apache Kafka and Redis, as its users meet it."""

import hashlib
import hmac
import io
import json
import time
from pathlib import Path
from typing import Any

import avro.io
import avro.schema
import fastavro.schema
import pytest

from harness import ROOT, Interlock, Process, RedisServer, Topics, free_port, wait_for
from serving import READY, Fleet, allowed, codes, held

TRACEPARENT = b"00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01"


@pytest.fixture
def fleet(interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path) -> Fleet:
    return Fleet(interlock, topics, key)


def payment(name: str, amount: float, **fields: Any) -> dict[str, Any]:
    return {"id": name, "agent": "billing", "tool": "pay", "args": {"amount": amount}, **fields}


def start_verifier(fleet: Fleet, path: Path | None = None) -> tuple[Process, str]:
    address = f"127.0.0.1:{free_port()}"
    verifier = fleet.interlock.start("verifier", "-p", path or fleet.policy, "--listen", address)
    verifier.wait_for_log(address)
    return verifier, f"http://{address}"


def schema(name: str) -> Any:
    return avro.schema.parse((ROOT / "schemas" / name).read_text())


def marker(name: str) -> bytes:
    """The start of a single-object record. The avro package's own fingerprint is off for logical types."""
    canonical = fastavro.schema.to_parsing_canonical_form(json.loads((ROOT / "schemas" / name).read_text()))
    return b"\xc3\x01" + bytes.fromhex(fastavro.schema.fingerprint(canonical, "CRC-64-AVRO"))


def encode_avro(action: dict[str, Any]) -> bytes:
    action_schema, out = schema("action.avsc"), io.BytesIO()
    record = {field.name: field.default for field in action_schema.fields} | action
    avro.io.DatumWriter(action_schema).write(record | {"args": json.dumps(action["args"])}, avro.io.BinaryEncoder(out))
    return marker("action.avsc") + out.getvalue()


def decode_avro(value: bytes) -> Any:
    decision_schema = schema("decision.avsc")
    assert value[:10] == marker("decision.avsc")
    return avro.io.DatumReader(decision_schema).read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))


def test_other_clients_publish_and_read_and_the_gate_runs_only_what_is_allowed(fleet: Fleet) -> None:
    interlock, topics = fleet.interlock, fleet.topics
    _, url = start_verifier(fleet)
    node = fleet.start("--remote", url, "--decision-format", "avro")
    kcat = ("kcat", "-b", topics.kafka.brokers, "-P", "-t", topics.actions, "-p", 1)
    lines = interlock.write("actions.jsonl", [payment("json-60", 60), payment("json-50", 50)])
    record = interlock.write("action.avro", encode_avro(payment("avro-40", 40)))
    assert interlock.spawn(*kcat, "-l", lines).wait().status == 0
    assert interlock.spawn(*kcat, record, interlock.write("noise", b"\xff\x00")).wait().status == 0

    messages = topics.kafka.read(topics.decisions, 4)
    decisions = [decode_avro(message.value()) for message in messages]
    assert [(message.partition(), message.key()) for message in messages] == [(1, b"billing")] * 3 + [(1, None)]
    assert [decision["result"] for decision in decisions] == ["SAT", "UNSAT", "SAT", "ERROR"]
    assert [(d["remote"]["backend"], d["remote"]["result"]) for d in decisions[:2]] == [
        ("interlock", "SAT"),
        ("interlock", "UNSAT"),
    ]
    ran = interlock.run("gate", "--signer-key", f"{fleet.key}.pub", "--until-end", "--", "cat")
    assert [action["id"] for action in ran.lines] == ["json-60", "avro-40"]
    node.stop()


def test_a_verifier_that_is_down_blocks_everything(fleet: Fleet) -> None:
    verifier, url = start_verifier(fleet)
    verifier.stop()
    fleet.start("--remote", url, "--remote-retries", 0)
    fleet.pay(20)
    assert {(d["result"], d["local"]["result"]) for d in fleet.decisions()} == {("ERROR", "SAT")}


def test_a_rebalance_with_remote_calls_in_flight_loses_nothing(fleet: Fleet) -> None:
    _, url = start_verifier(fleet)
    flags = ("--remote", url, "--remote-per-second", 15, "--remote-batch", 1)
    first = fleet.start(*flags)
    fleet.pay(99)
    second = fleet.start(*flags)
    assert len(held(second)) == 1
    assert len(fleet.topics.read_decisions()) < fleet.sent
    first.stop()
    fleet.check()
    second.stop()


def test_only_a_fresh_stamp_and_an_id_get_an_action_decided(fleet: Fleet) -> None:
    secret = bytes(range(32))
    fleet.start("--stamp-keys", fleet.interlock.write("stamp.keys", f"k1 {secret.hex()}\n"))

    def send(action: dict[str, Any], key: bytes | None = secret, age_s: int = 0) -> None:
        record, start = json.dumps(action).encode(), f"v1:k1:{int(time.time() - age_s) * 1000}:".encode()
        stamp = key and start + hmac.new(key, start + record, hashlib.sha256).hexdigest().encode()
        fleet.topics.publish([record], partition=0, headers={"interlock-stamp": stamp} if stamp else None)

    send(payment("good", 1))
    send(payment("bare", 1), key=None)
    send(payment("forged", 1), key=bytes(32))
    send(payment("stale", 1), age_s=7200)
    send(payment("", 1))
    decisions = fleet.topics.read_decisions(5)
    assert [codes(d) for d in decisions] == [
        [],
        ["stamp_missing"],
        ["stamp_invalid"],
        ["stamp_invalid"],
        ["id_required"],
    ]
    assert [decision["action_id"] for decision in allowed(decisions)] == ["good"]


def test_no_record_stalls_a_partition_and_a_trace_is_carried(fleet: Fleet) -> None:
    topics = fleet.topics
    node = fleet.start("--max-decision-size", "16KiB", "--max-record-size", "64KiB")
    records = [
        payment("before", 60),
        payment("wordy", 30, text="x" * 20_000),
        b"x" * 70_000,
        None,
        payment("after", 40),
    ]
    topics.publish(records, partition=0, headers={"traceparent": TRACEPARENT})
    topics.publish([payment("untraced", 0)], partition=0, headers={"traceparent": b"<script>"})

    decisions = topics.read_decisions(6)
    assert [codes(d) for d in decisions] == [[], ["decision_too_large"], ["record_too_large"], ["unreadable"], [], []]
    assert (decisions[1]["action_id"], decisions[4]["facts"]["fleet total"]) == ("wordy", "60")
    assert [m.headers() for m in topics.kafka.read(topics.decisions)] == [[("traceparent", TRACEPARENT)]] * 5 + [None]
    node.stop()


def test_missing_topics_are_created_and_sigterm_leaves_nothing_owed(
    interlock: Interlock, unmade_topics: Topics, redis_server: RedisServer, key: Path
) -> None:
    fleet = Fleet(interlock, unmade_topics, key)
    node = fleet.start("--partitions", 3, "--workers", 2)
    assert [unmade_topics.kafka.partition_count(name) for name in (fleet.topics.actions, fleet.topics.decisions)] == [
        3,
        3,
    ]
    fleet.pay(500)
    wait_for(lambda: redis_server.client.dbsize() > 1, "the first batch")
    node.stop()
    successor = fleet.start()
    fleet.topics.publish([payment("large", 0, text="x" * 1_040_000)])
    assert len(allowed(fleet.topics.read_decisions(501))) == 101
    assert "journal" not in successor.stop().stderr
    assert [name for name in redis_server.client.scan_iter() if redis_server.client.ttl(name) < 0] == [
        b"interlock:ledger:state"
    ]


def test_redis_is_reached_with_an_acl_user_a_database_and_a_prefix(fleet: Fleet, redis_server: RedisServer) -> None:
    rights = ("+@all", "-@dangerous", "+info", "~team[1]:*".replace("[", "\\["))
    redis_server.client.execute_command("ACL", "SETUSER", "node", "on", ">s3cret", *rights)
    flags = ("--redis", f"redis://node@{redis_server.address}/2", "--redis-prefix", "team[1]:")
    refused = fleet.start(*flags, ready=False, INTERLOCK_REDIS_PASSWORD="not-it").wait()
    assert (refused.status, "WRONGPASS" in refused.stderr, "not-it" in refused.stderr) == (2, True, False)
    fleet.start(*flags, INTERLOCK_REDIS_PASSWORD="s3cret")
    fleet.pay(120)
    fleet.check()
    assert list(redis_server.client.info("keyspace")) == ["db2"]


def test_a_start_that_cannot_work_gets_one_line_and_status_2(fleet: Fleet, redis_server: RedisServer) -> None:
    def refusal(words: list[object]) -> str:
        result = fleet.interlock.run(*words, status=2)
        assert len(result.stderr.splitlines()) == 1, result.stderr
        assert READY not in result.stderr
        return result.stderr

    nowhere, plain = f"127.0.0.1:{free_port()}", ["serve", "-p", fleet.policy, "--key", fleet.key]
    stamps = fleet.interlock.write("stamp.keys", f"k1 {'0' * 64}\n")
    narrow = f"{fleet.topics.prefix}.narrow"
    fleet.topics.kafka.create_topic(narrow, 1)
    assert "--remote none" in refusal([*plain, "--trust-agents"])
    assert "--trust-agents" in refusal([*plain, "--remote", "none"])
    assert "shorter than id_lifetime" in refusal(fleet.words("--stamp-keys", stamps, "--stamp-lifetime", "24h"))
    assert f"cannot reach Redis at {nowhere}" in refusal(fleet.words("--redis", nowhere))
    assert f"cannot reach Kafka at {nowhere}" in refusal(fleet.words("--brokers", nowhere, "--kafka-timeout", "200ms"))
    assert "has 1 partitions and needs 2" in refusal(fleet.words("--decisions-topic", narrow))
    redis_server.client.config_set("maxmemory-policy", "volatile-ttl")
    assert "noeviction" in refusal(fleet.words())
