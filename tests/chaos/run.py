"""Presses on shared caps through seeded faults, then has the checker judge the run. scripts/chaos sets it up."""

import argparse
import os
import random
import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tests/scenario"), str(ROOT / "examples/python")]

from checker import Checker  # noqa: E402
from cluster import Cluster  # noqa: E402
from faults import FAULTS, LONG_RUN, SHORT_RUN  # noqa: E402
from traffic import PARTITIONS, Agents, Caps, People  # noqa: E402

from harness import Interlock, Kafka, RedisServer, Topics  # noqa: E402

PATIENCE_S = 120
SLICES = 20  # in which a fault's share of the actions is published
SLICE_S = 0.1


def inject(cluster: Cluster, agents: Agents, name: str, chance: random.Random, share: int) -> None:
    """The fault starts while actions flow. If it outlasts its share of them, a trickle goes on."""
    with ThreadPoolExecutor(1) as pool:
        start, running = chance.randrange(2, SLICES // 2), None
        for step in range(sys.maxsize):
            agents.publish(-(-share // SLICES) if step < SLICES else 5)
            running = pool.submit(FAULTS[name], cluster, chance) if step == start else running
            if running and running.done() and step >= SLICES:
                running.result()
                return
            time.sleep(SLICE_S)


def drive(cluster: Cluster, args: argparse.Namespace, chance: random.Random) -> bool:
    """False when the nodes stop making progress."""
    agents = Agents(cluster.topics, args.seed)
    people = People(cluster.topics, cluster.keys["approver"], cluster.keys["executor"], args.seed)
    people.start()
    started, share = time.monotonic(), args.actions // len(args.faults)
    agents.publish(100)
    agents.producer.flush()
    alive = cluster.catch_up(0, PATIENCE_S)
    for number, name in enumerate(args.faults, 1):
        if not alive:
            break
        print(f"{time.monotonic() - started:5.0f} s  fault {number}: {name}", file=sys.stderr, flush=True)
        inject(cluster, agents, name, chance, share)
        # One fault in four falls on nodes that have not yet recovered from the last.
        alive = chance.random() < 0.25 or cluster.catch_up(share // 4, PATIENCE_S)
    agents.publish(max(args.actions - len(agents.sent), 100))
    agents.producer.flush()
    alive = alive and cluster.catch_up(0, PATIENCE_S)
    people.leave()
    return alive and cluster.catch_up(0, PATIENCE_S)


def run(args: argparse.Namespace, folder: Path, cleanup: ExitStack) -> Checker:
    chance = random.Random(args.seed)
    chance.shuffle(args.faults)
    if (shared := os.environ.get("TEST_KAFKA")) and "restart_broker" not in args.faults:
        kafka = Kafka(Path(shared))
    else:
        kafka = Kafka.up(folder / "kafka")
        cleanup.callback(kafka.control, "down")
    topics, redis, interlock = Topics(kafka).create(PARTITIONS), RedisServer(folder / "redis"), Interlock(folder)
    cleanup.callback(kafka.delete_topics, topics.prefix)
    cleanup.callback(redis.kill)
    cleanup.callback(interlock.kill_all)
    interlock.env["FAULT_WITHOUT"] = args.without
    caps = Caps.for_run(args.actions)
    cluster = Cluster(interlock, topics, redis, caps, args.nodes)
    cleanup.callback(cluster.stopping.set)
    finished = drive(cluster, args, chance)
    cluster.stop()

    public_key = Path(f"{cluster.keys['signer']}.pub")
    checker = Checker(topics, redis, public_key, caps)
    checker.require(finished, "progress", f"the backlog stood for {PATIENCE_S} s")
    checker.require(not cluster.failures, "no node gives up", cluster.failures[:1])
    checker.run()
    audit = interlock.run("audit", "verify", "--key", public_key, status=None)
    checker.require(audit.status == 0, "audit verify agrees", audit.stdout + audit.stderr)
    checker.counts.update(faults=len(args.faults), rebuilds=cluster.logged("rebuilt the ledger from [1-9]"))
    return checker


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/chaos")
    parser.add_argument("--short", action="store_true")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--actions", type=int)
    parser.add_argument("--nodes", type=int)
    parser.add_argument("--fault", dest="faults", action="append", choices=FAULTS)
    parser.add_argument("--without", default="")
    args = parser.parse_args()
    args.faults = args.faults or list(SHORT_RUN if args.short else LONG_RUN)
    args.actions = args.actions or (400 * len(args.faults) + 400 if args.short else 200_000)
    args.nodes = args.nodes or (2 if args.short else 3)
    started, folder = time.monotonic(), Path(tempfile.mkdtemp(prefix="interlock-chaos-"))
    with ExitStack() as cleanup:
        checker = run(args, folder, cleanup)
    print(f"seed {args.seed}, {args.nodes} nodes, {time.monotonic() - started:.0f} s")
    for name, count in sorted(checker.counts.items()):
        print(f"{count:10,}  {name}")
    for promise, details in checker.breaches.items():
        print(f"BREACH of '{promise}', {len(details)} times; first: {details[0]}")
    if checker.breaches:
        print(f"The logs are in {folder}")
        return 1
    shutil.rmtree(folder)
    print("Every promise held.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
