"""Runs the binary under test, and fails the test on any sanitizer report."""

import contextlib
import json
import os
import pty
import re
import signal
import subprocess
import tty
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from harness.common import ROOT, TIMEOUT_S, wait_for

BINARY = Path(os.environ.get("TEST_BINARY", ROOT / "build/interlock")).resolve()
SANITIZER_STATUS = 99
SANITIZER_REPORT = re.compile(r"(ERROR|WARNING|FATAL|SUMMARY): \w+Sanitizer|:\d+: runtime error: ")

Environment = Mapping[str, object]


def command_names() -> list[str]:
    overview = subprocess.run([BINARY, "--help"], capture_output=True, text=True, check=True).stdout
    return re.findall(r"^  (\S+(?: \S+)?)  ", overview, re.MULTILINE)


def assert_no_report(log: str) -> None:
    found = SANITIZER_REPORT.search(log)
    assert not found, f"a sanitizer reported:\n{log[max(found.start() - 200, 0) :][:8000]}"


@dataclass
class Result:
    status: int
    stdout: str
    stderr: str

    @property
    def lines(self) -> list[Any]:
        """Standard output as JSON Lines."""
        return [json.loads(line) for line in self.stdout.split("\n") if line]


class Process:
    """A command in the background. It leads a process group, so that its children end with the test."""

    def __init__(self, popen: subprocess.Popen[bytes], stdout_path: Path, log_path: Path) -> None:
        self.popen = popen
        self.pid = popen.pid
        self.stdout_path = stdout_path
        self.log_path = log_path

    def stdout(self) -> str:
        return self.stdout_path.read_bytes().decode(errors="replace")

    def log(self) -> str:
        return self.log_path.read_bytes().decode(errors="replace")

    def running(self) -> bool:
        return self.popen.poll() is None

    def wait_for_log(self, pattern: str, timeout: float = TIMEOUT_S) -> re.Match[str]:
        """Wait until standard error matches a regular expression."""

        def search() -> re.Match[str] | None:
            running = self.running()
            match = re.search(pattern, self.log())
            assert match or running, f"ended with {self.popen.returncode} before {pattern!r}:\n{self.log()}"
            return match

        return wait_for(search, f"{pattern!r} in the log", timeout)

    def signal(self, number: int) -> None:
        self.popen.send_signal(number)

    def wait(self, timeout: float = TIMEOUT_S) -> Result:
        """Wait for its end. A signal's status is negative."""
        result = Result(self.popen.wait(timeout), self.stdout(), self.log())
        assert_no_report(result.stderr)
        return result

    def stop(self, status: int | None = 0) -> Result:
        """Send SIGTERM and expect a clean end, which is when leaks are found."""
        self.signal(signal.SIGTERM)
        result = self.wait()
        assert status in (None, result.status), f"status {result.status} after SIGTERM:\n{result.stderr}"
        return result

    def kill(self) -> None:
        """SIGKILL for it and its children."""
        if self.popen.returncode is None:  # once it is reaped, its id may be another's
            os.killpg(self.pid, signal.SIGKILL)
        self.popen.wait()


class Interlock:
    """Runs commands in the test's own folder. Fixtures add their addresses to `env`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.binary = BINARY
        self.processes: list[Process] = []
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(("INTERLOCK_", "AWS_"))}
        for sanitizer in ("ASAN", "UBSAN", "TSAN"):
            inherited = self.env.get(f"{sanitizer}_OPTIONS", "")
            self.env[f"{sanitizer}_OPTIONS"] = f"exitcode={SANITIZER_STATUS}:{inherited}"
        self.env["UBSAN_OPTIONS"] += ":print_stacktrace=1"

    def write(self, name: str, content: str | bytes | list[Any]) -> Path:
        """A file in the test's folder. A list becomes JSON Lines."""
        if isinstance(content, list):
            content = "".join(json.dumps(item) + "\n" for item in content)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def spawn(
        self,
        *command: object,
        env: Environment | None = None,
        cwd: Path | None = None,
        stdin: int | IO[bytes] = subprocess.DEVNULL,
        stdout: int | None = None,
    ) -> Process:
        """Start any program. In `env`, None takes a variable away."""
        stem = self.folder / f"process-{len(self.processes)}"
        stdout_path, log_path = stem.with_suffix(".out"), stem.with_suffix(".log")
        variables = {name: str(value) for name, value in {**self.env, **(env or {})}.items() if value is not None}
        with stdout_path.open("wb") as output, log_path.open("wb") as log:
            popen = subprocess.Popen(
                [str(word) for word in command],
                stdin=stdin,
                stdout=output if stdout is None else stdout,
                stderr=log,
                env=variables,
                cwd=cwd or self.folder,
                start_new_session=True,
            )
        self.processes.append(Process(popen, stdout_path, log_path))
        return self.processes[-1]

    def start(self, *words: object, **options: Any) -> Process:
        """Start `interlock WORDS` in the background; the options are those of `spawn`."""
        return self.spawn(self.binary, *words, **options)

    def run(
        self,
        *words: object,
        input: str | bytes | list[Any] = b"",
        status: int | None = 0,
        timeout: float = TIMEOUT_S,
        **options: Any,
    ) -> Result:
        """Run `interlock WORDS` to its end, and expect `status` unless that is None."""
        with self.write(f"process-{len(self.processes)}.in", input).open("rb") as stdin:
            result = self.start(*words, stdin=stdin, **options).wait(timeout)
        assert status in (None, result.status), f"status {result.status}:\n{result.stderr}{result.stdout[-2000:]}"
        return result

    def run_on_terminal(self, *words: object, **options: Any) -> Result:
        """Run with a terminal as standard output, to see the tables."""
        ours, theirs = pty.openpty()
        tty.setraw(theirs)
        process = self.start(*words, stdout=theirs, **options)
        os.close(theirs)
        with process.stdout_path.open("wb") as output, contextlib.suppress(OSError):  # EIO marks the end
            while chunk := os.read(ours, 65536):
                output.write(chunk)
        os.close(ours)
        return process.wait()

    def kill_all(self) -> None:
        for process in self.processes:
            process.kill()

    def close(self) -> None:
        self.kill_all()
        for process in self.processes:
            if log := process.log():
                print(f"--- {process.popen.args!r}\n{log[-6000:]}")
        for process in self.processes:
            assert_no_report(process.log())
