"""What scenario tests are written with: the real binary, Apache Kafka and Redis. conftest.py has the fixtures."""

from harness.common import ROOT, free_port, wait_for
from harness.kafka import Kafka, Topics, decode_decision
from harness.process import BINARY, Interlock, Process, Result, command_names
from harness.redis_server import RedisServer

__all__ = [
    "BINARY",
    "ROOT",
    "Interlock",
    "Kafka",
    "Process",
    "RedisServer",
    "Result",
    "Topics",
    "command_names",
    "decode_decision",
    "free_port",
    "wait_for",
]
