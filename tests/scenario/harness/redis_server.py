"""A private redis-server."""

import subprocess
from pathlib import Path

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from harness.common import free_port, wait_for


class RedisServer:
    """It keeps nothing across a restart but what `client.save()` wrote, unless the options say otherwise."""

    def __init__(self, folder: Path, *options: str) -> None:
        folder.mkdir(exist_ok=True)
        self.folder = folder
        self.port = free_port()
        self.address = f"127.0.0.1:{self.port}"
        self.client = redis.Redis("127.0.0.1", self.port, retry=Retry(NoBackoff(), 1))
        self.start(*options)

    def start(self, *options: str) -> None:
        log = self.folder / "redis.log"
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", "", *options]
        with log.open("wb") as output:
            self.popen = subprocess.Popen(command, cwd=self.folder, stdout=output, stderr=output)
        wait_for(lambda: "Ready to accept" in log.read_text() or self.popen.poll() is not None, "Redis")
        assert self.popen.poll() is None, log.read_text()

    def kill(self) -> None:
        self.client.close()
        self.popen.kill()
        self.popen.wait()

    def restart(self, *options: str) -> None:
        self.kill()
        self.start(*options)
