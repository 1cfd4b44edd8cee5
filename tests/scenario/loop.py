"""A running `serve` with keys for an orchestrator, an approver and a gate."""

import json
from pathlib import Path
from typing import Any

from harness import ROOT, Interlock, Process, Result, Topics

POLICY = ROOT / "examples/python/policy.yaml"
# A killed gate gives up its partitions after a second.
QUICK_GROUP = ("--kafka", "session.timeout.ms=1000", "--kafka", "heartbeat.interval.ms=100")


def payment(name: str, amount: int = 10, recipient: str = "acme", **fields: Any) -> dict[str, Any]:
    args = {"recipient": recipient, "amount": amount}
    return {"id": name, "agent": "billing", "tool": "send_money", "args": args, **fields}


def codes(decision: Any) -> list[str]:
    return [reason["code"] for reason in decision["reasons"]]


class Loop:
    def __init__(self, interlock: Interlock, topics: Topics) -> None:
        self.interlock, self.topics, self.folder = interlock, topics, interlock.folder
        for name in ("signer", "approver", "gate"):
            interlock.run("keygen", f"{name}.key")
        interlock.run("stamp-keygen", "stamp.keys")
        self.policy = interlock.write("policy.yaml", POLICY.read_text())
        self.ran_path: Path = interlock.write("ran.jsonl", "")
        interlock.env.update(INTERLOCK_SIGNER_KEY="signer.key.pub", INTERLOCK_STAMP_KEYS="stamp.keys")

    def serve(self, *flags: object) -> Process:
        keys = ("--key", "signer.key", "--approver-key", "approver.key.pub", "--executor-key", "gate.key.pub")
        self.server = self.interlock.start("serve", "-p", self.policy, "--remote", "none", *keys, *flags)
        self.server.wait_for_log("serving policy")
        return self.server

    def reload(self) -> None:
        done = self.server.log().count("reloaded")
        self.server.signal(1)
        self.server.wait_for_log(f"(?s)(reloaded.*){{{done + 1}}}")

    def submit(self, *records: Any, **options: Any) -> list[Any]:
        result = self.interlock.run("submit", "--wait", "-", input=list(records), status=None, **options)
        assert result.status in (0, 1), result.stderr
        return result.lines

    def gate_words(self, *flags: object, then: str = "") -> list[object]:
        """A gate whose command notes each action that it gets, and then runs the shell code `then`."""
        script = f'action=$(cat); printf "%s\\n" "$action" >> ran.jsonl; {then}'
        command = () if "--webhook" in flags else ("--", "sh", "-c", script)
        return ["gate", "--report-key", "gate.key", *QUICK_GROUP, *flags, *command]

    def gate(self, *flags: object, then: str = "", **options: Any) -> Result:
        return self.interlock.run(*self.gate_words("--until-end", *flags, then=then), **options)

    def ran(self) -> list[str]:
        return [json.loads(line)["id"] for line in self.ran_path.read_text().split("\n")[:-1]]

    def reports(self) -> list[tuple[str, str]]:
        """The id and status of each report that is new to the signed log, once all so far have been decided."""
        decisions = self.topics.read_decisions(len(self.topics.kafka.read(self.topics.actions)))
        return [
            (decision["action_id"], decision["action"]["report"]["status"])
            for decision in decisions
            if decision["result"] == "RECORDED" and not decision["duplicate"]
        ]

    def daily_total(self) -> str:
        """As an action that is sure to be blocked sees it."""
        return str(self.submit(payment("probe", 9999))[0]["facts"]["daily total"])
