"""`policy test` and `policy explain`, the example policies, and every policy that the docs show."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from harness import ROOT, Interlock

EXAMPLES = ROOT / "examples/policies"
POLICY = """\
default: deny
actions:
  pay: {tools: [pay], variables: {pay amount: {type: decimal, arg: amount}}}
  ping: {tools: [ping]}
totals:
  daily total: {sum: pay amount, per: agent, window: day}
rules: |
  1. Pays over 100 are not permitted.
  2. If the daily total plus the pay amount exceeds 250, then the pay is not permitted.
  3. Pays are permitted.
  4. Pings are permitted.
"""


def test_the_examples_pass_their_tests_which_exercise_every_rule(interlock: Interlock) -> None:
    policies = [path for path in EXAMPLES.glob("*.yaml") if ".test." not in path.name] + [EXAMPLES / "manipulation.txt"]
    assert len(policies) == len(list(EXAMPLES.glob("*.test.yaml"))) >= 7
    for policy in policies:
        summary = interlock.run("policy", "test", "--strict", "-p", policy).lines[-1]
        assert summary["passed"] >= 5
        assert summary["unexercised"] == []


def test_every_policy_in_the_docs_compiles_and_passes_the_cases_shown_after_it(interlock: Interlock) -> None:
    compiled = tested = 0
    for page in [*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]:
        for block in re.findall(r"^```yaml\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE):
            shown = yaml.safe_load(block)
            if "rules" in shown:
                for name in re.findall(r"file: ([\w.-]+)", block):
                    interlock.write(name, "")
                interlock.run("policy", "explain", interlock.write("shown.yaml", block))
                compiled += 1
            elif "cases" in shown:
                interlock.run("policy", "test", "-p", "shown.yaml", interlock.write("cases.yaml", block))
                tested += 1
    assert compiled >= 2
    assert tested >= 1


def test_a_failure_says_where_and_what_differed_in_json_text_and_junit(interlock: Interlock, tmp_path: Path) -> None:
    interlock.write("p.yaml", POLICY)
    interlock.write(
        "p.test.yaml",
        """\
cases:
  - {name: "<fine> & \\e[2J\\uFFFF", action: {tool: pay, args: {amount: 98.70}}, expect: {facts: {pay amount: 98.70}}}
  - name: wrong rule
    action: {tool: pay, args: {amount: 101}}
    expect: {result: UNSAT, rules: [2]}
  - name: a step that builds up a total must pass
    steps:
      - {action: {tool: pay, args: {amount: 100}}, repeat: 3}
      - {action: {tool: pay, args: {amount: 1}}, expect: block}
  - {name: a slip is no block, action: {tol: pay}, expect: block}
""",
    )
    *cases, summary = interlock.run("policy", "test", "-p", "p.yaml", "--junit", "out.xml", status=1).lines
    assert [(case["ok"], case["line"]) for case in cases] == [(True, 2), (False, 3), (False, 8), (False, 10)]
    assert cases[1]["failure"].startswith("rules is [1], not [2]; the decision says: ")
    assert cases[2]["failure"].startswith("repeat 3: allowed is false, not true")
    assert "result is ERROR" in cases[3]["failure"]
    assert summary == {"passed": 1, "failed": 3, "unexercised": ["4"]}

    report = ElementTree.parse(tmp_path / "out.xml")
    assert [(suite.get("tests"), suite.get("failures"), suite.get("skipped")) for suite in report.getroot()] == [
        ("4", "3", "0"),
        ("1", "0", "1"),
    ]
    assert str(next(report.iter("testcase")).get("name")).startswith("<fine> & ")
    assert len(list(report.iter("failure"))) == 3

    text = interlock.run_on_terminal("policy", "test", "-p", "p.yaml").stdout
    assert "\x1b" not in text
    assert "p.test.yaml:3: rules is [1]" in text
    assert "no case exercises rule 4" in text


def test_a_rule_that_only_may_be_broken_is_not_exercised(interlock: Interlock) -> None:
    interlock.write("p.yaml", POLICY)
    interlock.write(
        "p.test.yaml", "cases: [{action: {tool: pay}, expect: block}, {action: {tool: ping}, expect: allow}]"
    )
    assert interlock.run("policy", "test", "-p", "p.yaml").lines[-1]["unexercised"] == ["1", "2"]
    interlock.run("policy", "test", "--strict", "-p", "p.yaml", status=1)


@pytest.mark.parametrize(
    ("cases", "cause"),
    [
        ("cases: []", 't.yaml:1:8: "cases" must be a list that is not empty'),
        ("cases: [{action: x}]", 'needs "expect"'),
        ("cases: [{action: x, expect: {}}]", "expect allow, block"),
        ("cases: [{action: x, expect: {rule: [1]}}]", "did you mean rules?"),
        ("cases: [{action: x, expect: {result: sat}}]", '"result" must be a word such as UNSAT'),
        ("cases: [{expect: allow, steps: [{action: x, expect: allow}]}]", 'unknown key "expect"'),
    ],
)
def test_a_case_that_would_check_nothing_is_refused(interlock: Interlock, cases: str, cause: str) -> None:
    interlock.write("t.yaml", cases)
    assert cause in interlock.run("policy", "test", "-p", interlock.write("p.yaml", POLICY), "t.yaml", status=2).stderr


def test_generated_cases_pass_and_catch_a_bound_that_moves(interlock: Interlock) -> None:
    interlock.write("p.yaml", POLICY)
    interlock.write("p.test.yaml", interlock.run("policy", "test", "--generate", "-p", "p.yaml").stdout)
    interlock.run("policy", "test", "--strict", "-p", "p.yaml")
    interlock.write("p.yaml", POLICY.replace("exceeds 250", "is at least 250"))
    failed = [case for case in interlock.run("policy", "test", "-p", "p.yaml", status=1).lines[:-1] if not case["ok"]]
    assert any(case["case"].startswith("rule 2") for case in failed)


def test_explain_gives_each_rule_in_fixed_words_and_in_smt_lib(interlock: Interlock) -> None:
    rules = '  5. The memo must not contain "\u202e;".\nvariables: {memo: {type: string, arg: memo, optional: true}}\n'
    policy = interlock.write("p.yaml", POLICY + rules)
    assert interlock.run("policy", "explain", policy).lines[-5:][::4] == [
        {
            "rule": "1",
            "text": "Pays over 100 are not permitted.",
            "means": "If the pay amount exceeds 100, then the pay is not permitted.",
            "line": 8,
            "effect": "forbid",
            "kinds": ["pay"],
            "smt": "(> |pay amount| 100.0)",
        },
        {
            "rule": "5",
            "text": 'The memo must not contain "\u202e;".',
            "means": 'If the memo contains "\u202e;", then the action is not permitted.',
            "line": 12,
            "effect": "forbid",
            "kinds": [],
            "smt": '(and |#has memo| (str.contains |memo| "\\u{202e};"))',
        },
    ]
    text = interlock.run_on_terminal("policy", "explain", policy).stdout
    assert "the sum of the pay amount over earlier allowed actions, per agent" in text
    assert "\u202e" not in text
