"""Throughput behind a slow remote verifier, beside the most that its delay and the cap on calls allow.

The remote is `interlock verifier` behind a proxy that holds each reply, with one call to a request as a cloud service
has. Each workload's verdicts are compared with those of a run that has one call in flight and no delay.
Run it from the root of a checkout: python3 tests/bench/slow_remote.py
"""

import argparse
import asyncio
import json
import random
import re
import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

TARGET = 0.9
POLICY = """\
policy: bench
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {{type: decimal, arg: amount}}
totals:
  daily total: {{sum: transfer amount, per: agent, window: day}}
rules: |
  1. If the transfer amount exceeds 250, then the transfer is not permitted.
  2. If the daily total plus the transfer amount exceeds {cap}, then the transfer is not permitted.
"""


class Proxy:
    def __init__(self, port: int, delay: float) -> None:
        self.port = port
        self.delay = delay
        self.calls = self.in_flight = self.most_in_flight = 0
        self.turn = asyncio.Lock()

    async def start(self) -> str:
        self.replies, self.requests = await asyncio.open_connection("127.0.0.1", self.port)
        self.server = await asyncio.start_server(self.serve, "127.0.0.1", 0, backlog=4096)
        return f"http://127.0.0.1:{self.server.sockets[0].getsockname()[1]}"

    @staticmethod
    async def read_message(reader: asyncio.StreamReader) -> bytes:
        head = await reader.readuntil(b"\r\n\r\n")
        return head + await reader.readexactly(int(re.findall(rb"(?i)content-length: (\d+)", head)[0]))

    async def forward(self, request: bytes) -> bytes:
        async with self.turn:
            self.requests.write(request)
            return await self.read_message(self.replies)

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            while request := await self.read_message(reader):
                self.calls += 1
                self.in_flight += 1
                self.most_in_flight = max(self.most_in_flight, self.in_flight)
                reply, _ = await asyncio.gather(self.forward(request), asyncio.sleep(self.delay))
                self.in_flight -= 1
                writer.write(reply)
        except (asyncio.IncompleteReadError, ConnectionError, asyncio.CancelledError):
            writer.close()


def write_actions(path: Path, count: int, agents: int) -> None:
    chance = random.Random(1)
    with path.open("w") as file:
        for index in range(count):
            args = {"amount": f"{chance.uniform(1, 300):.2f}", "memo": index}  # no two calls are alike
            action = {"id": str(index), "agent": f"agent-{chance.randrange(agents)}", "time": "2026-01-05T10:00:00Z"}
            print(json.dumps({**action, "tool": "send_money", "args": args}), file=file)


async def replay(binary: str, folder: Path, url: str, in_flight: int) -> list[Any]:
    flags = ["--remote", url, "--remote-batch", "1", "--remote-in-flight", str(in_flight), "--log-level", "warning"]
    command = [binary, "replay", "-p", str(folder / "policy.yaml"), *flags, str(folder / "actions.jsonl")]
    process = await asyncio.create_subprocess_exec(*command, stdout=asyncio.subprocess.PIPE)
    output, _ = await process.communicate()
    assert process.returncode == 0
    decisions = map(json.loads, output.splitlines())
    return [(d["action_id"], d["result"], d["remote"]["result"], d["reasons"], d["facts"]) for d in decisions]


async def measure(options: argparse.Namespace, folder: Path, agents: int) -> bool:
    count = options.in_flight * options.waves
    # The cap bites about two thirds of the way through each agent's actions.
    (folder / "policy.yaml").write_text(POLICY.format(cap=70 * count // agents))
    write_actions(folder / "actions.jsonl", count, agents)
    command = [options.binary, "verifier", "-p", folder / "policy.yaml", "--listen", "127.0.0.1:0"]
    verifier = await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE)
    try:
        assert verifier.stderr
        await verifier.stderr.readuntil(b"the verifier is at http://127.0.0.1:")
        port = int((await verifier.stderr.readline()).split()[0])
        expected = await replay(options.binary, folder, f"http://127.0.0.1:{port}", 1)
        proxy = Proxy(port, options.delay)
        url = await proxy.start()
        start = time.monotonic()
        verdicts = await replay(options.binary, folder, url, options.in_flight)
        rate = count / (time.monotonic() - start)
        proxy.server.close()
    finally:
        verifier.terminate()
        await verifier.wait()
    share = rate / (options.in_flight / options.delay)
    same = verdicts == expected and len(verdicts) == count
    allowed = sum(verdict[1] == "SAT" for verdict in verdicts)
    print(
        f"{agents:>6} {count:>8} {allowed:>8} {proxy.calls:>6} {proxy.most_in_flight:>10} {rate:>10.1f} {share:>9.1%}"
        f"  {'same' if same else 'DIFFERENT'}"
    )
    return same and share >= TARGET and proxy.most_in_flight <= options.in_flight


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="build/interlock")
    parser.add_argument("--delay", type=float, default=7.0, help="seconds that each call takes")
    parser.add_argument("--in-flight", type=int, default=1000)
    parser.add_argument("--waves", type=int, default=5, help="actions, as a multiple of the calls in flight")
    options = parser.parse_args()
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    print("agents  actions  allowed  calls  in flight  actions/s  of ideal  verdicts")
    with tempfile.TemporaryDirectory() as folder:
        met = [asyncio.run(measure(options, Path(folder), agents)) for agents in (500, 1)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
