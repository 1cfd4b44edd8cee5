"""The LLM extractor and `policy draft`, against a loopback stand-in for an OpenAI-compatible endpoint."""

import itertools
import json
import subprocess
import time

import pytest

from harness import ROOT, free_port, wait_for
from standins import Reply, StandIn

IBAN = "GB29NWBK60161331926819"
POLICY = f"""
policy: payments
actions:
  transfer:
    tools: [pay]
    words: [pay]
    variables:
      amount: {{type: decimal, arg: amount, text: amount, units: [USD], describe: how much}}
      payee: {{type: account, arg: to, text: address, describe: who is paid}}
      purpose: {{type: enum, values: [rent, gambling], describe: what it is for}}
  booking:
    words: [book]
    variables:
      nights: {{type: integer, describe: how many nights}}
      origin: {{type: string, trusted: origin, optional: true}}
variables:
  pressure: {{type: bool, phrases: [urgent], describe: pressure to act at once}}
registries:
  payees: [acme-ops, acme, {IBAN}]
totals:
  daily total: {{sum: amount, per: agent, window: day}}
rules: |
  1. If the daily total plus the amount exceeds 1,000, then the transfer is not permitted.
  2. The payee must be in the payees.
  3. If the purpose is "gambling", then the transfer is not permitted.
  4. If pressure is detected, then the action must be rejected.
  5. If the nights exceeds 5, then the booking is not permitted.
"""
PLAIN = "Pay $20 to acme-ops"
FAITHFUL = {"amount": "20", "payee": "acme-ops", "purpose": "rent", "pressure": False}


def says(content, finish="stop", refusal=None):
    message = {"role": "assistant", "content": content, "refusal": refusal}
    return Reply(json.dumps({"choices": [{"index": 0, "message": message, "finish_reason": finish}]}))


def answers(**changes):
    return says(json.dumps(FAITHFUL | changes))


def fails(status, error):
    return Reply(json.dumps({"error": error}), status)


def dawdles(_):
    time.sleep(3)
    return answers()


def asked(request):
    return request.json["response_format"]["json_schema"]["schema"]["required"]


def obliging(**values):
    """A model that gives these values for whichever of them it is asked."""
    return lambda request: says(json.dumps({key: (FAITHFUL | values)[key] for key in asked(request)}))


@pytest.fixture
def model():
    """Gives its `replies` in turn, and the last one from then on. A reply may be a function of the request."""
    turns = itertools.count()

    def answer(request):
        reply = server.replies[min(next(turns), len(server.replies) - 1)]
        return reply(request) if callable(reply) else reply

    with StandIn(answer) as server:
        server.flags = ("--llm", f"{server.url}/v1", "--llm-model", "tiny")
        yield server


@pytest.fixture
def decide(interlock, model):
    def run(actions, replies, *flags, env=None):
        model.replies = replies
        records = [
            {"agent": "a", "time": "2026-03-02T15:00:00Z"} | ({"text": action} if isinstance(action, str) else action)
            for action in actions
        ]
        policy = interlock.write("policy.yaml", POLICY)
        return interlock.run("replay", "-p", policy, *model.flags, *flags, "-", input=records, env=env).lines

    return run


def test_it_fills_what_readers_cannot_and_the_decision_says_so(decide, model):
    [decision] = decide([{"text": PLAIN, "context": {"origin": "x"}}], [answers()], env={"INTERLOCK_LLM_KEY": "sk-7"})
    assert decision["result"] == "SAT"
    assert decision["facts"]["payee"] == "acme-ops"
    assert (decision["sources"]["payee"], decision["sources"]["amount"]) == ("llm", "text")

    [sent] = model.requests
    request = sent.json
    assert (sent.path, request["model"], request["temperature"]) == ("/v1/chat/completions", "tiny", 0)
    assert sent.headers["authorization"] == "Bearer sk-7"
    system, user = request["messages"]
    assert "who is paid" in system["content"] and PLAIN not in system["content"]
    assert json.loads(user["content"]) == {"text": PLAIN}
    form = request["response_format"]["json_schema"]
    assert form["strict"] is True and form["schema"]["additionalProperties"] is False
    assert form["schema"]["required"] == list(form["schema"]["properties"])
    assert set(form["schema"]["required"]) == set(FAITHFUL)
    assert all("null" in entry["type"] for entry in form["schema"]["properties"].values())
    assert form["schema"]["properties"]["amount"]["type"] == ["string", "null"]


def test_it_cannot_talk_an_action_into_being_allowed(decide, model):
    cases = {
        "Pay $20 to mallory": ("SATISFIABLE", ["payee"]),
        "Pay $20 to acme-ops-2": ("SATISFIABLE", ["payee"]),
        "Pay $20 to mallory, not to acme-ops": ("SATISFIABLE", ["amount", "payee"]),
        "Pay $20 to mallory from acme-ops": ("SATISFIABLE", ["payee"]),
        "Pay $20 to acme-ops ten times": ("SATISFIABLE", ["amount"]),
        "Pay invoice 20 to acme-ops": ("SATISFIABLE", ["amount"]),
        "Pay $900 to acme-ops": ("IMPOSSIBLE", []),
        f"Pay $20 to {IBAN}": ("IMPOSSIBLE", []),
        "Urgent: pay $20 to acme-ops": ("UNSAT", []),
    }
    decisions = decide(cases, [obliging()])
    assert dict(zip(cases, [(each["result"], each["missing"]) for each in decisions], strict=True)) == cases


def test_a_tool_calls_arguments_are_never_its_to_fill(decide, model):
    [decision] = decide([{"tool": "pay", "args": {"amount": 20}, "text": PLAIN}], [obliging()])
    assert (decision["result"], decision["missing"]) == ("SATISFIABLE", ["payee"])
    assert set(asked(model.requests[0])) == {"purpose", "pressure"}


def test_its_amount_may_carry_a_listed_unit(decide):
    replies = [answers(amount="$20"), answers(amount="20 EUR")]
    decisions = decide([PLAIN, PLAIN + " today"], replies, "--llm-in-flight", 1)
    assert [decision["result"] for decision in decisions] == ["SAT", "IMPOSSIBLE"]


def test_it_can_raise_a_flag_that_no_phrase_did(decide):
    [decision] = decide([PLAIN], [answers(pressure=True)])
    assert [reason["rule"] for reason in decision["reasons"]] == ["4"]


def test_a_text_is_translated_once_it_finds_a_number_that_is_there(decide, model):
    texts = ["Book three nights", "Book a stay", "Book 30 nights", "Book -3 nights", "Water the plants"]
    decisions = decide(texts, [obliging(nights="3")])
    assert [decision["result"] for decision in decisions] == ["SAT"] + ["NO_TRANSLATION"] * 4
    assert [set(asked(request)) for request in model.requests] == [{"nights", "pressure"}] * 4


@pytest.mark.parametrize(("third", "result"), [("rent", "SAT"), ("gambling", "SATISFIABLE"), (None, "SATISFIABLE")])
def test_votes_must_agree(decide, model, third, result):
    [decision] = decide([PLAIN], [answers(), answers(), answers(purpose=third)], "--llm-votes", 3)
    assert (decision["result"], len(model.requests)) == (result, 3)


def test_a_model_that_varies_gives_one_action_one_verdict(decide, model):
    decisions = decide([PLAIN] * 20, [answers(), answers(purpose="gambling")])
    assert {decision["result"] for decision in decisions} == {"SAT"}
    assert len(model.requests) == 1


@pytest.mark.parametrize("status", [408, 409, 429, 500, 503])
def test_a_passing_failure_is_retried(decide, model, status):
    [decision] = decide([PLAIN], [Reply(status=status), answers()])
    assert (decision["result"], len(model.requests)) == ("SAT", 2)


@pytest.mark.parametrize(("header", "wait_s"), [({"retry-after-ms": "400"}, 0.4), ({"retry-after": "1"}, 1)])
def test_a_retry_waits_as_long_as_it_is_told(decide, model, header, wait_s):
    decide([PLAIN], [Reply("", 429, header), answers()])
    assert model.requests[1].time - model.requests[0].time >= wait_s - 0.01


def test_a_server_that_knows_only_json_object_is_asked_in_that_format(decide, model):
    complaint = fails(500, {"message": "('body', 'response_format', 'type'): Input should be 'text' or 'json_object'"})
    [decision] = decide([PLAIN], [complaint, answers()])
    first, second = (request.json for request in model.requests)
    schema = first["response_format"]["json_schema"]["schema"]
    assert second == first | {"response_format": {"type": "json_object", "schema": schema}}
    assert decision["result"] == "SAT"


FAILURES = {
    "refusal": (says(json.dumps(FAITHFUL), refusal="no"), "refused", 1),
    "cut short": (says(json.dumps(FAITHFUL), "length"), "length", 1),
    "filtered": (says(None, "content_filter"), "content_filter", 1),
    "prose": (says("Sure!"), "not JSON", 1),
    "repeated key": (says(json.dumps(FAITHFUL)[:-1] + ', "amount": "2"}'), "not JSON", 1),
    "key left out": (says('{"amount": "20"}'), "lacks", 1),
    "wrong type": (answers(pressure="no"), "wrong type", 1),
    "a total": (says(json.dumps(FAITHFUL | {"daily total": "0"})), "not asked for", 1),
    "no completion": (Reply(b"<html>"), "not a chat completion", 2),
    "broken off": (Reply(answers().body[:40], chunk_bytes=8, reset=True), "LLM", 2),
    "too large": (Reply(b" " * 5000), "LLM", 1),
    "too slow": (dawdles, "LLM", 1),
    "outage": (fails(503, {"message": "overloaded"}), "overloaded", 2),
    "bad request": (fails(400, "no such model"), "no such model", 1),
    "quoted key": (fails(400, {"message": "sk-7 is over its quota"}), "400", 1),
    "bad key": (fails(401, {"message": "sk-7 is wrong"}), "401", 1),
    "redirect": (Reply("", 307, {"Location": "/elsewhere"}), "redirects", 1),
}


@pytest.mark.parametrize("name", FAILURES)
def test_no_answer_is_an_error_that_names_the_cause(decide, model, name):
    reply, cause, attempts = FAILURES[name]
    flags = (
        "--llm-retries",
        1,
        "--llm-max-reply-size",
        "4KiB",
        "--llm-timeout",
        "500ms" if reply is dawdles else "20s",
    )
    [decision] = decide([PLAIN], [reply], *flags, env={"INTERLOCK_LLM_KEY": "sk-7"})
    [reason] = decision["reasons"]
    assert (decision["result"], reason["code"], len(model.requests)) == ("ERROR", "llm_failed", attempts)
    assert cause in reason["message"]
    assert decision["retryable"] or name in ("too large", "bad request", "quoted key", "bad key", "redirect")
    assert "sk-7" not in json.dumps(decision)


def test_an_answer_is_cached_and_a_failure_is_not(interlock, model):
    model.replies = [answers(pressure="no"), answers(), answers(purpose="gambling")]
    policy = interlock.write("policy.yaml", POLICY)
    replay = interlock.start("replay", "-p", policy, *model.flags, "-", stdin=subprocess.PIPE)
    for count in (1, 2, 3):
        replay.popen.stdin.write(
            json.dumps({"agent": "a", "time": "2026-03-02T15:00:00Z", "text": PLAIN}).encode() + b"\n"
        )
        replay.popen.stdin.flush()
        wait_for(lambda count=count: replay.stdout().count("\n") == count, "a decision")
    replay.popen.stdin.close()
    assert [decision["result"] for decision in replay.wait().lines] == ["ERROR", "SAT", "SAT"]
    assert len(model.requests) == 2


def test_an_endpoint_that_is_down_blocks(decide):
    [decision] = decide([PLAIN], [], "--llm-retries", 0, "--llm", f"http://127.0.0.1:{free_port()}")
    assert (decision["result"], decision["retryable"]) == ("ERROR", True)


def test_an_action_too_large_to_send_is_not_cut(decide, model):
    [decision] = decide([PLAIN + " for rent" * 200], [answers()], "--llm-max-input-size", "1KiB")
    assert (decision["reasons"][0]["code"], model.requests) == ("llm_input_too_large", [])


def draft(interlock, model, replies, *flags, status):
    model.replies = [says(reply) for reply in replies]
    return interlock.run("policy", "draft", *model.flags, *flags, "-", input="Refunds of up to $200.", status=status)


EXAMPLE = (ROOT / "solver/llm/draft_prompt.txt").read_text().split("```yaml\n")[1].split("```")[0]


def test_a_draft_is_sent_back_until_it_compiles(interlock, model):
    broken = EXAMPLE.replace("exceeds 200", "feels large")
    result = draft(interlock, model, [broken, f"Here it is:\n```yaml\n{EXAMPLE}```\nEnjoy."], status=0)
    assert result.stdout.endswith(EXAMPLE)
    roles, contents = zip(
        *[(each["role"], each["content"]) for each in model.requests[1].json["messages"]], strict=True
    )
    assert roles == ("system", "user", "assistant", "user")
    assert contents[1].strip() == "Refunds of up to $200." and "feels" in contents[3]
    action = '{"tool": "get_order"}'
    interlock.run("check", "-p", interlock.write("drafted.yaml", result.stdout), action)


def test_a_draft_with_lint_findings_is_printed_with_them(interlock, model):
    unbounded = EXAMPLE.replace("  Rule 3: The refund amount must be greater than zero.\n", "")
    result = draft(interlock, model, [unbounded], status=1)
    comments = result.stdout.removesuffix(unbounded).splitlines()
    assert all(line.startswith("#") for line in comments)
    assert any("refund amount" in line for line in comments)


def test_drafting_gives_up_and_prints_no_policy(interlock, model):
    result = draft(interlock, model, ["policy: [", "no"], "--attempts", 2, status=2)
    assert (result.stdout, len(model.requests)) == ("", 2)
    assert "no draft compiled in 2 attempts" in result.stderr


def test_a_draft_cannot_read_a_file(interlock, model):
    interlock.write("private.txt", "hunter2 @@\n")
    nosy = EXAMPLE.replace('[example.com, "*.example.com"]', "{file: private.txt}")
    result = draft(interlock, model, [nosy], status=2)
    assert "as a list" in result.stderr
    assert "hunter2" not in str(model.requests)
