"""An agent whose tool runs only when Interlock allows it, and which replans when it is blocked.

    python agent.py SIGNER.pub STAMP_KEYS RECIPIENT AMOUNT

The guard holds the stamp key, so it belongs to the orchestrator: the model chooses arguments and nothing else.
"""

import hmac
import json
import os
import sys
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from confluent_kafka import Consumer, Producer, TopicPartition
from receipt import Decision, load_public_key, may_run, verify

BROKERS = os.environ.get("INTERLOCK_BROKERS", "127.0.0.1:9092")
ACTIONS = os.environ.get("INTERLOCK_ACTIONS_TOPIC", "interlock.actions")
DECISIONS = os.environ.get("INTERLOCK_DECISIONS_TOPIC", "interlock.decisions")
TIMEOUT_S = 60


class Blocked(Exception):
    def __init__(self, decision: Decision) -> None:
        super().__init__(decision["advice"])
        self.decision = decision


class Guard:
    def __init__(self, agent: str, signer_key: str, stamp_keys: str) -> None:
        self.agent, self.run, self.signer = agent, str(uuid.uuid4()), load_public_key(signer_key)
        lines = (line.split("#")[0].split() for line in Path(stamp_keys).read_text().splitlines())
        self.key_id, self.secret = next(words for words in lines if words)
        config: dict[str, Any] = {"bootstrap.servers": BROKERS}
        self.producer = Producer({**config, "enable.idempotence": True, "partitioner": "murmur2_random"})
        self.consumer = Consumer(
            {**config, "group.id": "unused", "enable.auto.commit": False, "isolation.level": "read_committed"}
        )
        # Fix the starting offsets before publishing, or a quick decision could be missed.
        partitions = self.consumer.list_topics(DECISIONS, TIMEOUT_S).topics[DECISIONS].partitions
        ends = {p: self.consumer.get_watermark_offsets(TopicPartition(DECISIONS, p))[1] for p in partitions}
        self.consumer.assign([TopicPartition(DECISIONS, p, end) for p, end in ends.items()])

    def stamp(self, record: bytes) -> str:
        prefix = f"v1:{self.key_id}:{int(time.time() * 1000)}:"
        return prefix + hmac.new(bytes.fromhex(self.secret), prefix.encode() + record, "sha256").hexdigest()

    def decide(self, tool: str, args: dict[str, Any]) -> Decision:
        action = {"id": str(uuid.uuid4()), "agent": self.agent, "run": self.run, "tool": tool, "args": args}
        record = json.dumps(action).encode()
        self.producer.produce(ACTIONS, record, self.agent, headers={"interlock-stamp": self.stamp(record)})
        self.producer.flush(TIMEOUT_S)
        deadline = time.monotonic() + TIMEOUT_S
        while time.monotonic() < deadline:
            message = self.consumer.poll(1)
            decision = verify(message.value(), self.signer) if message and not message.error() else None
            if decision and (decision["agent"], decision["action_id"]) == (self.agent, action["id"]):
                return decision
        raise TimeoutError("no decision came, so the tool does not run")

    def __call__(self, tool: Callable[..., str]) -> Callable[..., str]:
        def guarded(**args: Any) -> str:
            decision = self.decide(tool.__name__, args)
            if not may_run(decision):
                raise Blocked(decision)
            return tool(**json.loads(decision["action"]["args"]))

        return guarded


def send_money(recipient: str, amount: str) -> str:
    return f"sent {amount} to {recipient}"


def main(signer_key: str, stamp_keys: str, recipient: str, amount: str) -> int:
    pay = Guard("billing", signer_key, stamp_keys)(send_money)
    for _ in range(3):
        try:
            print(pay(recipient=recipient, amount=amount))
            return 0
        except Blocked as blocked:
            # A model would be given this passage as the tool's result. A program reads the next steps.
            print(blocked)
            bounds = [step["value"] for step in blocked.decision["next_steps"] if step["code"] == "at_most"]
            if blocked.decision["disposition"] != "local_replan" or not bounds:
                break
            amount = bounds[0]
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 5 else __doc__)
