"""Apache Kafka from scripts/stack, used through a client that is not ours."""

import functools
import io
import json
import shlex
import subprocess
import time
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import fastavro
from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, Producer, TopicPartition
from confluent_kafka.admin import AdminClient, NewTopic

from harness.common import ROOT, TIMEOUT_S, wait_for

SINGLE_OBJECT_MARK = b"\xc3\x01"


@functools.cache
def decision_schema() -> Any:
    return fastavro.schema.load_schema(str(next((ROOT / "schemas").rglob("decision.avsc"))))


def decode_decision(value: bytes) -> Any:
    """A decision's JSON form, or its Avro record in either framing."""
    if value.startswith(b"{"):
        return json.loads(value)
    body = value[10:] if value.startswith(SINGLE_OBJECT_MARK) else value[5:]
    return fastavro.schemaless_reader(io.BytesIO(body), decision_schema(), None)


class Kafka:
    """`exports` holds what scripts/stack printed, such as KAFKA_TLS, KAFKA_SASL and KAFKA_CA."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.exports = dict(word.split("=", 1) for word in shlex.split((folder / "kafka.env").read_text())[1::2])
        self.brokers = self.exports["INTERLOCK_BROKERS"]
        self.config: dict[str, Any] = {
            "bootstrap.servers": self.brokers,
            "log_level": 0,
            "reconnect.backoff.max.ms": 500,
        }
        self.admin = AdminClient(self.config)

    @classmethod
    def up(cls, folder: Path, *flags: str) -> "Kafka":
        subprocess.run([ROOT / "scripts/stack", "up", "--only", "kafka", "--dir", folder, *flags], check=True)
        return cls(folder)

    def control(self, verb: str) -> None:
        """stop, kill, start, restart or down; only for a broker that the test has to itself."""
        subprocess.run([ROOT / "scripts/stack", verb, "kafka", "--dir", self.folder], check=True)

    def create_topic(self, name: str, partitions: int = 1, config: dict[str, str] | None = None) -> None:
        self.admin.create_topics([NewTopic(name, partitions, 1, config=config or {})])[name].result(TIMEOUT_S)
        wait_for(lambda: self.partition_count(name) == partitions, f"topic {name}")

    def partition_count(self, topic: str) -> int:
        """0 when the topic does not exist."""
        found = self.admin.list_topics(timeout=TIMEOUT_S).topics.get(topic)
        return len(found.partitions) if found else 0

    def delete_topics(self, prefix: str) -> None:
        names = [name for name in self.admin.list_topics(timeout=TIMEOUT_S).topics if name.startswith(prefix)]
        for deletion in self.admin.delete_topics(names).values() if names else ():
            deletion.result(TIMEOUT_S)

    def produce(self, topic: str, records: Iterable[Any], **fields: Any) -> None:
        """Publish bytes as they are, or actions as JSON keyed by agent. `fields`: key, partition, headers."""
        failures: list[Any] = []
        producer = Producer(
            {
                **self.config,
                "partitioner": "murmur2_random",
                "enable.idempotence": False,
                "max.in.flight": 1,
                "retry.backoff.ms": 10,
                "message.max.bytes": 100_000_000,
            }
        )
        for record in records:
            is_action = isinstance(record, dict)
            producer.produce(
                topic,
                json.dumps(record).encode() if is_action else record,
                on_delivery=lambda error, _: failures.append(error) if error else None,
                **{"key": record.get("agent") if is_action else None, **fields},
            )
        assert producer.flush(TIMEOUT_S) == 0
        assert not failures, failures[0]

    def read(self, topic: str, count: int = 0, timeout: float = TIMEOUT_S) -> list[Any]:
        """Wait for `count` committed messages, then return all that the topic holds, by partition and offset."""
        partitions = range(wait_for(lambda: self.partition_count(topic), f"topic {topic}", timeout))
        consumer = Consumer(
            {
                **self.config,
                "group.id": "unused",
                "enable.auto.commit": False,
                "enable.partition.eof": True,
                "isolation.level": "read_committed",
                "fetch.wait.max.ms": 50,
                "fetch.error.backoff.ms": 20,
            }
        )
        messages: list[Any] = []
        unfinished = set(partitions)
        deadline = time.monotonic() + timeout
        try:
            consumer.assign([TopicPartition(topic, partition, OFFSET_BEGINNING) for partition in partitions])
            while unfinished or len(messages) < count:
                assert time.monotonic() < deadline, f"{topic} holds {len(messages)} of {count} records"
                message: Any = consumer.poll(0.2)
                if message is None:
                    continue
                if not message.error():
                    messages.append(message)
                    unfinished.add(message.partition())
                elif message.error().code() == KafkaError._PARTITION_EOF:
                    unfinished.discard(message.partition())
        finally:
            consumer.close()
        return sorted(messages, key=lambda message: (message.partition(), message.offset()))


class Topics:
    """A test's own pair of topics. Any other that starts with `prefix` is deleted with them."""

    def __init__(self, kafka: Kafka) -> None:
        self.kafka = kafka
        self.prefix = f"test-{uuid.uuid4().hex[:12]}"
        self.actions = f"{self.prefix}.actions"
        self.decisions = f"{self.prefix}.decisions"
        self.env = {
            "INTERLOCK_BROKERS": kafka.brokers,
            "INTERLOCK_ACTIONS_TOPIC": self.actions,
            "INTERLOCK_DECISIONS_TOPIC": self.decisions,
        }

    def create(self, partitions: int = 2) -> "Topics":
        for name in (self.actions, self.decisions):
            self.kafka.create_topic(name, partitions)
        return self

    def publish(self, records: Iterable[Any], **fields: Any) -> None:
        self.kafka.produce(self.actions, records, **fields)

    def read_decisions(self, count: int = 0, timeout: float = TIMEOUT_S) -> list[Any]:
        return [decode_decision(message.value()) for message in self.kafka.read(self.decisions, count, timeout)]
