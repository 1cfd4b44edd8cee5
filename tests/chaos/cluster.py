"""The nodes and the verifier of a run. Whatever ends is started again, as a service manager would."""

import re
import signal
import threading
import time
from pathlib import Path

from confluent_kafka import Consumer, KafkaException, TopicPartition
from traffic import PARTITIONS, Caps

from harness import Interlock, Process, RedisServer, Topics, free_port

READY = "is ready, with partitions"
SETTINGS = {
    "INTERLOCK_WORKERS": "1",
    "INTERLOCK_SESSION_TIMEOUT": "2s",
    "INTERLOCK_TRANSACTION_TIMEOUT": "6s",
    "INTERLOCK_REDIS_TIMEOUT": "2s",
    "INTERLOCK_REMOTE_BREAKER_PAUSE": "300ms",
    "INTERLOCK_BATCH_SIZE": "100",
}


class Cluster:
    def __init__(self, interlock: Interlock, topics: Topics, redis: RedisServer, caps: Caps, size: int) -> None:
        self.interlock, self.topics, self.redis = interlock, topics, redis
        self.policy = interlock.write("policy.yaml", caps.policy())
        self.keys: dict[str, Path] = {name: interlock.folder / name for name in ("signer", "approver", "executor")}
        for path in self.keys.values():
            interlock.run("keygen", path)
        interlock.env.update({**topics.env, **SETTINGS, "INTERLOCK_REDIS": redis.address})
        self.address = f"127.0.0.1:{free_port()}"
        self.verifier = self.start_verifier()
        self.lock = threading.Lock()
        self.nodes = [self.start_node(number) for number in range(size)]
        self.failures: list[str] = []
        self.watcher = Consumer({**topics.kafka.config, "group.id": f"{topics.decisions}.serve"})
        self.stopping = threading.Event()
        self.supervisor = threading.Thread(target=self.supervise, daemon=True)
        self.supervisor.start()

    def start_verifier(self) -> Process:
        verifier = self.interlock.start("verifier", "-p", self.policy, "--listen", self.address, "--solvers", "1")
        verifier.wait_for_log("is at")
        return verifier

    def start_node(self, number: int, **env: str) -> Process:
        keys = ["--key", self.keys["signer"]]
        keys += ["--approver-key", f"{self.keys['approver']}.pub", "--executor-key", f"{self.keys['executor']}.pub"]
        remote = ["--remote", f"http://{self.address}"]
        return self.interlock.start(
            "serve", "-p", self.policy, "--node", f"n{number}", "--trust-agents", *keys, *remote, env=env
        )

    def replace_node(self, number: int, **env: str) -> Process:
        with self.lock:
            self.nodes[number].kill()
            self.nodes[number] = node = self.start_node(number, **env)
        return node

    def supervise(self) -> None:
        """A node may be killed, or find Kafka or Redis away as it starts. Any other end is a failure."""
        while not self.stopping.wait(0.2):
            with self.lock:
                for number, node in enumerate(self.nodes):
                    if node.running():
                        continue
                    status = node.popen.returncode
                    if status != -signal.SIGKILL and (status != 2 or READY in node.log()):
                        self.failures.append(f"status {status}: {node.log()[-400:]}")
                    self.nodes[number] = self.start_node(number)

    def backlog(self) -> int | None:
        """Records whose decisions are not committed; None while Kafka cannot say."""
        places = [TopicPartition(self.topics.actions, partition) for partition in range(PARTITIONS)]
        try:
            done = sum(max(place.offset, 0) for place in self.watcher.committed(places, 2))
            return sum(self.watcher.get_watermark_offsets(place, 2)[1] for place in places) - done
        except (KafkaException, TypeError):
            return None

    def catch_up(self, most: int, patience_s: float) -> bool:
        deadline = time.monotonic() + patience_s
        while (backlog := self.backlog()) is None or backlog > most:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.1)
        return True

    def logged(self, pattern: str) -> int:
        return sum(len(re.findall(pattern, process.log())) for process in self.interlock.processes)

    def stop(self) -> None:
        self.stopping.set()
        self.supervisor.join()
        self.watcher.close()
        for process in [*self.nodes, self.verifier]:
            process.stop(status=None)
