"""What an operator sees of a running node: metrics, readiness, logs and totals."""

import json
import re
import subprocess
import urllib.error
import urllib.request

import pytest

from harness import ROOT, wait_for

POLICY = """
policy: shop
actions:
  refund:
    tools: [refund]
    variables:
      refund amount: {type: decimal, arg: amount}
      customer: {type: string, arg: customer}
totals:
  agent total: {sum: refund amount, per: agent, window: 24h}
  customer total: {sum: refund amount, per: customer, window: 30d}
  refund count: {count: refund, per: fleet, window: 1h}
rules: |
  Rule 1: If the agent total plus the refund amount exceeds 100, then the refund is not permitted.
  Rule 2: The customer total plus the refund amount must be less than 500.
  Rule 3: If the refund count is at least 5, then the refund is not permitted.
"""


def get(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as reply:
            return reply.status, reply.read().decode()
    except urllib.error.HTTPError as reply:
        return reply.code, reply.read().decode()


@pytest.fixture
def node(interlock, topics, redis_server, key):
    """A node that has allowed 60.25 and 30, and blocked 50. Gives it with the URL of its routes."""
    interlock.env["INTERLOCK_POLICY"] = interlock.write("policy.yaml", POLICY)
    flags = ["--key", key, "--remote", "none", "--trust-agents", "--monitor", "127.0.0.1:0", "--log-format", "json"]
    process = interlock.start("serve", *flags)
    url = process.wait_for_log(r"metrics are at (\S+)/metrics")[1]
    topics.publish(
        {"id": amount, "agent": "support", "tool": "refund", "args": {"amount": amount, "customer": "ann"}}
        for amount in ("60.25", "50", "30")
    )
    assert len(topics.read_decisions(3)) == 3
    return process, url


def test_metrics_pass_promtool_and_count_what_was_decided(node):
    process, url = node
    wait_for(lambda: 'interlock_decisions_total{result="SAT"} 2\n' in get(f"{url}/metrics")[1], "the counts")
    wait_for(lambda: re.findall(r"lag_records\{.*\} (\d+)", get(f"{url}/metrics")[1]) == ["0", "0"], "no lag")
    text = get(f"{url}/metrics")[1]
    assert re.search(r'interlock_reasons_total\{policy="shop",rule="1",code="\w+"\} 1\n', text)
    subprocess.run(["promtool", "check", "metrics"], input=text, text=True, check=True)

    alerts, manual = ROOT / "packaging/alerts.yml", (ROOT / "docs/operations.md").read_text()
    subprocess.run(["promtool", "check", "rules", alerts], check=True)
    names = set(re.findall(r"# TYPE (\w+)", text))
    assert set(re.findall(r"interlock_\w+", alerts.read_text())) <= names
    assert {name for name in names if f"`{name}`" not in manual} == set()
    assert {tuple(json.loads(line)) for line in process.stop().stderr.splitlines()} == {("time", "level", "message")}


def test_a_node_without_redis_is_alive_but_not_ready(node, redis_server, topics):
    process, url = node
    wait_for(lambda: get(f"{url}/readyz")[0] == 200, "readiness")
    redis_server.kill()
    topics.publish([{"id": "late", "agent": "support", "tool": "refund", "args": {"amount": 1, "customer": "bo"}}])
    wait_for(lambda: get(f"{url}/readyz")[0] == 503, "the outage to show")
    assert get(f"{url}/healthz")[0] == 200
    redis_server.start()
    wait_for(lambda: get(f"{url}/readyz")[0] == 200, "readiness again")
    process.stop()


def test_ledger_show_gives_totals_and_headroom(node, interlock):
    def show(*words):
        rows = interlock.run("ledger", "show", *words).lines
        return {row["total"]: (row.get("used"), row["cap"], row.get("headroom")) for row in rows}

    assert show("support", "--per", "customer=ann") == {
        "agent total": ("90.25", "100", "9.75"),
        "customer total": ("90.25", "500", "409.75"),
        "refund count": ("2", "5", "3"),
    }
    assert show("newcomer") == {
        "agent total": ("0", "100", "100"),
        "customer total": (None, "500", None),
        "refund count": ("2", "5", "3"),
    }
    table = interlock.run("ledger", "show", "--table", "support", "--per", "customer=ann").stdout
    assert re.search(r"customer total +customer +30d +90.25 +<500 +<409.75 +2", table)
    assert "no variable" in interlock.run("ledger", "show", "support", "--per", "client=ann", status=2).stderr
