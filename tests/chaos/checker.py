"""Judges a finished run from the two topics and Redis alone, with a stock client. Amounts and owners are taken from
the actions as they were published, never from what a decision says of them."""

import json
import re
import struct
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import receipt
from confluent_kafka import KafkaError
from traffic import PARTITIONS, Caps, decode, new_reader

from harness import RedisServer, Topics

RECENT_MS = 10_000


@dataclass
class Payment:
    time_ms: int
    amount: Decimal
    owners: dict[str, str]  # by the name of the total
    refunded: bool = False


def read_all(topics: Topics, topic: str) -> Iterator[Any]:
    reader, unfinished = new_reader(topics, topic), set(range(PARTITIONS))
    while unfinished:
        message: Any = reader.poll(60)
        if message is None:
            raise TimeoutError(f"{topic} cannot be read to its end")
        if not message.error():
            yield message
        elif message.error().code() == KafkaError._PARTITION_EOF:
            unfinished.discard(message.partition())
    reader.close()


class Checker:
    def __init__(self, topics: Topics, redis: RedisServer, public_key: Path, caps: Caps) -> None:
        self.topics, self.redis, self.caps = topics, redis, caps
        self.key = receipt.load_public_key(str(public_key))
        self.breaches: dict[str, list[str]] = defaultdict(list)
        self.counts: Counter[str] = Counter()
        self.payments: dict[tuple[str, str], Payment] = {}
        self.refunds: list[tuple[str, str]] = []
        self.definitions: dict[str, str] = {}
        self.heads = {partition: (0, bytes(32), True) for partition in range(PARTITIONS)}

    def require(self, holds: object, promise: str, detail: object) -> None:
        if not holds:
            self.breaches[promise].append(str(detail))

    def check_chain(self, message: Any, decision: Any) -> None:
        """One decision of each batch is verified whole, and the rest must bear its root."""
        proof, where = decision["receipt"], f"{message.partition()}@{message.offset()}"
        sequence, root, closed = self.heads[message.partition()]
        opens = proof["index"] == 0
        linked = proof["first_sequence"] + proof["index"] == sequence and opens == closed
        self.require(linked and proof["previous_root" if opens else "root"] == root, "an unbroken chain", where)
        self.require(
            not opens or receipt.verify(message.value(), self.key), "an unbroken chain", f"{where} is unsigned"
        )
        last = proof["index"] == proof["size"] - 1
        self.heads[message.partition()] = proof["first_sequence"] + proof["index"] + 1, proof["root"], last

    def take_allowed(self, decision: Any, action: Any) -> None:
        name, amount = (action["agent"], action["id"]), Decimal(action["args"]["amount"])
        self.require(name not in self.payments, "no action allowed twice", name)
        self.require(amount <= self.caps.approval or "approval" in action, "no approval skipped", name)
        owners = {"agent total": action["agent"], "customer total": action["args"]["customer"], "fleet total": ""}
        self.payments[name if name not in self.payments else (*name, decision["offset"])] = Payment(
            decision["time"], amount, owners
        )
        self.definitions |= {added["key"].split(":")[1]: added["total"] for added in decision["added"]}
        self.counts["approved"] += "approval" in action

    def take(self, decision: Any, record: bytes) -> None:
        try:
            action = json.loads(record)
        except ValueError:
            self.require(decision["result"] == "ERROR", "fail closed", record)
            return
        self.require(decision["action_id"] == action["id"], "one decision per record", f"another's for {action['id']}")
        self.counts["repeats"] += decision["duplicate"]
        if "report" in action:
            counted = decision["result"] == "RECORDED" and not decision["duplicate"]
            self.require(not counted or action["report"]["detail"] != "forged", "no forged refund", action["id"])
            if counted and action["report"]["status"] == "failed":
                self.refunds.append((action["agent"], action["id"]))
        elif decision["outcome"] == "allow" and not decision["duplicate"]:
            agreed = decision["local"]["result"] == decision["remote"]["result"] == "SAT"
            self.require(agreed, "fail closed", action["id"])
            self.take_allowed(decision, action)
        elif decision["outcome"] != "allow":
            self.counts["blocked"] += 1
            self.counts["failed at the remote"] += decision["remote"]["result"] == "ERROR"
            self.counts.update(f"blocked by rule {reason['rule']}" for reason in decision["reasons"] if reason["rule"])

    def read_topics(self) -> None:
        records = {(m.partition(), m.offset()): m.value() for m in read_all(self.topics, self.topics.actions)}
        self.counts["records"] = len(records)
        last_offsets = dict.fromkeys(range(PARTITIONS), -1)
        for message in read_all(self.topics, self.topics.decisions):
            decision = decode(message.value())
            partition, offset = place = decision["partition"], decision["offset"]
            self.check_chain(message, decision)
            self.require(offset > last_offsets[partition], "decisions in order", place)
            last_offsets[partition] = offset
            self.require(place in records, "one decision per record", f"a second for {place}")
            if place in records:
                self.take(decision, records.pop(place))
        for place in records:
            self.require(False, "one decision per record", f"none for {place}")
        self.require(all(closed for _, _, closed in self.heads.values()), "an unbroken chain", "a batch is cut short")

    def check_caps(self) -> Counter[tuple[str, str]]:
        for name in self.refunds:
            self.require(name in self.payments and not self.payments[name].refunded, "one refund at most", name)
            if name in self.payments:
                self.payments[name].refunded = True
        kept = sorted((p for p in self.payments.values() if not p.refunded), key=lambda payment: payment.time_ms)
        sums: Any = Counter()
        recent, oldest = Decimal(0), 0
        for payment in kept:
            sums.update(dict.fromkeys(payment.owners.items(), payment.amount))
            recent += payment.amount
            while kept[oldest].time_ms < payment.time_ms - RECENT_MS:
                recent -= kept[oldest].amount
                oldest += 1
            self.require(recent <= self.caps.recent, "no cap passed", f"recent total {recent} at {payment.time_ms}")
        for (total, owner), spent in sums.items():
            self.require(spent <= getattr(self.caps, total.split()[0]), "no cap passed", f"{total} {owner}: {spent}")
        return Counter(sums)

    def read_ledger(self) -> dict[tuple[str, str], Decimal]:
        client: Any = self.redis.client
        space = (client.hget(next(client.scan_iter("*ledger:state"), ""), "space") or b"").decode()
        ledger = {}
        for key in client.scan_iter(f"*:{space}:t:*", 10_000):
            definition, owner = re.findall(r":t:(\w+)(?::\d+:(.*))?$", key.decode())[0]
            units = sum(int.from_bytes(amount) for (amount,) in struct.iter_unpack(">8x16s", client.get(key)[1:]))
            ledger[self.definitions.get(definition, definition), owner] = Decimal(units) / 10**18
        return {name: amount for name, amount in ledger.items() if name[0] != "recent total"}

    def run(self) -> None:
        self.read_topics()
        sums, ledger = self.check_caps(), self.read_ledger()
        for name in sums.keys() | ledger.keys():
            held = ledger.get(name, 0)
            self.require(held == sums[name], "the ledger equals what was allowed", f"{name}: {held}, not {sums[name]}")
        self.counts.update(allowed=len(self.payments), refunded=len(self.refunds))
        for what in ("allowed", "blocked by rule 2", "approved", "refunded", "repeats"):
            self.require(self.counts[what], "work of every kind", f"nothing was {what}")
