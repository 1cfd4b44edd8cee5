"""docs/receipts.md in Python, on a tree (pymerkle), an Avro encoder and an Ed25519 that are not ours.

It can also sign, which lets a test play a key holder who lies.
"""

import hashlib
import io
import itertools
import json
import struct
from datetime import datetime
from pathlib import Path
from typing import Any

import fastavro
import pymerkle
from cryptography.hazmat.primitives import serialization

from harness import ROOT

FIELDS = json.loads((ROOT / "schemas/decision.avsc").read_text())["fields"]
NAMES = [field["name"] for field in FIELDS]
BINARY_KEYS = {"policy_hash", "key_id", "signature"}
TIME_KEYS = {"time", "expires", "held_time", "decision_time"}


def record_of(first: str, last: str) -> Any:
    fields = FIELDS[NAMES.index(first) : NAMES.index(last) + 1]
    return fastavro.parse_schema({"type": "record", "name": "Part", "fields": fields})


VERDICT, FACTS = record_of("version", "missing"), record_of("reasons", "added")
ACTION = fastavro.schema.load_schema(str(ROOT / "schemas/action.avsc"))
RULE = {"type": "record", "name": "Rule", "fields": [{"name": name, "type": "string"} for name in ("code", "rule")]}


class Number(str):
    """A JSON number with a fraction or an exponent, as it was written."""


def parse(line: str) -> Any:
    return json.loads(line, parse_float=Number)


def canonical(value: Any) -> str:
    if isinstance(value, dict):
        keys = sorted(value, key=str.encode)
        return "{" + ",".join(f"{canonical(key)}:{canonical(value[key])}" for key in keys) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(canonical, value)) + "]"
    if isinstance(value, Number) or not isinstance(value, str):
        return str(value) if isinstance(value, Number) else json.dumps(value)
    short = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
    return '"' + "".join(short.get(c, f"\\u{ord(c):04x}" if c < " " or c == "\x7f" else c) for c in value) + '"'


def typed(value: Any, key: str = "") -> Any:
    if key in ("args", "context"):
        return canonical(value)
    if key in BINARY_KEYS:
        return bytes.fromhex(value)
    if key in TIME_KEYS:
        return round(datetime.fromisoformat(value).timestamp() * 1000)
    if isinstance(value, dict):
        return {name: typed(item, name) for name, item in value.items()}
    return [typed(item) for item in value] if isinstance(value, list) else value


def to_avro(decision: Any) -> Any:
    """From the JSON form, all but the receipt."""
    record = typed({key: value for key, value in decision.items() if key not in ("facts", "sources", "receipt")})
    record["facts"] = [
        {"name": name, "value": decision["facts"][name], "source": decision["sources"][name]}
        for name in sorted(decision["facts"], key=str.encode)
    ]
    for side in ("local", "remote"):
        record[side] = {"latency_ms": 0, "check_id": "", "proof_id": "", **record[side]}
    return record


def encode(schema: Any, value: Any) -> bytes:
    out = io.BytesIO()
    fastavro.schemaless_writer(out, schema, value)
    return out.getvalue()


def leaf(decision: Any) -> bytes:
    """The leaf's data, which the tree hashes after a zero byte."""
    record, receipt = to_avro(decision), decision["receipt"]
    if "action_hash" in receipt:
        hashes = bytes.fromhex(receipt["action_hash"] + receipt["facts_hash"])
    else:
        action = encode(ACTION, record["action"]) if record["action"] else b""
        hashes = hashlib.sha256(bytes.fromhex(receipt["action_salt"]) + action).digest()
        hashes += hashlib.sha256(bytes.fromhex(receipt["facts_salt"]) + encode(FACTS, record)).digest()
    return encode(VERDICT, record) + encode({"type": "array", "items": RULE}, record["reasons"]) + hashes


def batches(log: list[Any]) -> list[list[Any]]:
    ordered = sorted(log, key=lambda decision: decision["partition"])
    groups = itertools.groupby(ordered, lambda decision: (decision["partition"], decision["receipt"]["first_sequence"]))
    return [list(batch) for _, batch in groups]


def head(decision: Any) -> bytes:
    receipt = decision["receipt"]
    numbers = struct.pack(">qqq", decision["partition"], receipt["first_sequence"], receipt["size"])
    return b"interlock batch v1\n" + numbers + bytes.fromhex(receipt["previous_root"] + receipt["root"])


def tree_fields(batch: list[Any]) -> list[dict[str, Any]]:
    """What pymerkle makes of each decision's `root` and `path`."""
    tree = pymerkle.InmemoryTree(algorithm="sha256")
    for decision in batch:
        tree.append_entry(leaf(decision))
    fields = []
    for number in range(1, len(batch) + 1):
        path = list(tree.prove_inclusion(number).path)
        path.remove(tree.get_leaf(number))  # pymerkle lists the leaf itself too
        fields.append({"root": tree.get_state().hex(), "path": [node.hex() for node in path]})
    return fields


def verify(log: list[Any], public_key: Path) -> None:
    key: Any = serialization.load_pem_public_key(public_key.read_bytes())
    for batch in batches(log):
        for decision, expected in zip(batch, tree_fields(batch), strict=True):
            receipt = decision["receipt"]
            assert {name: receipt[name] for name in expected} == expected
            assert receipt["key_id"] == hashlib.sha256(key.public_bytes_raw()).hexdigest()[:16]
            key.verify(bytes.fromhex(receipt["signature"]), head(decision))


def sign(log: list[Any], private_key: Path, size: int, roots: dict[int, tuple[int, str]] | None = None) -> str:
    """The log as JSON Lines, in new batches of `size`. `roots` carries the chains from one call to the next."""
    key: Any = serialization.load_pem_private_key(private_key.read_bytes(), None)
    key_id = hashlib.sha256(key.public_key().public_bytes_raw()).hexdigest()[:16]
    roots = {} if roots is None else roots
    lines = []
    for partition in sorted({decision["partition"] for decision in log}):
        own = [decision for decision in log if decision["partition"] == partition]
        for batch in (own[start : start + size] for start in range(0, len(own), size)):
            first, previous = roots.get(partition, (0, "00" * 32))
            for index, (decision, fields) in enumerate(zip(batch, tree_fields(batch), strict=True)):
                place = {"first_sequence": first, "size": len(batch), "index": index, "previous_root": previous}
                signed = {**decision, "receipt": {**decision["receipt"], **place, **fields, "key_id": key_id}}
                signed["receipt"]["signature"] = key.sign(head(signed)).hex()
                lines.append(canonical(signed) + "\n")
                roots[partition] = (first + len(batch), fields["root"])
    return "".join(lines)
