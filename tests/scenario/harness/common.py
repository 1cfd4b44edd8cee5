"""Paths, ports and waiting."""

import secrets
import socket
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parents[3]
# Only a failing test waits this long, so it can be generous to a loaded machine.
TIMEOUT_S = 120.0

T = TypeVar("T")


def wait_for(condition: Callable[[], T | None], what: str = "a condition", timeout: float = TIMEOUT_S) -> T:
    """Poll until `condition` gives a true value, and return that."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {timeout:.0f} s for {what}"
        time.sleep(pause)
        pause = min(pause * 1.5, 0.1)
    return value


def free_port() -> int:
    """A loopback port below the range of outgoing connections, so that it stays free until it is used."""
    while True:
        port = 10000 + secrets.randbelow(22000)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port
