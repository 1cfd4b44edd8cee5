"""Avro from and to stock clients. The Schema Registry here is a stand-in for the few calls that they and we make."""

import io
import json
import threading
from collections.abc import Iterator
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import avro.io
import avro.schema
import fastavro
import pytest
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

from harness import ROOT, Interlock, RedisServer, Topics, decode_decision, wait_for

POLICY = ROOT / "examples/quickstart/policy.yaml"
ACTION_TEXT = (ROOT / "schemas/action.avsc").read_text()
PAYMENT = {"agent": "billing", "tool": "send_money", "args": '{"recipient": "GB29NWBK60161331926819", "amount": 0.10}'}

OLDER = {"type": "record", "name": "Action", "fields": [{"name": n, "type": "string"} for n in ("id", *PAYMENT)]}
NEWER = {
    "type": "record",
    "name": "Call",
    "namespace": "example",
    "fields": [
        {"name": "labels", "type": {"type": "map", "values": {"type": "array", "items": ["null", "double"]}}},
        {
            "name": "boundary",
            "type": {"type": "enum", "name": "B", "symbols": ["new", "memory_write", "action_execute"]},
        },
        {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
        *reversed(OLDER["fields"]),
    ],
}
NEW_FIELDS = {"labels": {"a": [1.5, None]}, "time": datetime(2026, 1, 5, 10, tzinfo=UTC)}


class Registry(ThreadingHTTPServer):
    """With `trouble` set, every call gets that status."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), RegistryHandler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.schemas: list[str] = []
        self.subjects: set[str] = set()
        self.trouble = self.refused = 0


class RegistryHandler(BaseHTTPRequestHandler):
    server: Registry

    def answer(self, status: int, **body: object) -> None:
        text = json.dumps(body).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)

    def serve(self) -> None:
        registry, path = self.server, self.path.split("?")[0].split("/")[1:]
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if registry.trouble:
            registry.refused += 1
            self.answer(registry.trouble, error_code=registry.trouble, message="trouble")
        elif self.headers["Authorization"] != "Basic dXNlcjpzZWNyZXQ=":
            self.answer(401, error_code=401, message="Unauthorized")
        elif path[0] == "subjects" and path[2:] == ["versions"]:
            registry.schemas.append(json.loads(body)["schema"])
            registry.subjects.add(path[1])
            self.answer(200, id=len(registry.schemas))
        elif path[:2] == ["schemas", "ids"] and 1 <= int(path[2]) <= len(registry.schemas):
            self.answer(200, schema=registry.schemas[int(path[2]) - 1])
        else:
            self.answer(404, error_code=40403 if path[0] == "schemas" else 404, message="Schema not found")

    do_GET = do_POST = serve

    def log_message(self, format: str, *arguments: Any) -> None:
        pass


@pytest.fixture
def registry(interlock: Interlock) -> Iterator[Registry]:
    with Registry() as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        interlock.env.update(INTERLOCK_SCHEMA_REGISTRY=server.url, INTERLOCK_SCHEMA_REGISTRY_AUTH="user:secret")
        yield server
        server.shutdown()


def single_object(schema: Any, action: Any) -> bytes:
    """Written by Apache's own Python library."""
    parsed, out = avro.schema.parse(json.dumps(schema)), io.BytesIO()
    out.write(b"\xc3\x01" + parsed.fingerprint())
    avro.io.DatumWriter(parsed).write(action, avro.io.BinaryEncoder(out))
    return out.getvalue()


def serve_words(key: Path) -> list[object]:
    return ["serve", "-p", POLICY, "--key", key, "--remote", "none", "--trust-agents"]


def test_single_object_records_from_stock_clients_share_a_topic_with_json(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path
) -> None:
    call = json.dumps({"type": "tool_use", "name": "get_balance", "input": {}})
    records = [
        single_object(json.loads(ACTION_TEXT), {"id": "ours", **PAYMENT}),
        single_object(json.loads(ACTION_TEXT), {"id": "call", "agent": "billing", "call": call}),
        single_object(OLDER, {"id": "listed", **PAYMENT}),
        b'\xef\xbb\xbf{"id": "json", "agent": "billing", "tool": "get_balance"}',
        single_object(NEWER, {"id": "unlisted", "boundary": "new", **NEW_FIELDS, **PAYMENT}),
        b"\x00\x00\x00\x00\x01\x00",
    ]
    topics.publish(records, partition=0)
    server = interlock.start(*serve_words(key), "--action-schema", interlock.write("older.avsc", json.dumps(OLDER)))
    values = [message.value() for message in topics.kafka.read(topics.decisions, len(records))]
    server.stop()
    decisions = [decode_decision(value) for value in values]
    assert [d["result"] for d in decisions] == ["SAT"] * 4 + ["ERROR"] * 2
    assert decisions[0]["action"]["args"] == '{"amount":0.10,"recipient":"GB29NWBK60161331926819"}'
    assert "fingerprint" in decisions[4]["reasons"][0]["message"]
    assert "schema_registry is not set" in decisions[5]["reasons"][0]["message"]

    schema = fastavro.schema.load_schema(str(ROOT / "schemas/decision.avsc"))
    fingerprint = fastavro.schema.fingerprint(fastavro.schema.to_parsing_canonical_form(schema), "CRC-64-AVRO")
    for value, decision in zip(values, decisions, strict=True):
        again = io.BytesIO()
        fastavro.schemaless_writer(again, schema, decision)
        assert value == b"\xc3\x01" + bytes.fromhex(fingerprint) + again.getvalue()


def test_confluent_s_serializers_work_both_ways_and_an_outage_is_waited_out(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path, registry: Registry
) -> None:
    client = SchemaRegistryClient({"url": registry.url, "basic.auth.user.info": "user:secret"})

    def serialize(schema: Any, **action: Any) -> Any:
        context = SerializationContext(topics.actions, MessageField.VALUE)
        return AvroSerializer(client, json.dumps(schema))({**PAYMENT, **action}, context)

    topics.publish(
        [
            serialize(json.loads(ACTION_TEXT), id="ours"),
            serialize(NEWER, id="newer", boundary="memory_write", **NEW_FIELDS),
            serialize(NEWER, id="unknown symbol", boundary="new", **NEW_FIELDS),
            b"\x00\x00\x00\x03\xe7\x00",
        ],
        partition=0,
    )
    late = serialize(OLDER, id="older")
    server = interlock.start(*serve_words(key))
    topics.read_decisions(4)
    for status in (503, 404):  # the second is not the registry's own word that the id is unknown
        registry.trouble, registry.refused = status, 0
        topics.publish([late] if status == 503 else [], partition=0)
        wait_for(lambda: registry.refused >= 2, "two more attempts")
    assert len(topics.read_decisions()) == 4
    registry.trouble = 0
    values = [message.value() for message in topics.kafka.read(topics.decisions, 5)]
    assert "secret" not in server.stop().stderr

    assert f"{topics.decisions}-value" in registry.subjects
    context = SerializationContext(topics.decisions, MessageField.VALUE)
    ours, newer, symbol, unknown, older = (AvroDeserializer(client)(value, context) for value in values)
    assert [d["result"] for d in (ours, newer, symbol, unknown, older)] == ["SAT", "SAT", "ERROR", "ERROR", "SAT"]
    assert (newer["action"]["boundary"], newer["action"]["time"]) == ("memory_write", NEW_FIELDS["time"])
    assert (older["action_id"], older["action"]["boundary"]) == ("older", None)
    assert symbol["action_id"] == "unknown symbol"
    assert "schema id 999" in unknown["reasons"][0]["message"]

    registry.trouble = 503
    assert interlock.run("audit", "verify", "--key", f"{key}.pub").lines[0]["decisions"] == 5


def test_serve_does_not_start_when_it_cannot_register(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path, registry: Registry
) -> None:
    result = interlock.run(*serve_words(key), env={"INTERLOCK_SCHEMA_REGISTRY_AUTH": "user:wrong"}, status=2)
    assert "Schema Registry answered 401" in result.stderr
    assert "wrong" not in result.stderr


def test_replay_reads_a_container_of_another_schema(interlock: Interlock) -> None:
    container = io.BytesIO()
    boundaries = ["action_execute", "new", "memory_write"]
    actions = [{"id": name, "boundary": name, **NEW_FIELDS, **PAYMENT} for name in boundaries]
    fastavro.writer(container, NEWER, actions, codec="deflate", sync_interval=1)
    decisions = interlock.run("replay", "-p", POLICY, "-", input=container.getvalue()).lines
    assert [d["result"] for d in decisions] == ["SAT", "ERROR", "SAT"]
    assert '"new" is not a known symbol' in decisions[1]["reasons"][0]["message"]
    assert (decisions[2]["time"], decisions[2]["facts"]["daily total"]) == ("2026-01-05T10:00:00.000Z", "0.1")
