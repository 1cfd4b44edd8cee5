"""`replay` and `check` on files as people save them."""

import csv
import gzip
import io
import json
import subprocess

import fastavro
import pytest

from harness import ROOT, wait_for

POLICY = ROOT / "examples/quickstart/policy.yaml"
PAYEE = "GB29NWBK60161331926819"
AMOUNTS = ["240.5", "250.01", "200", "1250.75", "159.5", "0.01"]
EXPECTED = [("SAT", "0"), ("UNSAT", "240.5"), ("SAT", "240.5"), ("UNSAT", "440.5"), ("SAT", "440.5"), ("UNSAT", "600")]
ACTIONS = [
    {
        "id": f"é{n}",
        "agent": "a",
        "time": f"2026-03-02T12:00:0{n}Z",
        "tool": "send_money",
        "args": {"amount": amount, "recipient": PAYEE},
    }
    for n, amount in enumerate(AMOUNTS)
]
LINES = "".join(json.dumps(action, ensure_ascii=False) + "\n" for action in ACTIONS)


def table(header, row, delimiter=","):
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter)
    writer.writerows([header, *map(row, ACTIONS)])
    return out.getvalue()


def flat(amount=str, time=str, header=("id", "agent", "time", "tool", "amount", "recipient"), delimiter=","):
    return table(
        header,
        lambda a: [a["id"], a["agent"], time(a["time"]), a["tool"], amount(a["args"]["amount"]), PAYEE],
        delimiter,
    )


def container():
    fields = [{"name": name, "type": "string"} for name in ("id", "agent", "tool", "args")]
    out = io.BytesIO()
    schema = {"type": "record", "name": "Action", "namespace": "interlock.v1", "fields": fields}
    fastavro.writer(out, schema, [{**a, "args": json.dumps(a["args"])} for a in ACTIONS], codec="deflate")
    return out.getvalue()


def european(amount):
    return f"{float(amount):,.2f}".translate(str.maketrans(",.", ".,"))


FORMS = {
    "lines": LINES,
    "marked, crlf, blank lines": "\ufeff" + LINES.replace("\n", "\r\n\r\n"),
    "utf-16": LINES.encode("utf-16"),
    "gzip": gzip.compress(LINES.encode()),
    "array": json.dumps(ACTIONS),
    "indented array": json.dumps(ACTIONS, indent=2),
    "indented objects": "\n".join(json.dumps(action, indent=2) for action in ACTIONS),
    "csv": flat(),
    "csv with json": table(
        ["id", "agent", "tool", "args"], lambda a: [a["id"], "a", a["tool"], json.dumps(a["args"], indent=1)]
    ),
    "title and capitals": "Payments, March\n\n"
    + flat(header=["ID", " Agent", "TIME", "Tool", "Args.Amount", "RECIPIENT "]),
    "semicolons": "sep=;\r\n" + flat(european, delimiter=";") + ";;;;;\r\n",
    "thousands": flat(lambda amount: f"{float(amount):,.2f}"),
    "tabs in utf-16": flat(delimiter="\t").encode("utf-16"),
    "epoch": flat(time=lambda time: 1772452800 + int(time[-2])),
    "avro": container(),
    "gzip of avro": gzip.compress(container()),
}


def verdicts(result):
    return [(d["result"], d["facts"].get("daily total")) for d in result.lines]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_verdicts(interlock, form):
    result = interlock.run("replay", "-p", POLICY, "-", input=FORMS[form])
    assert verdicts(result) == EXPECTED
    assert [d["action_id"] for d in result.lines] == [a["id"] for a in ACTIONS]
    assert "receipt" not in result.lines[0]


def test_an_ambiguous_number_is_an_error_until_the_mark_is_given(interlock):
    rows = f"agent;tool;amount;recipient\na;send_money;1.200;{PAYEE}\n"
    [decision] = interlock.run("replay", "-p", POLICY, "-", input=rows).lines
    assert decision["result"] == "ERROR"
    assert "line 2" in decision["advice"] and "could be 1.200 or 1200" in decision["advice"]
    [decision] = interlock.run("replay", "-p", POLICY, "--decimal-mark", ",", "-", input=rows).lines
    assert decision["facts"]["transfer amount"] == "1200"


def test_a_local_time_needs_its_zone_and_must_happen_once(interlock):
    rows = "agent,tool,time\na,get_x,2026-07-01 12:00\na,get_x,2026-10-25 02:30:00\n"
    assert "--time-zone" in interlock.run("replay", "-p", POLICY, "-", input=rows).lines[0]["advice"]
    summer, doubled = interlock.run("replay", "-p", POLICY, "--time-zone", "Europe/Berlin", "-", input=rows).lines
    assert summer["time"] == "2026-07-01T10:00:00.000Z"
    assert "happens twice" in doubled["advice"]


def test_a_bad_row_costs_only_its_own_decision(interlock):
    rows = b'agent,tool\na,get_x,extra\ncaf\xe9,get_x\n"a"b,get_x\na,get_x\n'
    decisions = interlock.run("replay", "-p", POLICY, "-", input=rows).lines
    assert [d["result"] for d in decisions] == ["ERROR", "ERROR", "ERROR", "SAT"]
    for decision, cause in zip(decisions[:3], ["3 cells", "0xE9 is not UTF-8", "closing quote"], strict=True):
        assert cause in decision["reasons"][0]["message"]


@pytest.mark.parametrize(
    ("name", "content", "cause", "decided"),
    [
        ("a.csv", "who,what\na,b\n", "has no header", 0),
        ("a.csv", "agent,tool,Tool\n", 'column "tool" is repeated', 0),
        ("a.csv", 'agent,tool\na,get_x\n"a,get_x\na,get_x\n', "a.csv:3: a quoted cell is not closed", 1),
        ("a.json", json.dumps(ACTIONS)[:-1], "no closing bracket", 6),
        ("a.gz", gzip.compress(LINES.encode())[:-4], "cut short", 6),
        ("a.xlsx", b"PK\x03\x04rest", "save it as CSV", 0),
    ],
    ids=["header", "column", "quote", "array", "gzip", "workbook"],
)
def test_a_broken_file_is_named_after_what_could_be_decided(interlock, name, content, cause, decided):
    result = interlock.run("replay", "-p", POLICY, interlock.write(name, content), status=2)
    assert cause in result.stderr and len(result.lines) == decided


def test_a_record_over_the_limit_gets_an_error_and_the_stream_goes_on(interlock):
    huge = json.dumps({"agent": "a", "text": "x" * 8_000_000})
    first, *rest = interlock.run("replay", "-p", POLICY, "-", input=huge + "\n" + LINES).lines
    assert first["reasons"][0]["code"] == "record_too_large" and "1048576" in first["advice"]
    assert len(rest) == len(ACTIONS)


def test_a_pipe_gets_each_decision_without_waiting_for_more(interlock):
    process = interlock.start("replay", "-p", POLICY, "-", stdin=subprocess.PIPE)
    for count, line in enumerate(LINES.splitlines(keepends=True)[:2], 1):
        process.popen.stdin.write(line.encode())
        process.popen.stdin.flush()
        wait_for(lambda count=count: process.stdout().count("\n") == count, "a decision")
    process.popen.stdin.close()
    assert process.wait().status == 0


def test_the_summary_counts_results_and_rules(interlock):
    summary = " ".join(interlock.run("replay", "-p", POLICY, "-", input=LINES).stderr.split())
    assert "6 decided: 3 allowed" in summary and "3 UNSAT" in summary and "2 blocked by rule 1" in summary


def test_check_takes_words_or_json_and_its_status_is_the_verdict(interlock):
    assert interlock.run("check", "-p", POLICY, f"Pay $20 to {PAYEE}").lines[0]["outcome"] == "allow"
    blocked = json.dumps({"tool": "send_money", "args": {"amount": 300, "recipient": PAYEE}})
    assert interlock.run("check", "-p", POLICY, "-", input=blocked, status=1).lines[0]["reasons"][0]["rule"] == "1"
    assert "transfer amount = 300" in interlock.run_on_terminal("check", "-p", POLICY, blocked).stdout
    assert "cannot open" in interlock.run("check", "-p", "absent.yaml", blocked, status=2).stderr


def test_a_table_spells_out_escape_sequences(interlock):
    actions = interlock.write("a.jsonl", [{"agent": "\x1b[2J", "text": "pay \u202e\x9b\x07"}])
    shown = interlock.run_on_terminal("replay", "-p", POLICY, actions).stdout
    assert "\\u001b[2J" in shown and not set(shown) & set("\x1b\u202e\x9b\x07")
