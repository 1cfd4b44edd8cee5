"""Verifies a decision's receipt as docs/receipts.md describes, with only an Avro and a crypto library."""

import hashlib
import io
import json
import struct
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fastavro
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_public_key

Decision = dict[str, Any]


def load_schema(name: str) -> Any:
    """Without its logical types, so that times stay in milliseconds."""
    text = (Path(__file__).resolve().parents[2] / "schemas" / name).read_text()
    return json.loads(text, object_hook=lambda node: {k: v for k, v in node.items() if k != "logicalType"})


NAMED: dict[str, Any] = {}
SCHEMA = load_schema("decision.avsc")
DECISION = fastavro.parse_schema(SCHEMA, NAMED)
NAMES = [field["name"] for field in SCHEMA["fields"]]
RULE = {"type": "record", "name": "Rule", "fields": [{"name": name, "type": "string"} for name in ("code", "rule")]}


def encoder(schema: Any) -> Callable[[Any], bytes]:
    parsed = fastavro.parse_schema(schema, dict(NAMED))

    def encode(value: Any) -> bytes:
        out = io.BytesIO()
        fastavro.schemaless_writer(out, parsed, value)
        return out.getvalue()

    return encode


def fields_encoder(first: str, last: str) -> Callable[[Any], bytes]:
    return encoder({**SCHEMA, "fields": SCHEMA["fields"][NAMES.index(first) : NAMES.index(last) + 1]})


encode_verdict = fields_encoder("version", "missing")
encode_facts = fields_encoder("reasons", "added")
encode_action = encoder(load_schema("action.avsc"))
encode_rules = encoder({"type": "array", "items": RULE})


def sha256(*parts: bytes) -> bytes:
    return hashlib.sha256(b"".join(parts)).digest()


def load_public_key(path: str) -> Ed25519PublicKey:
    key = load_pem_public_key(Path(path).read_bytes())
    if not isinstance(key, Ed25519PublicKey):
        raise ValueError(f"{path} is not an Ed25519 key")
    return key


def climb(node: bytes, index: int, size: int, path: list[bytes]) -> bytes | None:
    last, rest = size - 1, list(path)
    while last > 0:
        if index % 2 == 1:
            node = sha256(b"\x01", rest.pop(0), node)
        elif index < last:
            node = sha256(b"\x01", node, rest.pop(0))
        index, last = index // 2, last // 2
    return None if rest else node


def verify(record: bytes | None, key: Ed25519PublicKey) -> Decision | None:
    """The decision in an Avro record, or None unless it is whole and `key` signed it."""
    if not record:
        return None
    try:
        body = record[10:] if record.startswith(b"\xc3\x01") else record[5:]
        decision: Any = fastavro.schemaless_reader(io.BytesIO(body), DECISION, None)
        receipt, action = decision["receipt"], decision["action"]
        action_hash = sha256(receipt["action_salt"], encode_action(action) if action else b"")
        facts_hash = sha256(receipt["facts_salt"], encode_facts(decision))
        leaf = sha256(b"\x00", encode_verdict(decision), encode_rules(decision["reasons"]), action_hash, facts_hash)
        root = climb(leaf, receipt["index"], receipt["size"], receipt["path"])
        numbers = struct.pack(">qqq", decision["partition"], receipt["first_sequence"], receipt["size"])
        head = b"interlock batch v1\n" + numbers + receipt["previous_root"] + receipt["root"]
        key.verify(receipt["signature"], head)
    except (InvalidSignature, EOFError, IndexError, TypeError, ValueError, OverflowError, MemoryError):
        return None
    sound = decision["version"] == 1 and 0 <= receipt["index"] < receipt["size"] and root == receipt["root"]
    return decision if sound else None


def may_run(decision: Decision) -> bool:
    """Whether a verified decision allows its action now. Running it only once is the caller's job."""
    allows = decision["outcome"] in ("allow", "allow_with_warning") and not decision["duplicate"]
    return bool(allows and decision["action"] and time.time() * 1000 < decision["expires"])
