"""Measures `serve` beside a bare transactional copy: actions a second, p99 at a steady rate, and peak memory.

Usage: python tests/bench/serve.py STACK_FOLDER [--count N] [--runs N] [-- SERVE_FLAGS], after `scripts/stack up`.
"""

import argparse
import json
import multiprocessing
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "scenario"))

from confluent_kafka import OFFSET_BEGINNING, Consumer, Producer, TopicPartition

from harness import BINARY, ROOT, Kafka, RedisServer, Topics

PARTITIONS = 4
STEADY_RATE = 2000
STEADY_S = 6
POLICY = ROOT / "examples/quickstart/policy.yaml"


def actions(count: int) -> Iterator[tuple[str, bytes]]:
    """About half are allowed."""
    chance = random.Random(1)
    for n in range(count):
        agent = f"agent-{chance.randrange(1000)}"
        args = {"recipient": "GB29NWBK60161331926819", "amount": chance.choice([chance.randrange(1, 99) / 100, 300])}
        yield agent, json.dumps({"id": f"a{n}", "agent": agent, "tool": "send_money", "args": args}).encode()


def producer_for(topics: Topics, linger_ms: int) -> Producer:
    config = {"linger.ms": linger_ms, "socket.nagle.disable": True, "queue.buffering.max.messages": 0}
    return Producer({**topics.kafka.config, **config})


def reader_for(topics: Topics) -> Consumer:
    consumer = Consumer({**topics.kafka.config, "group.id": "unused", "enable.auto.commit": False})
    consumer.assign([TopicPartition(topics.decisions, p, OFFSET_BEGINNING) for p in range(PARTITIONS)])
    return consumer


class Bench:
    def __init__(self, kafka: Kafka, folder: Path, serve_flags: list[str]) -> None:
        self.kafka, self.folder, self.serve_flags = kafka, folder, serve_flags
        self.record_bytes = 0
        self.peak_mib = 0.0
        source = Path(__file__).with_name("kafka_copy.c")
        subprocess.run(["cc", "-O2", source, "-lrdkafka", "-o", folder / "copy"], check=True)
        subprocess.run([BINARY, "keygen", folder / "key"], check=True, stdout=subprocess.DEVNULL)

    @contextmanager
    def topics(self) -> Iterator[Topics]:
        topics = Topics(self.kafka).create(PARTITIONS)
        try:
            yield topics
        finally:
            self.kafka.delete_topics(topics.prefix)

    @contextmanager
    def running(self, name: str, topics: Topics) -> Iterator[None]:
        redis = RedisServer(self.folder / "redis")
        command: list[Any] = [self.folder / "copy", self.kafka.brokers, topics.actions, topics.decisions]
        command.append(str(self.record_bytes))
        if name == "serve":
            command = [BINARY, "serve", "-p", POLICY, "--key", self.folder / "key", "--redis", redis.address]
            command += ["--remote", "none", "--trust-agents", "--log-level", "warning", *self.serve_flags]
        process = subprocess.Popen(command, env=topics.env)
        try:
            yield
            if name == "serve" and (
                peak := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            ):
                self.peak_mib = max(self.peak_mib, int(peak[1]) / 1024)
        finally:
            process.terminate()
            process.wait()
            redis.kill()

    def rate(self, name: str, count: int) -> float:
        """From the first record written to the last one committed. Only offsets are watched meanwhile."""
        with self.topics() as topics:
            producer = producer_for(topics, 50)
            for agent, record in actions(count):
                producer.produce(topics.actions, record, agent)
            producer.flush()
            group = f"{topics.decisions}.serve" if name == "serve" else topics.decisions
            watcher = Consumer({**self.kafka.config, "group.id": group, "isolation.level": "read_uncommitted"})
            places = [TopicPartition(topics.actions, p) for p in range(PARTITIONS)]
            with self.running(name, topics):
                while sum(max(place.offset, 0) for place in watcher.committed(places)) < count:
                    time.sleep(0.02)
                ended = time.time()
            watcher.close()
            reader = reader_for(topics)
            first: list[Any] = reader.consume(min(count, 50_000))
            reader.close()
            if name == "serve":
                self.record_bytes = round(statistics.mean(len(message) for message in first))
            began_ms: int = min(message.timestamp()[1] for message in first)
            return count / (ended - began_ms / 1000)

    def p99_ms(self, name: str) -> float:
        """From each record's scheduled send to a `read_committed` reader. The first second is left out."""
        count = STEADY_RATE * STEADY_S
        with self.topics() as topics, self.running(name, topics):
            reader = reader_for(topics)
            for partition in range(PARTITIONS):
                topics.publish([b"{}"], partition=partition)
            reader.consume(PARTITIONS)
            start = time.time() + 1
            sender = multiprocessing.get_context("spawn").Process(
                target=send_steadily, args=(self.kafka.brokers, topics.actions, start, count)
            )
            sender.start()
            seen, delays = [0] * PARTITIONS, []
            for _ in range(count):
                message: Any = reader.poll(60)
                number = seen[message.partition()] * PARTITIONS + message.partition()
                seen[message.partition()] += 1
                if number >= STEADY_RATE:
                    delays.append(time.time() - start - number / STEADY_RATE)
            sender.join()
            reader.close()
            return float(statistics.quantiles(delays, n=100)[98]) * 1000


def send_steadily(brokers: str, topic: str, start: float, count: int) -> None:
    producer = Producer({"bootstrap.servers": brokers, "linger.ms": 1, "socket.nagle.disable": True})
    producer.list_topics(topic)
    for number, (agent, record) in enumerate(list(actions(count))):
        if (wait := start + number / STEADY_RATE - time.time()) > 0:
            time.sleep(wait)
        producer.produce(topic, record, agent, partition=number % PARTITIONS)
    producer.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stack", type=Path)
    parser.add_argument("--count", type=int, default=500_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("serve_flags", nargs="*")
    args = parser.parse_intermixed_args()
    names = ("serve", "copy")  # in this order: the copy writes records as large as the decisions
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Kafka(args.stack), Path(folder), args.serve_flags)
        rates = [[bench.rate(name, args.count) for name in names] for _ in range(args.runs)]
        delays = [[bench.p99_ms(name) for name in names] for _ in range(args.runs)]
    for title, runs in (("actions a second", rates), (f"p99 ms at {STEADY_RATE} a second", delays)):
        ours, floor = (statistics.median(column) for column in zip(*runs, strict=True))
        print(f"{title}: serve {ours:.0f}, copy {floor:.0f}, ratio {ours / floor:.2f}")
    print(f"a decision has {bench.record_bytes} bytes; serve's peak memory is {bench.peak_mib:.0f} MiB")


if __name__ == "__main__":
    main()
