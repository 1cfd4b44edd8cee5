"""The rate of `audit verify`, beside one Ed25519 verification for each decision.

    python3 tests/bench/audit_verify.py [--actions N] [--runs N] [--check]

The log comes from `interlock dev`. The other side is libsodium's verification of a 107-byte message, with no decoding
or hashing. Times are CPU time, and the medians of interleaved runs.
"""

import argparse
import ctypes
import ctypes.util
import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = 5
SIGNATURES = 5000


def ed25519_us() -> float:
    sodium = ctypes.CDLL(ctypes.util.find_library("sodium"))
    sodium.sodium_init()
    public, secret, signature = (ctypes.create_string_buffer(size) for size in (32, 64, 64))
    message, length = bytes(107), ctypes.c_ulonglong(107)
    sodium.crypto_sign_keypair(public, secret)
    sodium.crypto_sign_detached(signature, None, message, length, secret)
    start = time.process_time()
    for _ in range(SIGNATURES):
        assert sodium.crypto_sign_verify_detached(signature, message, length, public) == 0
    return (time.process_time() - start) / SIGNATURES * 1e6


def run(output: Path, *command: object) -> float:
    """Returns the CPU seconds that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with output.open("wb") as sink:
        subprocess.run([str(word) for word in command], stdout=sink, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_actions(path: Path, count: int) -> None:
    chance = random.Random(1)
    with path.open("w") as out:
        for number in range(count):
            args = {"amount": chance.randrange(1, 30000) / 100, "recipient": "GB29NWBK60161331926819"}
            agent = f"agent-{chance.randrange(max(1000, count // 8))}"
            print(json.dumps({"id": f"a{number}", "agent": agent, "tool": "send_money", "args": args}), file=out)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bin", default=ROOT / "build/interlock")
    parser.add_argument("--actions", type=int, default=100_000)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--check", action="store_true", help="exit 1 when a ratio is under the target")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, binary = Path(name), options.bin
        key, out, actions = folder / "key", folder / "out", folder / "actions.jsonl"
        logs = {"JSON Lines": folder / "log.jsonl", "Avro container": folder / "log.avro"}
        write_actions(actions, options.actions)
        run(out, binary, "keygen", key)
        run(logs["JSON Lines"], binary, "dev", "-p", ROOT / "examples/audit/policy.yaml", "--key", key, actions)
        run(logs["Avro container"], binary, "audit", "export", "--format", "avro", logs["JSON Lines"])
        times: dict[str, list[float]] = {form: [] for form in ("Ed25519", *logs)}
        for _ in range(options.runs):
            times["Ed25519"].append(ed25519_us())
            for form, log in logs.items():
                seconds = run(out, binary, "audit", "verify", "--key", f"{key}.pub", log)
                times[form].append(seconds / options.actions * 1e6)
        batch = options.actions / json.loads(out.read_text())["batches"]
    floor = statistics.median(times.pop("Ed25519"))
    print(f"one Ed25519 verification: {floor:.1f} µs; mean batch: {batch:.0f} decisions")
    ratios = {form: floor / statistics.median(runs) for form, runs in times.items()}
    for form, ratio in ratios.items():
        print(f"audit verify, {form}: {floor / ratio:.1f} µs a decision, {ratio:.1f} times (target {TARGET})")
    return int(options.check and min(ratios.values()) < TARGET)


if __name__ == "__main__":
    sys.exit(main())
