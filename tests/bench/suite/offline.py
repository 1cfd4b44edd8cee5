"""`replay` beside Cedar and OPA, and beside itself on other streams."""

import json
import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from harness import BINARY
from suite.results import Row, medians, say
from suite.workload import DAY_ACTIONS, Workload, require_agreement

ONE_CORE = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))]
OUR_ACTIONS = 200_000
RUN_S = 1.5
PEER_ROUNDS = 5  # times the usual runs: these are short, and a slow spell of the machine can take in two of three

Command = list[str | Path]


@dataclass
class Usage:
    seconds: float
    peak_mib: float


def run(command: Command) -> Usage:
    """On one core, with the output thrown away."""
    started = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "--format", "%M", *ONE_CORE, *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=True,
    )
    return Usage(time.perf_counter() - started, int(done.stderr.split()[-1]) / 1024)


def verdicts_of(command: Command) -> list[bool]:
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return [json.loads(line)["outcome"] == "allow" for line in output.splitlines()]


def rate_of(command: Command, workload: Workload, path: Path, count: int) -> Callable[[], float]:
    """What a run takes with no actions, which is starting and reading the policy, is taken off."""
    workload.write_actions(path, count)
    return lambda: count / (run([*command, path]).seconds - run([*command, os.devnull]).seconds)


def replay_command(workload: Workload, folder: Path) -> Command:
    folder.mkdir(exist_ok=True)
    return [BINARY, "replay", "-p", workload.write_interlock(folder)]


def beside_peers(folder: Path, peers: Path, runs: int) -> list[Row]:
    rows = []
    for rules in (10, 100, 1000):
        say(f"replay, {rules} rules")
        workload = Workload(rules)
        commands: dict[str, Command] = {
            "interlock": replay_command(workload, folder),
            "cedar": [peers / "cedar-peer", *workload.write_cedar(folder)],
            "opa": [peers / "opa-peer", *workload.write_rego(folder)],
        }
        day = workload.write_actions(folder / "day.jsonl", DAY_ACTIONS)
        verdicts, contestants = {}, {}
        for name, command in commands.items():
            started = time.perf_counter()
            verdicts[name] = verdicts_of([*command, day])
            days = RUN_S / (time.perf_counter() - started)
            count = OUR_ACTIONS if name == "interlock" else round(DAY_ACTIONS * (round(days) or days))
            contestants[name] = rate_of(command, workload, folder / f"{name}.jsonl", count)
        require_agreement(verdicts)
        rates = medians(PEER_ROUNDS * runs, contestants)
        what = f"`replay`, {rules:,} rules"
        rows.append(Row(what, "Cedar", rates["interlock"], rates["cedar"], at_least=4))
        rows.append(Row(what, "OPA", rates["interlock"], rates["opa"], at_least=10))
    return sorted(rows, key=lambda row: row.beside)


def other_streams(folder: Path, runs: int) -> list[Row]:
    say("replay, other streams")
    streams = {
        "tool calls": (Workload(), OUR_ACTIONS),
        "text actions": (replace(Workload(), form="text"), 20_000),
        "an unknown fact in each": (replace(Workload(), form="unknown"), 20_000),
    }
    contestants = {
        name: rate_of(replay_command(workload, folder), workload, folder / f"{workload.form}.jsonl", count)
        for name, (workload, count) in streams.items()
    }
    rates = medians(runs, contestants)
    return [Row(f"`replay`, {name}", "tool calls", rates[name], rates["tool calls"]) for name in list(streams)[1:]]


def scaling(folder: Path, runs: int) -> list[Row]:
    """The worst case for memory: every action falls on one day, so no id expires."""
    say("replay, 130,000 and 1,300,000 actions")
    workload = Workload(daily_cap=10**9)
    command = replay_command(workload, folder)
    paths = {
        str(count): workload.write_actions(folder / f"{count}.jsonl", count, False) for count in (130_000, 1_300_000)
    }
    peaks = []

    def seconds(path: Path) -> float:
        usage = run([*command, path])
        peaks.append(usage.peak_mib)
        return usage.seconds

    short, long = medians(runs, {name: (lambda path=path: seconds(path)) for name, path in paths.items()}).values()
    return [
        Row("`replay`, 1,300,000 actions", "a tenth of them", long, short, "s", at_most=12),
        Row("memory of that `replay`", "the limit", max(peaks), 256, "MiB", at_most=1),
    ]
