"""Fixtures. TEST_BINARY names the binary; TEST_KAFKA names the folder of a running `scripts/stack up --secure`."""

import os
from collections.abc import Iterator
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness", "serving")

from harness import Interlock, Kafka, RedisServer, Topics  # noqa: E402


@pytest.fixture
def interlock(tmp_path: Path) -> Iterator[Interlock]:
    runner = Interlock(tmp_path)
    yield runner
    runner.close()


@pytest.fixture(scope="session")
def kafka(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kafka]:
    """The broker that all tests share. Never stop it."""
    if folder := os.environ.get("TEST_KAFKA"):
        yield Kafka(Path(folder))
        return
    broker = Kafka.up(tmp_path_factory.mktemp("kafka"), "--secure")
    yield broker
    broker.control("down")


@pytest.fixture
def private_kafka(tmp_path: Path) -> Iterator[Kafka]:
    """A broker that the test may stop and start. It takes seconds to come up."""
    broker = Kafka.up(tmp_path / "kafka")
    yield broker
    broker.control("down")


@pytest.fixture
def unmade_topics(kafka: Kafka, interlock: Interlock) -> Iterator[Topics]:
    """Fresh names that `interlock` will use, for a test that creates the topics itself."""
    names = Topics(kafka)
    interlock.env.update(names.env)
    yield names
    interlock.kill_all()
    kafka.delete_topics(names.prefix)


@pytest.fixture
def topics(unmade_topics: Topics) -> Topics:
    """Fresh topics of two partitions that `interlock` will use."""
    return unmade_topics.create()


@pytest.fixture
def redis_server(interlock: Interlock, tmp_path: Path) -> Iterator[RedisServer]:
    """A private Redis that `interlock` will use."""
    server = RedisServer(tmp_path / "redis")
    interlock.env["INTERLOCK_REDIS"] = server.address
    yield server
    server.kill()


@pytest.fixture
def key(interlock: Interlock, tmp_path: Path) -> Path:
    """A fresh signing key; its public half is f"{key}.pub"."""
    interlock.run("keygen", tmp_path / "signing.key")
    return tmp_path / "signing.key"


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Slow tests start first, so that none is left running alone at the end."""
    items.sort(key=lambda item: item.get_closest_marker("slow") is None)
