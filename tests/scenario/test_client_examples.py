"""The Python and TypeScript examples, on their own Kafka clients."""

import subprocess
import sys

import pytest

from harness import ROOT, Interlock, RedisServer, Topics, decode_decision, wait_for
from loop import Loop, payment

TYPESCRIPT = ROOT / "examples/typescript"


def python(name: str) -> list[object]:
    return [sys.executable, ROOT / f"examples/python/{name}.py"]


def typescript(name: str) -> list[object]:
    program = TYPESCRIPT / f"dist/{name}.js"
    if not (TYPESCRIPT / "node_modules").exists():
        subprocess.run(["npm", "ci", "--no-audit", "--no-fund"], cwd=TYPESCRIPT, check=True)
    if not program.exists() or any(path.stat().st_mtime > program.stat().st_mtime for path in TYPESCRIPT.glob("*.ts")):
        subprocess.run(["npm", "run", "build"], cwd=TYPESCRIPT, check=True)
    return ["node", program]


@pytest.mark.slow
@pytest.mark.parametrize("language", [python, typescript])
def test_the_agent_replans_and_the_executor_runs_only_what_is_proven(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, language
) -> None:
    loop = Loop(interlock, topics)
    loop.serve()
    agent = interlock.spawn(*language("agent"), "signer.key.pub", "stamp.keys", "acme", "400").wait()
    advice, done = agent.stdout.splitlines()
    assert "at most 250" in advice
    assert (agent.status, done) == (0, "sent 250 to acme")

    # One batch of several decisions, so that the paths to the root are not empty.
    batch = [payment("é", 1), payment("é", 1), payment("held", 2, "stranger"), payment("big", 999), payment("b", 3)]
    decisions = loop.submit(*batch)
    real = [message.value() for message in topics.kafka.read(topics.decisions)]
    altered = [value.replace(b"billing", b"intrude") for value in real]
    topics.kafka.produce(topics.decisions, [*altered, *real, b"", b"junk"], partition=decisions[0]["partition"])
    loop.submit(payment("last", 4, "globex"))

    executor = interlock.spawn(*language("executor"), "signer.key.pub", "gate.key", "claims")

    def reported() -> list[str]:
        found = (decode_decision(m.value()) for m in topics.kafka.read(topics.decisions) if len(m.value()) > 4)
        return [decision["action"]["report"]["status"] for decision in found if decision["result"] == "RECORDED"]

    wait_for(lambda: not executor.running() or len(reported()) >= 4, "the reports")
    assert executor.stdout().splitlines() == [
        "sent 250 to acme",
        "sent 1 to acme",
        "sent 3 to acme",
        "sent 4 to globex",
    ]
    assert reported() == ["executed"] * 4
