"""How long a large policy takes to load, and whether a large registry slows a decision.

Times are the best of several runs, in CPU seconds of the whole process.
Run it from the root of a checkout: python3 tests/bench/large_policy.py
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
from pathlib import Path

VOCABULARY = """\
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {type: decimal, arg: amount}
      recipient: {type: account, arg: recipient}
      memo: {type: string, arg: memo}
registries:
  approved payees: {file: payees.txt}
totals:
  daily total: {sum: transfer amount, per: agent, window: day}
rules: |
  The recipient must be in the approved payees.
"""
RULES = (
    'If the transfer amount exceeds {n} and the memo contains "code {n}", then the transfer is not permitted.',
    'If the daily total plus the transfer amount exceeds ${n}000 and the memo is "m{n}", block the transfer.',
    'Transfers between {n} and {n}.5 require human approval unless the memo starts with "ok {n}".',
)


def account(number: int) -> str:
    return f"0x{number * 0x9E3779B97F4A7C15F39CC0605CEDC835 % (1 << 160):040X}"


def write_policy(folder: Path, rules: int, entries: int) -> Path:
    (folder / "payees.txt").write_text("".join(account(number) + "\n" for number in range(entries)))
    lines = "".join(f"  {RULES[n % len(RULES)].format(n=1000 + n)}\n" for n in range(rules - 1))
    (folder / "policy.yaml").write_text(VOCABULARY + lines)
    return folder / "policy.yaml"


def write_actions(folder: Path, count: int, entries: int) -> Path:
    choose = random.Random(1)
    with (folder / "actions.jsonl").open("w") as file:
        for _ in range(count):
            args = {"amount": 1, "recipient": account(choose.randrange(entries)), "memo": "rent"}
            action = {"agent": "a", "time": "2026-01-05T10:00:00Z", "tool": "send_money", "args": args}
            file.write(json.dumps(action) + "\n")
    return folder / "actions.jsonl"


def measure(binary: str, policy: Path, actions: Path, runs: int) -> tuple[float, float]:
    """CPU seconds and peak MiB of a replay."""
    results = []
    for _ in range(runs):
        command = [binary, "replay", "--json", "-p", str(policy), str(actions)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{' '.join(command)} failed")
        results.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(results)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default="build/interlock")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--actions", type=int, default=300_000)
    options = parser.parse_args()
    print(f"{'rules':>6} {'entries':>10} {'start and load':>15} {'a decision':>12} {'memory once loaded':>19}")
    for rules, entries in ((1, 10), (1500, 10), (1, 1_000_000)):
        count = options.actions // (30 if rules > 1 else 1)
        with tempfile.TemporaryDirectory() as name:
            policy = write_policy(Path(name), rules, entries)
            load, memory = measure(options.bin, policy, write_actions(Path(name), 0, entries), options.runs)
            whole, _ = measure(options.bin, policy, write_actions(Path(name), count, entries), options.runs)
        each = (whole - load) / count * 1e6
        print(f"{rules:>6,} {entries:>10,} {load * 1e3:>12.0f} ms {each:>9.1f} µs {memory:>15.0f} MiB")


if __name__ == "__main__":
    main()
