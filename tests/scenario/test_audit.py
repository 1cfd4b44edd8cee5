"""audit verify, checkpoint and export, on the example log and on what `serve` publishes."""

import csv
import gzip
import io
import json
import struct
from pathlib import Path
from typing import Any

import fastavro
from cryptography.hazmat.primitives import serialization

import receipts_reference as reference
from harness import ROOT, Interlock, RedisServer, Topics

LOG = ROOT / "examples/audit/decisions.jsonl"
PUBLIC = ROOT / "examples/audit/signing.pub"

POLICY = """\
policy: shared
actions:
  transfer:
    tools: [pay]
    variables:
      transfer amount: {type: decimal, arg: amount}
totals:
  fleet total: {sum: transfer amount, per: fleet, window: 24h}
  own count: {count: transfer, per: agent, window: 24h}
rules: |
  Rule 1: If the transfer amount exceeds 90, then the transfer is not permitted.
  Rule 2: If the fleet total plus the transfer amount exceeds 2000, then the transfer is not permitted.
"""


def read_log(text: str) -> list[Any]:
    return [reference.parse(line) for line in text.split("\n") if line]


def verify(interlock: Interlock, log: str | bytes, key: object, *flags: object) -> Any:
    result = interlock.run("audit", "verify", "--key", key, *flags, "-", input=log, status=None)
    assert result.lines, result.stderr
    assert result.status == (0 if result.lines[0]["verified"] else 1)
    return result.lines[0]


def export(interlock: Interlock, *words: object) -> bytes:
    process = interlock.start("audit", "export", *words)
    assert process.wait().status == 0
    return process.stdout_path.read_bytes()


def test_the_example_log_verifies_by_the_docs_alone_and_as_people_save_it(interlock: Interlock) -> None:
    text = LOG.read_text()
    log = read_log(text)
    reference.verify(log, PUBLIC)
    sorted_keys = "".join(reference.canonical(decision) + "\r\n\r\n" for decision in log)
    for saved in (text, gzip.compress(text.encode()), sorted_keys.encode("utf-16")):
        summary = verify(interlock, saved, PUBLIC)
        assert (summary["verified"], summary["decisions"]) == (True, len(log))
    assert "Without a checkpoint" in summary["not_shown"][0]


def test_trees_of_every_shape_from_another_implementation_verify(interlock: Interlock, key: Path) -> None:
    decision, roots = read_log(LOG.read_text())[0], {}
    log = "".join(reference.sign([decision] * size, key, size, roots) for size in range(1, 18))
    summary = verify(interlock, log, f"{key}.pub")
    assert (summary["verified"], summary["batches"]) == (True, 17)


def test_a_finding_names_the_decision_and_is_safe_on_a_terminal(interlock: Interlock) -> None:
    lines = LOG.read_text().splitlines(keepends=True)
    victim = json.loads(lines[1])
    lines[1] = (
        lines[1]
        .replace('{"version"', '{"approved_by\\u009b":"the board","version"')
        .replace(f'"agent":"{victim["agent"]}"', '"agent":"\\u001b[2J"')
    )
    finding = verify(interlock, "".join(lines), PUBLIC)["finding"]
    assert (finding["kind"], finding["line"], finding["action_id"]) == ("changed", 2, victim["action_id"])
    assert 'no signature covers the field "approved_by' in finding["message"]
    shown = interlock.run_on_terminal("audit", "verify", "--key", PUBLIC, interlock.write("log", "".join(lines)))
    assert shown.stdout.startswith("FAILED: changed")
    assert not {"\x1b", "\x9b"} & set(shown.stdout)


def test_a_chain_runs_on_across_a_change_of_key(interlock: Interlock, key: Path) -> None:
    interlock.run("keygen", "next.key")
    log, roots = read_log(LOG.read_text()), {}
    text = reference.sign(log[:3], key, 2, roots) + reference.sign(log[3:], interlock.folder / "next.key", 2, roots)
    assert verify(interlock, text, f"{key}.pub")["finding"]["kind"] == "unknown_key"
    assert verify(interlock, text, f"{key}.pub", "--key", "next.key.pub")["verified"]
    interlock.write("both.pub", Path(f"{key}.pub").read_text() + (interlock.folder / "next.key.pub").read_text())
    assert verify(interlock, text, "both.pub")["verified"]


def test_a_checkpoint_exposes_a_log_cut_short(interlock: Interlock, key: Path) -> None:
    line = interlock.run("audit", "checkpoint", "--key", key, "--signer", PUBLIC, LOG).stdout
    stated = json.loads(line)
    message = b"interlock checkpoint v1\n"
    message += struct.pack(">qq", reference.typed(stated["time"], "time"), len(stated["partitions"]))
    for head in stated["partitions"]:
        message += struct.pack(">qq", head["partition"], head["next_sequence"]) + bytes.fromhex(head["root"])
    public: Any = serialization.load_pem_public_key(Path(f"{key}.pub").read_bytes())
    public.verify(bytes.fromhex(stated["signature"]), message)

    flags = ("--checkpoint", interlock.write("heads", line), "--checkpoint-key", f"{key}.pub")
    lines = LOG.read_text().splitlines(keepends=True)
    last = json.loads(lines[-1])["receipt"]
    rest = "".join(lines[: -last["size"]])
    assert verify(interlock, LOG.read_text(), PUBLIC, *flags)["checkpoint_heads"] == len(stated["partitions"])
    assert verify(interlock, rest, PUBLIC)["verified"]
    finding = verify(interlock, rest, PUBLIC, *flags)["finding"]
    assert (finding["kind"], finding["sequence"]) == ("cut_short", last["first_sequence"])
    assert interlock.run("audit", "checkpoint", "--key", key, LOG, status=1).stdout == ""


def test_exports_verify_redacted_or_filtered(interlock: Interlock) -> None:
    log = read_log(LOG.read_text())
    redacted = export(interlock, "--redact", LOG)
    assert b"GB29" in LOG.read_bytes()
    assert not any(secret in redacted for secret in (b"GB29", b"send_money", b"160.3", b"salt"))
    reference.verify(read_log(redacted.decode()), PUBLIC)

    container = export(interlock, "--redact", "--format", "avro", LOG)
    rewritten = io.BytesIO()
    records = fastavro.reader(io.BytesIO(container))
    fastavro.writer(rewritten, records.writer_schema, records)
    assert verify(interlock, rewritten.getvalue(), PUBLIC)["redacted"] == len(log)
    assert export(interlock, interlock.write("log.avro", container)) == redacted

    chosen = export(interlock, "--outcome", "replan_required", "--rule", "2", "--rule", "5", LOG)
    expected = [d["action_id"] for d in log if {"2", "5"} & {reason["rule"] for reason in d["reasons"]}]
    assert [d["action_id"] for d in read_log(chosen.decode())] == expected != []
    assert verify(interlock, chosen, PUBLIC)["finding"]["kind"] == "dropped"
    assert "would not be noticed" in verify(interlock, chosen, PUBLIC, "--partial")["not_shown"][0]
    assert export(interlock, "--to", min(d["time"] for d in log), LOG) == b""
    assert export(interlock, "--from", min(d["time"] for d in log), LOG) == LOG.read_bytes()


def test_csv_holds_no_formula(interlock: Interlock) -> None:
    names = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\uff1d1", 'a;=1\r\n"b",c']
    decision = read_log(LOG.read_text())[0]
    log = interlock.write("log", "".join(reference.canonical({**decision, "agent": name}) + "\n" for name in names))
    rows = list(csv.DictReader(io.StringIO(export(interlock, "--format", "csv", log).decode(), newline="")))
    assert [row["agent"] for row in rows] == [
        *("'" + name.replace("\t", " ") for name in names[:-1]),
        'a;\'=1  "b",c',
    ]
    assert rows[0]["policy_hash"] == decision["policy_hash"]


def test_what_serve_published_is_recomputed_and_a_lying_signer_is_caught(
    interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path
) -> None:
    policy = interlock.write("policy.yaml", POLICY)
    actions = [
        {"id": f"a{n}", "agent": f"agent-{n % 7}", "tool": "pay", "args": {"z": "é\b", "amount": n * 37 % 100 + 0.5}}
        for n in range(90)
    ]
    topics.publish([*actions, actions[0], {"agent": "agent-1", "tool": "other"}, b"not an action"])
    server = interlock.start("serve", "-p", policy, "--key", key, "--remote", "none", "--trust-agents")
    topics.read_decisions(93)
    server.stop()

    summary = interlock.run("audit", "verify", "--key", f"{key}.pub", "-p", policy).lines[0]
    assert [summary[name] for name in ("decisions", "partitions", "verdicts_recomputed", "totals_recomputed")] == [
        93,
        2,
        91,
        8,
    ]
    text = export(interlock).decode()
    reference.verify(read_log(text), Path(f"{key}.pub"))
    stretch = interlock.run("audit", "verify", "--key", f"{key}.pub", "--from", "3", "--to", "2999-01-01T00:00:00Z")
    assert 80 < stretch.lines[0]["decisions"] < 93
    laxer = interlock.write("laxer.yaml", POLICY.replace("2000", "9000"))
    assert verify(interlock, text, f"{key}.pub", "-p", laxer)["finding"]["kind"] == "unknown_policy"

    def lie(about: str, changes: Any) -> Any:
        log = read_log(text)
        victim = [d for d in log if [reason["rule"] for reason in d["reasons"]] == list(about) and not d["duplicate"]][
            -1
        ]
        victim.update(changes(victim))
        finding = verify(interlock, reference.sign(log, key, 16), f"{key}.pub", "-p", laxer, "--other-policy", policy)[
            "finding"
        ]
        return f"{finding['kind']}: {finding['message']}"

    allowed = {"result": "SAT", "outcome": "allow", "reasons": []}
    local = {"local": {"backend": "z3", "result": "SAT", "cached": False}}
    assert "but the policy gives UNSAT" in lie("2", lambda _: {**allowed, **local})
    assert "does not add to the fleet total" in lie("", lambda d: {"added": d["added"][1:]})
    assert 'fact "transfer amount"' in lie("", lambda d: {"facts": {**d["facts"], "transfer amount": "0"}})
    assert "saw the fleet total at 0.25" in lie("", lambda d: {"facts": {**d["facts"], "fleet total": "0.25"}})
