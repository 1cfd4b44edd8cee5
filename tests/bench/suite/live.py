"""`serve` beside a bare copy and the obvious build, and `audit verify` beside a signature for each decision."""

import statistics
import subprocess
from functools import partial
from pathlib import Path

from harness import BINARY
from suite import offline
from suite.results import Row, medians, say
from suite.stage import Stage, Stream
from suite.workload import Workload, require_agreement

ACTIONS = 300_000
REMOTE_ACTIONS = 60_000
PYTHON_ACTIONS = 2_000
MEMORY_ACTIONS = 1_500_000
AUDITED = 100_000
SIGNATURES = 10_000
WARMING_RUNS = 3  # until then the broker's JVM spends much of a core on compiling
BOTH_CORES = ("--workers", "2")


def pressing(count: int, agents: int = 1000, per: str = "agent") -> Workload:
    """A live stream falls on one day, so its cap is set to be reached when about four fifths have been decided."""
    return Workload(agents=agents, per=per, daily_cap=48 * count // (agents if per == "agent" else 1))


def check_contestants(stage: Stage, stream: Stream, remote: bool) -> None:
    actions = stream.workload.write_actions(stage.folder / "checked.jsonl", stream.count, timed=False)
    verdicts = {"replay": offline.verdicts_of([BINARY, "replay", "-p", stream.policy, actions])}
    require_agreement(verdicts | {name: stage.verdicts(name, stream, remote) for name in ("serve", "python")})


def throughput(stage: Stage, runs: int) -> list[Row]:
    say("serve, local check only")
    short, long = (stage.stream(pressing(count), count) for count in (PYTHON_ACTIONS, ACTIONS))
    check_contestants(stage, short, remote=False)
    with stage.running("serve", long, *BOTH_CORES) as run:
        stage.finish(run, long)
        stage.decision_bytes = round(statistics.mean(map(len, stage.read(run, ACTIONS))))
    for _ in range(WARMING_RUNS):
        stage.rate("copy", long)
        stage.rate("serve", long, *BOTH_CORES)
    say(f"  a decision has {stage.decision_bytes} bytes")
    contestants = {
        "serve": partial(stage.rate, "serve", long, *BOTH_CORES),
        "copy": partial(stage.rate, "copy", long),
        "python": partial(stage.rate, "python", short),
    }
    rates = medians(3 * runs, contestants)  # the copy is done in a second or two, so one stall can halve its rate
    return [
        Row("`serve`", "a bare copy", rates["serve"], rates["copy"], at_least=0.4),
        Row("`serve`", "the Python build", rates["serve"], rates["python"], at_least=15),
    ]


def latency(stage: Stage, runs: int) -> list[Row]:
    say("publish to committed decision")
    contestants = {name: partial(stage.p99_ms, name, pressing(20_000)) for name in ("serve", "copy")}
    for warm_up in contestants.values():  # small transactions take other paths through the broker
        warm_up()
    delays = medians(runs + 2, contestants)
    return [Row("p99 at 2,000 a second", "a bare copy", delays["serve"], delays["copy"], "ms", at_most=1.5)]


def with_remote(stage: Stage, runs: int) -> list[Row]:
    """Each run has a new Redis and verifier, and no two actions are the same, so the cache never answers."""
    say("serve, with interlock verifier")
    streams = {
        name: stage.stream(pressing(n), n) for name, n in (("serve", REMOTE_ACTIONS), ("python", PYTHON_ACTIONS))
    }
    check_contestants(stage, streams["python"], remote=True)
    rates = medians(runs, {name: partial(stage.rate, name, stream, remote=True) for name, stream in streams.items()})
    return [Row("`serve` with the verifier", "the Python build", rates["serve"], rates["python"], at_least=5)]


def audit(stage: Stage, runs: int) -> list[Row]:
    say("audit verify")
    stream, log = stage.stream(pressing(AUDITED), AUDITED), stage.folder / "log.avro"
    with stage.running("serve", stream) as run, log.open("wb") as output:
        stage.finish(run, stream)
        place = ["--brokers", stage.kafka.brokers, "--decisions-topic", run.topics.decisions, "--log-level", "error"]
        subprocess.run([BINARY, "audit", "export", "--format", "avro", *place], stdout=output, check=True)
    ours: offline.Command = [BINARY, "audit", "verify", "--key", Path(f"{stage.key}.pub"), log]
    each = [stage.peers / "verify-each", str(SIGNATURES), str(log.stat().st_size // AUDITED)]
    rates = medians(
        runs,
        {
            "audit verify": lambda: AUDITED / offline.run(ours).seconds,
            "ed25519": lambda: float(subprocess.run(each, capture_output=True, check=True).stdout),
        },
    )
    return [Row("`audit verify`", "an Ed25519 check each", rates["audit verify"], rates["ed25519"], at_least=5)]


def memory(stage: Stage, _: int) -> list[Row]:
    """One run of each, since a slow spell of the machine does not change a peak."""
    say("memory")
    streams = {str(count): stage.stream(pressing(count), count) for count in (MEMORY_ACTIONS // 10, MEMORY_ACTIONS)}
    redis_bytes = {}

    def peak_mib(stream: Stream) -> float:
        with stage.running("serve", stream) as run:
            empty = run.redis.client.info("memory")["used_memory"]
            stage.finish(run, stream)
            used = run.redis.client.info("memory")["used_memory"] - empty
            redis_bytes[stream.count] = used / stream.count, used / run.redis.client.dbsize()
            return run.peak_mib

    short, long = medians(1, {name: partial(peak_mib, stream) for name, stream in streams.items()}).values()
    return [
        Row("memory of `serve`", "a tenth of the stream", long, short, "MiB", at_most=1.1),
        Row("memory of `serve`", "the limit", long, 256, "MiB", at_most=1),
        Row("Redis, per action", "per allowed action", *redis_bytes[MEMORY_ACTIONS], "bytes"),
    ]


def other_streams(stage: Stage, runs: int) -> list[Row]:
    say("serve, other streams")
    count = ACTIONS // 3
    usual = stage.stream(pressing(count), count)
    fleet = stage.stream(pressing(count, per="fleet"), count)
    contestants = {
        "1 worker": partial(stage.rate, "serve", usual, "--workers", "1"),
        "2 workers": partial(stage.rate, "serve", usual, "--workers", "2"),
        "one hot agent": partial(stage.rate, "serve", stage.stream(pressing(count, agents=1), count), "--workers", "1"),
        "a fleet's cap": partial(stage.rate, "serve", fleet, "--workers", "1"),
        "a fleet's cap, 2 workers": partial(stage.rate, "serve", fleet, "--workers", "2"),
    }
    rates = medians(runs, contestants)
    return [
        Row(f"`serve`, {name}", "1 worker, 1,000 agents", rates[name], rates["1 worker"]) for name in list(rates)[1:]
    ]
