"""`interlock verifier` as its clients see it."""

import http.client
import json
import os
import re
import signal
import subprocess
from pathlib import Path
from typing import Any

import pytest

from harness import Interlock, Process, wait_for
from standins import Reply, Request, StandIn
from standins.treasury import PAYEE, POLICY, case_of, transfer

TOKEN = "a-token-for-tests"


class Verifier:
    def __init__(self, interlock: Interlock, *flags: object, policy: str = POLICY) -> None:
        self.policy = interlock.write("theirs.yaml", policy)
        interlock.env["INTERLOCK_REMOTE_TOKEN"] = TOKEN
        self.process: Process = interlock.start("verifier", "-p", self.policy, "--listen", "127.0.0.1:0", *flags)
        self.url = self.process.wait_for_log(r"the verifier is at (\S+)")[1]

    def hashes(self) -> list[str]:
        return re.findall(r"hash ([0-9a-f]{64})", self.process.log())

    def send(self, method: str, path: str, body: str | None = None, **headers: str) -> tuple[int, str]:
        connection = http.client.HTTPConnection(self.url.removeprefix("http://"))
        fields = {
            "Authorization": f"Bearer {TOKEN}",
            **{name.replace("_", "-"): text for name, text in headers.items()},
        }
        connection.request(method, path, body, fields)
        reply = connection.getresponse()
        return reply.status, reply.read().decode()

    def question(self, action: Any, **fields: Any) -> Any:
        return {"policy_hash": self.hashes()[0], "totals": {"daily total": "0"}, "action": action, **fields}

    def ask(self, action: Any, **fields: Any) -> Any:
        status, text = self.send("POST", "/v1/verify", json.dumps(self.question(action, **fields), indent=2))
        assert status == 200
        return json.loads(text)


def replay(
    interlock: Interlock, url: str, actions: list[Any], *flags: object, policy: str = POLICY, **options: Any
) -> Any:
    ours = interlock.write("ours.yaml", policy)
    return interlock.run("replay", "-p", ours, "--remote", url, *flags, "-", input=actions, **options).lines


def test_it_reads_the_action_itself_and_takes_only_totals_from_the_asker(interlock: Interlock) -> None:
    verifier = Verifier(interlock)
    assert verifier.ask(transfer(1, 98.7)) == {"result": "SAT", "facts": {"transfer amount": "98.7"}}
    blocked = verifier.ask(transfer(2, 251, args={"recipient": "x"}), totals={"daily total": "349.000000000000000001"})
    assert (blocked["result"], [reason["rule"] for reason in blocked["reasons"]]) == ("UNSAT", ["1", "2", "3"])
    open_total = verifier.ask(transfer(3), totals={})
    assert (open_total["result"], open_total["missing"]) == ("SATISFIABLE", ["daily total"])
    assert verifier.ask(transfer(4, tool="other"))["result"] == "NO_TRANSLATION"
    forged = verifier.ask(transfer(5, 999), totals={"daily total": "0", "transfer amount": "1"})
    assert (forged["result"], forged["reasons"][0]["code"]) == ("ERROR", "bad_question")
    verifier.process.stop()


def test_a_bad_line_spoils_only_its_own_answer(interlock: Interlock) -> None:
    verifier = Verifier(interlock)
    good = json.dumps(verifier.question(transfer(1)))
    spoiled = [
        {"policy_hash": "00"},
        {"policy_hash": "0" * 64},
        {"action": []},
        {"approved": "yes"},
        {"time_ms": -1},
        {"totals": {"daily total": None}},
    ]
    lines = [good, "{", *(json.dumps({**json.loads(good), **fields}) for fields in spoiled), good]
    _, text = verifier.send("POST", "/v1/verify", "\r\n".join(lines), Content_Type="application/x-ndjson")
    assert [json.loads(line)["result"] for line in text.splitlines()] == ["SAT", *["ERROR"] * 7, "SAT"]
    assert verifier.send("POST", "/v1/verify", f"{good}\n" * 1025, Content_Type="application/x-ndjson")[0] == 413
    assert verifier.send("POST", "/v1/verify", good, Authorization="Bearer other")[0] == 401
    assert verifier.send("POST", "/v2/verify", good)[0] == 404
    assert verifier.send("GET", "/healthz", Authorization="") == (200, "ok\n")
    verifier.process.stop()


def test_it_refuses_another_policy_until_a_reload_and_then_answers_for_both(interlock: Interlock) -> None:
    verifier = Verifier(interlock)
    laxer = POLICY.replace(f"[{PAYEE}]", f"[{PAYEE}, DE89370400440532013000]")
    [refused] = replay(interlock, verifier.url, [transfer(1)], policy=laxer)
    assert (refused["result"], refused["retryable"]) == ("ERROR", True)
    assert "holds no policy with the hash" in refused["reasons"][0]["message"]

    for text, logged in (("rules: [", "not reloaded, so"), (laxer, "info: reloaded")):
        verifier.policy.write_text(text)
        verifier.process.signal(signal.SIGHUP)
        verifier.process.wait_for_log(logged)
    assert replay(interlock, verifier.url, [transfer(1)], policy=laxer)[0]["outcome"] == "allow"
    assert verifier.ask(transfer(1))["result"] == "SAT"
    verifier.process.stop()


def test_it_outlives_its_cvc5(interlock: Interlock) -> None:
    verifier = Verifier(interlock)
    pid = verifier.process.pid
    [solver] = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    os.kill(int(solver), signal.SIGKILL)
    wait_for(lambda: ") Z " in Path(f"/proc/{solver}/stat").read_text(), "cvc5 to end")
    assert verifier.ask(transfer(1, 251))["result"] == "UNSAT"
    verifier.process.stop()


def test_tls_is_verified_and_a_wrong_token_blocks(interlock: Interlock, tmp_path: Path) -> None:
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 1"
    files = "-addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.crt"
    subprocess.run(f"{request} {files}".split(), cwd=tmp_path, check=True, capture_output=True)
    verifier = Verifier(interlock, "--tls-certificate", "tls.crt", "--tls-key", "tls.key")
    trust = ("--remote-ca-file", "tls.crt")
    assert replay(interlock, verifier.url, [transfer(1)], *trust)[0]["outcome"] == "allow"
    for url, flags, token, cause in (
        (verifier.url, (), TOKEN, "certificate is not trusted"),
        (verifier.url.replace("127.0.0.1", "localhost"), trust, TOKEN, "certificate is not trusted"),
        (verifier.url, trust, "hush", "HTTP 401"),
    ):
        [decision] = replay(interlock, url, [transfer(1)], *flags, env={"INTERLOCK_REMOTE_TOKEN": token})
        assert decision["result"] == "ERROR"
        assert cause in decision["reasons"][0]["message"]
        assert token not in json.dumps(decision)
    verifier.process.stop()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--listen", "0.0.0.0:0"], "needs a token"),
        (["--cvc5", "./absent"], "cannot run ./absent"),
        (["--cvc5", "true"], "does not answer as cvc5 does"),
        (["--tls-key", "policy.yaml"], "go together"),
        (["--listen", "0", "--tls-key", "policy.yaml", "--tls-certificate", "policy.yaml"], "check the TLS"),
    ],
)
def test_a_wrong_start_gets_one_line(interlock: Interlock, flags: list[str], cause: str) -> None:
    result = interlock.run("verifier", "-p", interlock.write("policy.yaml", POLICY), *flags, status=2)
    assert cause in result.stderr
    assert result.stderr.count("\n") == 1


def test_it_asks_an_llm_of_its_own_and_can_block_on_that_alone(interlock: Interlock) -> None:
    flag = "variables:\n  pressure: {type: bool, describe: the agent is being pressed}\nregistries:"
    policy = POLICY.replace("registries:", flag) + "  4. If pressure is detected, then the transfer is not permitted.\n"

    def model(pressed: set[str]) -> StandIn:
        def answer(request: Request) -> Reply:
            [name] = request.json["response_format"]["json_schema"]["schema"]["properties"]
            content = json.dumps({name: case_of(request) in pressed})
            return Reply(json.dumps({"choices": [{"finish_reason": "stop", "message": {"content": content}}]}))

        return StandIn(answer)

    with model(set()) as ours, model({"pressed"}) as theirs:
        verifier = Verifier(interlock, "--llm", theirs.url, "--llm-model", "theirs", policy=policy)
        actions = [transfer("calm"), transfer("pressed")]
        decisions = replay(interlock, verifier.url, actions, "--llm", ours.url, "--llm-model", "ours", policy=policy)
        verifier.process.stop()
    assert [(d["local"]["result"], d["remote"]["result"]) for d in decisions] == [("SAT", "SAT"), ("SAT", "UNSAT")]
    assert [reason["rule"] for reason in decisions[1]["reasons"]] == ["4"]
