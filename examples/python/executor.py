"""An executor without `interlock gate`: it verifies each receipt, runs an action at most once, and reports.

python executor.py SIGNER.pub REPORT_KEY CLAIMS_FILE
"""

import json
import os
import sqlite3
import struct
import sys
from decimal import Decimal
from pathlib import Path

from confluent_kafka import Consumer, Producer
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from receipt import Decision, load_public_key, may_run, sha256, verify

BROKERS = os.environ.get("INTERLOCK_BROKERS", "127.0.0.1:9092")
ACTIONS = os.environ.get("INTERLOCK_ACTIONS_TOPIC", "interlock.actions")
DECISIONS = os.environ.get("INTERLOCK_DECISIONS_TOPIC", "interlock.decisions")
STATUSES = ["executed", "failed", "unknown"]


def send_money(recipient: str, amount: Decimal | str) -> None:
    print(f"sent {amount} to {recipient}", flush=True)


def claim(claims: sqlite3.Connection, decision: Decision) -> bool:
    """True for the first caller only. It is on disk before the action runs."""
    with claims:
        row = (decision["agent"], decision["action_id"], decision["time"])
        return claims.execute("INSERT OR IGNORE INTO claims VALUES (?, ?, ?)", row).rowcount == 1


def signed_report(key: Ed25519PrivateKey, decision: Decision, status: str, detail: str) -> bytes:
    names = (decision["agent"].encode(), decision["action_id"].encode())
    message = b"interlock-report-v1\n" + b"".join(struct.pack(">Q", len(name)) + name for name in names)
    message += struct.pack(">QB", decision["time"], STATUSES.index(status)) + detail.encode()
    report = {
        "status": status,
        "decision_time": decision["time"],
        "detail": detail,
        "key_id": sha256(key.public_key().public_bytes_raw())[:8].hex(),
        "signature": key.sign(message).hex(),
    }
    return json.dumps({"agent": decision["agent"], "id": decision["action_id"], "report": report}).encode()


def main(signer_key: str, report_key: str, claims_file: str) -> None:
    signer, reporter = load_public_key(signer_key), load_pem_private_key(Path(report_key).read_bytes(), None)
    if not isinstance(reporter, Ed25519PrivateKey):
        raise ValueError(f"{report_key} is not an Ed25519 key")
    claims = sqlite3.connect(claims_file)
    claims.execute("CREATE TABLE IF NOT EXISTS claims (agent, id, time, PRIMARY KEY (agent, id, time))")
    producer = Producer({"bootstrap.servers": BROKERS, "enable.idempotence": True, "partitioner": "murmur2_random"})
    consumer = Consumer(
        {
            "bootstrap.servers": BROKERS,
            "group.id": f"{DECISIONS}.python-executor",
            "auto.offset.reset": "earliest",
            "isolation.level": "read_committed",
        }
    )
    consumer.subscribe([DECISIONS])
    while True:
        message = consumer.poll(1)
        decision = verify(message.value(), signer) if message and not message.error() else None
        if not decision or not may_run(decision) or decision["action"]["tool"] != "send_money":
            continue
        if not claim(claims, decision):
            continue
        try:
            send_money(**json.loads(decision["action"]["args"], parse_float=Decimal))
            status, detail = "executed", ""
        except Exception as error:  # "failed" refunds the amount, so it is only for when nothing can have moved
            status, detail = "unknown", type(error).__name__
        producer.produce(ACTIONS, signed_report(reporter, decision, status, detail), decision["agent"])
        producer.flush()


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
