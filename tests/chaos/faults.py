"""The faults. Each does its damage and undoes it, while actions keep coming."""

import random
import signal
import time
from collections.abc import Callable
from functools import partial

from cluster import Cluster

from harness import Process, wait_for

# Every step between the commit to Redis and the one to Kafka.
STEPS = [
    "before_redis_commit",
    "after_redis_commit",
    "before_transaction",
    "after_produce",
    "before_confirm",
    "before_kafka_commit",
    "after_kafka_commit",
]

Fault = Callable[[Cluster, random.Random], None]


def kill_node(cluster: Cluster, chance: random.Random) -> None:
    cluster.replace_node(chance.randrange(len(cluster.nodes)))


def pause(process: Process, seconds: float, meanwhile: Callable[[], object] = lambda: None) -> None:
    process.signal(signal.SIGSTOP)
    meanwhile()
    time.sleep(seconds)
    process.signal(signal.SIGCONT)


def pause_node(cluster: Cluster, chance: random.Random) -> None:
    """For less than its session, for more, or for more than its transaction too."""
    pause(chance.choice(cluster.nodes), chance.choice([1, 4, 8]))


def crash_at(step: str, cluster: Cluster, chance: random.Random) -> None:
    node = cluster.replace_node(chance.randrange(len(cluster.nodes)), FAULT_CRASH=f"{step}:{chance.randint(1, 3)}")
    wait_for(lambda: not node.running(), f"a crash at {step}")


def is_stopped(process: Process) -> bool:
    with open(f"/proc/{process.pid}/stat") as stat:
        return stat.read().rpartition(")")[2].split()[0] == "T"


def flush_under_an_open_batch(cluster: Cluster, chance: random.Random) -> None:
    """Redis forgets a batch that a paused node has settled and not yet committed to Kafka."""
    step = chance.choice(STEPS[1:-1])
    node = cluster.replace_node(chance.randrange(len(cluster.nodes)), FAULT_PAUSE=f"{step}:2")
    wait_for(lambda: not node.running() or is_stopped(node), f"a pause at {step}")
    pause(node, chance.choice([1, 4]), cluster.redis.client.flushall)


def flush_redis(cluster: Cluster, _: random.Random) -> None:
    cluster.redis.client.flushall()


def restart_redis(cluster: Cluster, chance: random.Random) -> None:
    """It loses nothing."""
    cluster.redis.client.shutdown(save=True)
    cluster.redis.popen.wait()
    time.sleep(chance.uniform(0, 2))
    cluster.redis.restart()


def roll_back_redis(cluster: Cluster, chance: random.Random) -> None:
    cluster.redis.client.save()
    time.sleep(chance.uniform(0.5, 2))
    cluster.redis.restart()


def pause_redis(cluster: Cluster, _: random.Random) -> None:
    """For longer than the nodes wait, so that a script which timed out then runs."""
    cluster.redis.popen.send_signal(signal.SIGSTOP)
    time.sleep(3)
    cluster.redis.popen.send_signal(signal.SIGCONT)


def restart_broker(cluster: Cluster, chance: random.Random) -> None:
    cluster.topics.kafka.control(chance.choice(["kill", "stop"]))
    cluster.topics.kafka.control("start")


def slow_remote(cluster: Cluster, chance: random.Random) -> None:
    pause(cluster.verifier, chance.uniform(1, 4))


def remote_down(cluster: Cluster, chance: random.Random) -> None:
    cluster.verifier.kill()
    time.sleep(chance.uniform(0.5, 2))
    cluster.verifier = cluster.start_verifier()


CRASHES: dict[str, Fault] = {f"crash_{step}": partial(crash_at, step) for step in STEPS}
# With how often a long run has each.
OTHERS: dict[Fault, int] = {
    kill_node: 9,
    pause_node: 8,
    flush_under_an_open_batch: 5,
    flush_redis: 4,
    restart_redis: 4,
    roll_back_redis: 5,
    pause_redis: 3,
    restart_broker: 3,
    slow_remote: 4,
    remote_down: 4,
}
FAULTS = CRASHES | {fault.__name__: fault for fault in OTHERS}
LONG_RUN = [*CRASHES, *(fault.__name__ for fault, times in OTHERS.items() for _ in range(times))]
SHORT_RUN = [*CRASHES, "roll_back_redis", "flush_redis", "remote_down"]
