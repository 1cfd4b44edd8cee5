"""Measures Interlock beside its peers and prints each ratio with its target. scripts/bench sets it up."""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "scenario"))

from suite import live, offline
from suite.results import Row, chart, table
from suite.stage import Stage

from harness import Kafka

OFFLINE: dict[str, Callable[[Path, Path, int], list[Row]]] = {
    "peers": offline.beside_peers,
    "streams": lambda folder, _, runs: offline.other_streams(folder, runs),
    "scaling": lambda folder, _, runs: offline.scaling(folder, runs),
}
LIVE: dict[str, Callable[[Stage, int], list[Row]]] = {
    "throughput": live.throughput,
    "latency": live.latency,
    "remote": live.with_remote,
    "audit": live.audit,
    "memory": live.memory,
    "live-streams": live.other_streams,
}


def measure(parts: list[str], folder: Path, peers: Path, runs: int) -> list[Row]:
    rows = [row for name, part in OFFLINE.items() if name in parts for row in part(folder, peers, runs)]
    if not LIVE.keys() & parts:
        return rows
    kafka = Kafka.up(folder / "kafka", "--load")
    try:
        stage = Stage(kafka, folder, peers)
        return rows + [row for name, part in LIVE.items() if name in parts for row in part(stage, runs)]
    finally:
        kafka.control("down")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--chart", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    if unknown := set(args.parts) - OFFLINE.keys() - LIVE.keys():
        parser.error(f"no such part: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        rows = measure(args.parts or [*OFFLINE, *LIVE], Path(folder), Path(os.environ["BENCH_PEERS"]), args.runs)
    print(table(rows))
    if args.chart:
        args.chart.write_text(chart(rows))
    return int(args.check and any(row.missed for row in rows))


if __name__ == "__main__":
    sys.exit(main())
