"""Runs a contestant on Apache Kafka and Redis, and measures it from outside."""

import itertools
import json
import multiprocessing
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from confluent_kafka import OFFSET_BEGINNING, Consumer, Producer, TopicPartition

from harness import BINARY, Kafka, RedisServer, Topics, decode_decision, free_port, wait_for
from suite.workload import Workload

PARTITIONS = 4
STEADY_RATE = 2000
WARMING_S, STEADY_S = 2, 6
LONGEST_RUN_S = 300


@dataclass
class Stream:
    """Actions that wait in a topic, and the files that say how to decide them."""

    topic: str
    count: int
    workload: Workload
    policy: Path
    terms: Path


@dataclass
class Run:
    """One contestant, with a Redis and a decisions topic of its own."""

    topics: Topics
    redis: RedisServer
    process: subprocess.Popen[bytes]

    @property
    def peak_mib(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024


class Stage:
    def __init__(self, kafka: Kafka, folder: Path, peers: Path) -> None:
        self.kafka, self.folder, self.peers = kafka, folder, peers
        self.key = folder / "key"
        self.decision_bytes = 0  # the mean of the last run of `serve`, which the copy then writes
        subprocess.run([BINARY, "keygen", self.key], check=True, capture_output=True)

    def stream(self, workload: Workload, count: int) -> Stream:
        topics = Topics(self.kafka)
        self.kafka.create_topic(topics.actions, PARTITIONS)
        config = {"linger.ms": 50, "queue.buffering.max.messages": 0, "enable.idempotence": True}
        producer = Producer({**self.kafka.config, **config, "partitioner": "murmur2_random"})
        for agent, record in workload.actions(count, timed=False):
            producer.produce(topics.actions, record, agent)
        producer.flush()
        folder = self.folder / topics.prefix
        folder.mkdir()
        return Stream(topics.actions, count, workload, workload.write_interlock(folder), workload.write_python(folder))

    def command(self, name: str, stream: Stream, to: str, redis: str, remote: str) -> list[Any]:
        if name == "copy":
            return [self.peers / "kafka-copy", self.kafka.brokers, stream.topic, to, str(self.decision_bytes)]
        if name == "python":
            explained = [BINARY, "check", "-p", stream.policy, "pay"]
            policy_hash = json.loads(subprocess.run(explained, capture_output=True, check=False).stdout)["policy_hash"]
            script = Path(__file__).parents[1] / "peers/obvious.py"
            return [
                sys.executable,
                script,
                self.kafka.brokers,
                stream.topic,
                to,
                redis,
                stream.terms,
                remote,
                policy_hash,
            ]
        places = ["--brokers", self.kafka.brokers, "--actions-topic", stream.topic, "--decisions-topic", to]
        settings = ["-p", stream.policy, "--key", self.key, "--redis", redis, "--remote", remote, "--group", to]
        return [BINARY, "serve", *places, *settings, "--trust-agents", "--log-level", "error"]

    @contextmanager
    def running(self, name: str, stream: Stream, *flags: str, remote: bool = False) -> Iterator[Run]:
        os.sync()  # so that no run pays for writing out the one before
        with ExitStack() as cleanup:
            topics = Topics(self.kafka)
            self.kafka.create_topic(topics.decisions, PARTITIONS)
            cleanup.callback(self.kafka.delete_topics, topics.prefix)
            redis = RedisServer(self.folder / "redis")
            cleanup.callback(redis.kill)
            url = cleanup.enter_context(self.verifier(stream)) if remote else "none"
            process = subprocess.Popen([*self.command(name, stream, topics.decisions, redis.address, url), *flags])
            cleanup.callback(stop, process)
            yield Run(topics, redis, process)

    @contextmanager
    def verifier(self, stream: Stream) -> Iterator[str]:
        address, log = f"127.0.0.1:{free_port()}", self.folder / "verifier.log"
        with log.open("wb") as output:
            process = subprocess.Popen([BINARY, "verifier", "-p", stream.policy, "--listen", address], stderr=output)
        try:
            wait_for(lambda: "is at" in log.read_text(), "the verifier")
            yield f"http://{address}"
        finally:
            stop(process)

    def reader(self, run: Run) -> Consumer:
        config = {"group.id": "unused", "enable.auto.commit": False, "socket.nagle.disable": True}
        consumer = Consumer({**self.kafka.config, **config})
        consumer.assign([TopicPartition(run.topics.decisions, p, OFFSET_BEGINNING) for p in range(PARTITIONS)])
        return consumer

    def finish(self, run: Run, stream: Stream) -> float:
        """Actions a second, from the first record written to the last offset committed."""
        config = {"group.id": run.topics.decisions, "isolation.level": "read_uncommitted"}
        watcher = Consumer({**self.kafka.config, **config})
        places = [TopicPartition(stream.topic, partition) for partition in range(PARTITIONS)]
        deadline = time.time() + LONGEST_RUN_S
        while sum(max(place.offset, 0) for place in watcher.committed(places)) < stream.count:
            if run.process.poll() is not None or time.time() > deadline:
                raise SystemExit(f"{run.process.args!r} did not finish")
            time.sleep(0.02)
        ended = time.time()
        firsts = watcher.offsets_for_times([TopicPartition(run.topics.decisions, p, 0) for p in range(PARTITIONS)])
        started = ended
        for first in firsts:
            watcher.assign([first])
            message: Any = watcher.poll(30) if first.offset >= 0 else None
            started = min(started, message.timestamp()[1] / 1000) if message else started
        watcher.close()
        return stream.count / (ended - started)

    def read(self, run: Run, count: int) -> list[Any]:
        reader = self.reader(run)
        messages = reader.consume(count, 60)
        reader.close()
        return messages

    def rate(self, name: str, stream: Stream, *flags: str, remote: bool = False) -> float:
        with self.running(name, stream, *flags, remote=remote) as run:
            return self.finish(run, stream)

    def verdicts(self, name: str, stream: Stream, remote: bool = False) -> list[bool]:
        """In the order of the actions. It also takes the size of a decision."""
        with self.running(name, stream, remote=remote) as run:
            self.finish(run, stream)
            values = [message.value() for message in self.read(run, stream.count)]
        if name == "serve":
            self.decision_bytes = round(statistics.mean(map(len, values)))
        decisions = sorted(map(decode_decision, values), key=lambda decision: int(decision["action_id"][1:]))
        return [decision["outcome"] == "allow" for decision in decisions]

    def p99_ms(self, name: str, workload: Workload) -> float:
        """From each record's scheduled send to a `read_committed` reader. The first seconds are left out."""
        stream, count = self.stream(workload, 0), STEADY_RATE * (WARMING_S + STEADY_S)
        with self.running(name, stream) as run:
            reader = self.reader(run)
            for partition in range(PARTITIONS):
                self.kafka.produce(stream.topic, [b"{}"], partition=partition)
            reader.consume(PARTITIONS, 60)
            start = time.time() + 1
            sender = multiprocessing.get_context("spawn").Process(
                target=send_steadily, args=(self.kafka.brokers, stream, start, count)
            )
            sender.start()
            numbers = [itertools.count(partition, PARTITIONS) for partition in range(PARTITIONS)]
            delays, sizes = [], []
            for _ in range(count):
                message: Any = reader.poll(60)
                number = next(numbers[message.partition()])
                if number >= STEADY_RATE * WARMING_S:
                    delays.append(time.time() - start - number / STEADY_RATE)
                    sizes.append(len(message))
            sender.join()
            reader.close()
        if name == "serve":
            self.decision_bytes = round(statistics.mean(sizes))
        return statistics.quantiles(delays, n=100)[98] * 1000


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    process.wait()


def send_steadily(brokers: str, stream: Stream, start: float, count: int) -> None:
    """With a shorter linger the sender makes a request for each record, and the broker falls behind on those."""
    producer = Producer({"bootstrap.servers": brokers, "linger.ms": 10, "socket.nagle.disable": True})
    producer.list_topics(stream.topic)
    for number, (agent, record) in enumerate(list(stream.workload.actions(count, timed=False))):
        if (wait := start + number / STEADY_RATE - time.time()) > 0:
            time.sleep(wait)
        producer.produce(stream.topic, record, agent, partition=number % PARTITIONS)
    producer.flush()
