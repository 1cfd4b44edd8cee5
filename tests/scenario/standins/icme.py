"""ICME PreFlight's checkIt."""

import json
from typing import Any

from standins.server import Reply, Request

PROGRESS = 'data: {"step": "progress", "msg": "extracting"}\n\n'


def check_request(request: Request, key: str, policy_id: str) -> None:
    assert request.path == "/v1/checkIt"
    assert request.headers["x-api-key"] == key
    assert request.headers["user-agent"].startswith("interlock/")
    assert set(request.json) == {"policy_id", "action"}
    assert request.json["policy_id"] == policy_id
    assert len(request.json["action"]) <= 2000


def done(result: str = "SAT", **fields: Any) -> str:
    """The last event's JSON. A field given as `...` is left out."""
    event = {
        "step": "done",
        "check_id": "check-1",
        "result": result,
        "detail": "as the policy has it",
        "z3_result": result,
        "ar_result": result,
        "llm_result": result,
        "extracted": {},
        "verification_time_ms": 7000,
        "proof_id": "proof-1",
        **fields,
    }
    return json.dumps({name: value for name, value in event.items() if value is not ...})


def stream(text: str, chunk_bytes: int = 4096, reset: bool = False) -> Reply:
    return Reply(text, headers={"Content-Type": "text/event-stream"}, chunk_bytes=chunk_bytes, reset=reset)


def reply(event: str) -> Reply:
    return stream(f"{PROGRESS}data: {event}\n\n")
