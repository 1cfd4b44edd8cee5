"""What is published during a run: agents' actions, an approver's answers and an executor's reports."""

import io
import json
import random
import struct
import threading
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import fastavro
import receipt
from confluent_kafka import OFFSET_BEGINNING, Consumer, Producer, TopicPartition
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from executor import signed_report

from harness import Topics

PARTITIONS = 6
AGENTS = 40
ACTIONS_PER_CUSTOMER = 60
REPORTED_EVERY = 20


@dataclass
class Caps:
    """Amounts average 5. Customers come and go, so one of their caps is being reached at every moment."""

    agent: int
    customer: int
    fleet: int
    recent: int
    approval: int = 10

    @classmethod
    def for_run(cls, actions: int) -> "Caps":
        return cls(agent=actions * 3 // AGENTS, customer=200, fleet=actions * 5 // 2, recent=26_000)

    def policy(self) -> str:
        text = Path(__file__).with_name("policy.yaml").read_text()
        for name, cap in asdict(self).items():
            text = text.replace(f"{name.upper()}_CAP", str(cap))
        return text


def decode(record: bytes) -> Any:
    return fastavro.schemaless_reader(io.BytesIO(record[10:]), receipt.DECISION, None)


def new_producer(topics: Topics) -> Producer:
    config = {"enable.idempotence": True, "partitioner": "murmur2_random", "queue.buffering.max.messages": 0}
    return Producer({**topics.kafka.config, **config})


def new_reader(topics: Topics, topic: str) -> Consumer:
    config = {"group.id": "unused", "enable.auto.commit": False, "isolation.level": "read_committed"}
    consumer = Consumer({**topics.kafka.config, **config, "enable.partition.eof": True, "fetch.wait.max.ms": 100})
    consumer.assign([TopicPartition(topic, partition, OFFSET_BEGINNING) for partition in range(PARTITIONS)])
    return consumer


class Agents:
    """They also repeat themselves, leave out the key, return to old customers and send rubbish."""

    def __init__(self, topics: Topics, seed: int) -> None:
        self.topics, self.chance, self.producer = topics, random.Random(seed), new_producer(topics)
        self.sent: list[dict[str, Any]] = []

    def next_action(self) -> dict[str, Any]:
        chance, number = self.chance, len(self.sent)
        if self.sent and chance.random() < 0.02:
            return chance.choice(self.sent)
        newest = number // ACTIONS_PER_CUSTOMER
        customer = chance.randint(0, newest) if chance.random() < 0.1 else newest + chance.randrange(3)
        cents = chance.randint(1001, 1500) if chance.random() < 0.02 else chance.randint(1, 1000)
        args = {"amount": f"{cents // 100}.{cents % 100:02}", "customer": f"c{customer}"}
        return {"id": f"a{number}", "agent": f"agent-{chance.randrange(AGENTS)}", "tool": "pay", "args": args}

    def publish(self, count: int) -> None:
        for _ in range(count):
            self.sent.append(action := self.next_action())
            record = json.dumps(action)
            if self.chance.random() < 0.1:
                self.producer.produce(self.topics.actions, record, partition=self.chance.randrange(PARTITIONS))
            else:
                self.producer.produce(self.topics.actions, record, action["agent"])
            if self.chance.random() < 0.002:
                self.producer.produce(self.topics.actions, record[:-9], action["agent"])


def load_key(path: Path) -> Any:
    return load_pem_private_key(path.read_bytes(), None)


def signed_approval(key: Ed25519PrivateKey, held: Any) -> bytes:
    action, expires = held["action"], held["time"] + 3_600_000
    message = b"interlock-approval-v1\n" + receipt.sha256(receipt.encode_action(action)) + held["policy_hash"]
    approval = {
        "granted": True,
        "policy_hash": held["policy_hash"].hex(),
        "held_time": held["time"],
        "expires": expires,
        "key_id": receipt.sha256(key.public_key().public_bytes_raw())[:8].hex(),
        "signature": key.sign(message + struct.pack(">QQB", held["time"], expires, 1)).hex(),
    }
    names = {name: action[name] for name in ("id", "agent", "tool")}
    return json.dumps({**names, "args": json.loads(action["args"]), "approval": approval}).encode()


class People(threading.Thread):
    """Approves what is held and reports on some of what is allowed. Each answer is sent again later, and some
    reports are forged."""

    def __init__(self, topics: Topics, approver: Path, executor: Path, seed: int) -> None:
        super().__init__(daemon=True)
        self.topics, self.chance, self.producer = topics, random.Random(seed), new_producer(topics)
        self.approver, self.executor = load_key(approver), load_key(executor)
        self.answers: list[tuple[bytes, str]] = []
        self.leaving = threading.Event()

    def answer(self, decision: Any) -> bytes | None:
        if decision["disposition"] == "human_review":
            return signed_approval(self.approver, decision)
        if decision["outcome"] != "allow" or decision["duplicate"]:
            return None
        if self.chance.random() < 0.1:
            return signed_report(self.approver, decision, "failed", "forged")
        return signed_report(self.executor, decision, self.chance.choice(["executed", "failed", "unknown"]), "")

    def run(self) -> None:
        reader = new_reader(self.topics, self.topics.decisions)
        while not self.leaving.is_set():
            for message in reader.consume(1000, 0.1):
                record: Any = message.value()
                if message.error() or (message.offset() % REPORTED_EVERY and b"approval_required" not in record):
                    continue
                decision = decode(record)
                if answer := self.answer(decision):
                    self.answers.append((answer, decision["agent"]))
                    self.producer.produce(self.topics.actions, *self.answers[-1])
                    self.producer.produce(self.topics.actions, *self.chance.choice(self.answers))
        reader.close()

    def leave(self) -> None:
        self.leaving.set()
        self.join()
        self.producer.flush(60)
