"""The obvious build of the same gate: confluent-kafka, z3-solver, redis-py and a signature for each decision.

Usage: obvious.py BROKERS FROM_TOPIC TO_TOPIC REDIS TERMS.json REMOTE_URL|none POLICY_HASH. It runs until it is killed.
"""

import http.client
import json
import sys
import time
from decimal import Decimal
from pathlib import Path
from typing import Any

import redis
import z3
from confluent_kafka import Consumer, Producer
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

BATCH = 500
DAY_S = 86400


class Gate:
    def __init__(self, redis_address: str, terms: dict[str, Any], remote: str, policy_hash: str) -> None:
        self.redis = redis.Redis.from_url(f"redis://{redis_address}")
        self.remote = None if remote == "none" else http.client.HTTPConnection(remote.removeprefix("http://"))
        self.policy_hash = policy_hash
        self.key = Ed25519PrivateKey.generate()
        self.payees = set(terms["payees"])
        self.wordings = terms["wordings"]
        self.categories = {name: number for number, name in enumerate(terms["category_caps"])}
        self.amount, self.total, self.category = z3.Ints("amount total category")
        self.approved = z3.Bool("approved")
        rules = [
            self.amount <= 100 * terms["single_cap"],
            self.total + self.amount <= 100 * terms["daily_cap"],
            self.approved,
            self.amount > 0,
            *(
                z3.Implies(self.category == self.categories[name], self.amount <= 100 * cap)
                for name, cap in terms["category_caps"].items()
            ),
        ]
        self.solver = z3.SimpleSolver()
        for label, rule in enumerate(rules, 1):
            self.solver.assert_and_track(rule, str(label))

    def broken_rules(self, args: dict[str, Any], cents: int, total: int) -> list[str]:
        self.solver.push()
        self.solver.add(
            self.amount == cents,
            self.total == total,
            self.category == self.categories[args["category"]],
            self.approved == (args["recipient"] in self.payees),
        )
        broken = [] if self.solver.check() == z3.sat else [label.decl().name() for label in self.solver.unsat_core()]
        self.solver.pop()
        return broken

    def decide(self, record: bytes) -> bytes:
        action = json.loads(record, parse_float=Decimal)
        total_key, id_key = (
            f"total:{int(time.time()) // DAY_S}:{action['agent']}",
            f"id:{action['agent']}:{action['id']}",
        )
        stored, seen = self.redis.mget(total_key, id_key)
        cents, total = int(action["args"]["amount"] * 100), int(stored or 0)
        if self.remote:  # it works while the local check does
            totals = json.dumps({"daily total": str(Decimal(total) / 100)})
            question = f'{{"policy_hash":"{self.policy_hash}","totals":{totals},"action":{record.decode()}}}'
            self.remote.request("POST", "/v1/verify", question.encode(), {"Content-Type": "application/json"})
        broken = self.broken_rules(action["args"], cents, total)
        agreed = not self.remote or json.load(self.remote.getresponse())["result"] == "SAT"
        allowed = agreed and not broken
        if allowed and not seen:
            self.redis.pipeline().incrby(total_key, cents).set(id_key, 1, ex=DAY_S).execute()
        decision = {
            "action_id": action["id"],
            "outcome": "allow" if allowed else "block",
            "duplicate": bool(seen),
            "reasons": [{"rule": label, "message": self.wordings[int(label) - 1]} for label in broken],
            "action": record.decode(),
        }
        signature = self.key.sign(json.dumps(decision).encode())
        return json.dumps(decision | {"signature": signature.hex()}).encode()


def main(brokers: str, source: str, target: str, redis_address: str, terms: str, remote: str, policy_hash: str) -> None:
    gate = Gate(redis_address, json.loads(Path(terms).read_text()), remote, policy_hash)
    shared = {"bootstrap.servers": brokers, "socket.nagle.disable": True}
    consumer = Consumer({**shared, "group.id": target, "enable.auto.commit": False, "auto.offset.reset": "earliest"})
    producer = Producer({**shared, "transactional.id": target, "retry.backoff.ms": 5})
    producer.init_transactions()
    consumer.subscribe([source])
    while True:
        messages: list[Any] = consumer.consume(BATCH, 0.05)
        if not messages:
            continue
        producer.begin_transaction()
        for message in messages:
            producer.produce(target, gate.decide(message.value()), message.key(), message.partition())
        producer.send_offsets_to_transaction(
            consumer.position(consumer.assignment()), consumer.consumer_group_metadata()
        )
        producer.commit_transaction()


if __name__ == "__main__":
    main(*sys.argv[1:])
