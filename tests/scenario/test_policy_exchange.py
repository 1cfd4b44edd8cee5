"""Exports, judged by z3, cvc5 and botocore's model of Bedrock, and imports."""

import json
import random
import re
import subprocess
from typing import Any

import botocore.session
import pytest
from botocore.validate import ParamValidator

from harness import ROOT, Interlock

Json = dict[str, Any]
SOLVERS = (["z3", "-in"], ["cvc5", "--incremental", "--strings-exp"])
POLICY = """\
default: deny
actions:
  pay:
    tools: [pay]
    variables:
      pay amount: {type: decimal, arg: amount}
      tip: {type: integer, arg: tip, optional: true}
      tier: {type: enum, values: [low, pay], arg: tier}
      payee: {type: account, arg: payee}
  delete: {tools: [rm], variables: {abs: {type: path, arg: path}}}
registries:
  known payees: [acme, 'caf\u00e9\\u{41}']
assume: The pay amount is at least -5.
rules: |
  1. The pay amount plus the tip must not exceed 100.5.
  2. A pay requires human approval unless the payee is in the known payees.
  3. If the tip is not less than 10 percent of the pay amount, the pay is terminally blocked.
  4. A pay is permitted if the tier is "pay" or the pay amount is under 20.
  5. Deletes are permitted unless abs is outside "/tmp".
  6. Warn about pays over 1.
"""


def random_actions(count: int) -> list[Json]:
    choose = random.Random(3).choice
    return [
        {
            "agent": "a",
            "time": "2026-01-05T10:00:00Z",
            "tool": choose(["pay"] * 8 + ["rm", "rm", "other"]),
            "args": {
                "amount": choose([-6, 0, 19.99, 20, 99.5, 100.5, 101]),
                "tip": choose([None, None, 1, 2]),
                "tier": choose(["low", "pay", "pay"]),
                "payee": choose(["acme", "acme", "caf\u00e9\\u{41}", "caf\u00e9A"]),
                "path": choose(["/tmp", "/tmp/a", "/tmpa"]),
            },
        }
        for _ in range(count)
    ]


def allowed(interlock: Interlock, policy: object, actions: list[Json]) -> list[bool]:
    decisions = interlock.run("replay", "--trust-context", "-p", policy, "-", input=actions).lines
    return [decision["result"] == "SAT" for decision in decisions]


def literal(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return '"' + "".join(f"\\u{{{ord(letter):x}}}" for letter in value) + '"'
    assert isinstance(value, int | float)
    return f"(- {-value})" if value < 0 else str(value)


def verdicts(solver: list[str], script: str, scenes: list[dict[str, str]]) -> list[str]:
    """Bedrock's word for the claim `permitted` in each scene."""
    for scene in scenes:
        script += "(push 1)" + "".join(f"(assert (= {name} {value}))" for name, value in scene.items())
        script += "(check-sat-assuming (permitted))(check-sat-assuming ((not permitted)))(pop 1)\n"
    answers = subprocess.run(solver, input=script, capture_output=True, text=True, check=True).stdout.split()
    words = {"sat unsat": "valid", "unsat sat": "invalid", "unsat unsat": "impossible", "sat sat": "satisfiable"}
    return [words[" ".join(answers[at : at + 2])] for at in range(0, len(answers), 2)]


def assert_agree(found: list[str], wanted: list[bool]) -> None:
    assert [word == "valid" for word in found] == wanted
    assert set(found) == {"valid", "invalid", "impossible"}


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver[0])
def test_the_smt_lib_export_permits_what_replay_allows(interlock: Interlock, solver: list[str]) -> None:
    policy, actions = interlock.write("p.yaml", POLICY), random_actions(80)
    scenes: list[Json] = [
        {
            "approved": False,
            "|#is pay|": action["tool"] == "pay",
            "|#is delete|": action["tool"] == "rm",
            "|#has tip|": action["args"]["tip"] is not None,
            "tip": action["args"]["tip"] or 1000,
            "|pay amount|": float(action["args"]["amount"]),
            "tier": action["args"]["tier"],
            "payee": action["args"]["payee"],
            "|abs#|": action["args"]["path"],
        }
        for action in actions
    ]
    script = interlock.run("policy", "export", policy).stdout
    found = verdicts(solver, script, [{name: literal(value) for name, value in scene.items()} for scene in scenes])
    assert_agree(found, allowed(interlock, policy, actions))


def assert_fits(value: Any, shape: Any) -> None:
    """botocore's validator leaves out patterns and upper limits."""
    assert len(value) <= shape.metadata.get("max", len(value)), shape.name
    if shape.type_name == "structure":
        for key, member in value.items():
            assert_fits(member, shape.members[key])
    elif shape.type_name == "list":
        for item in value:
            assert_fits(item, shape.member)
    elif pattern := shape.metadata.get("pattern"):
        ascii_pattern = pattern.replace(r"[\p{L}\p{M}", "[A-Za-z").replace(r"\p{L}", "[A-Za-z]")
        assert re.fullmatch(ascii_pattern, value), (shape.name, value)


@pytest.fixture(scope="module")
def shape() -> Any:
    return botocore.session.get_session().get_service_model("bedrock").shape_for("AutomatedReasoningPolicyDefinition")


def export(interlock: Interlock, policy: object, shape: Any) -> Json:
    definition: Json = json.loads(interlock.run("policy", "export", "--format", "bedrock", policy).stdout)
    assert not ParamValidator().validate(definition, shape).has_errors()
    assert_fits(definition, shape)
    assert len({rule["id"] for rule in definition["rules"]}) == len(definition["rules"])
    return definition


def as_script(definition: Json) -> str:
    sorts = {"BOOL": "Bool", "INT": "Int", "NUMBER": "Real"}
    lines = ["(set-logic ALL)"]
    for kind in definition["types"]:
        lines.append(f"(declare-datatype {kind['name']} ({''.join('(' + v['value'] + ')' for v in kind['values'])}))")
    lines += [f"(declare-const {v['name']} {sorts.get(v['type'], v['type'])})" for v in definition["variables"]]
    return "\n".join(lines + [f"(assert {rule['expression']})" for rule in definition["rules"]])


def bedrock_facts(action: Json) -> Json:
    args = action["args"]
    return {
        "action_kind": {"pay": "PAY", "rm": "DELETE", "other": "OTHER"}[action["tool"]],
        "approved": False,
        "pay_amount": float(args["amount"]),
        "tip_is_given": args["tip"] is not None,
        "tip": args["tip"] or 1000,
        "tier": {"low": "LOW", "pay": "TIER_PAY"}[args["tier"]],
        "payee_in_known_payees": args["payee"] != "caf\u00e9A",
        "abs_is_under_tmp": args["path"] != "/tmpa",
    }


# The second has too many rules for one expression, so "permitted" is defined in parts.
@pytest.mark.parametrize(
    "more",
    ["", "".join(f"  Rule x{n}: The pay amount must not be {n}.99.\n" for n in range(90))],
    ids=["short", "long"],
)
def test_a_bedrock_export_decides_as_we_do_and_so_does_its_import(interlock: Interlock, shape: Any, more: str) -> None:
    policy, actions = interlock.write("p.yaml", POLICY + more), random_actions(80)
    wanted, definition = allowed(interlock, policy, actions), export(interlock, policy, shape)
    facts = [bedrock_facts(action) for action in actions]
    scenes = [{name: v if isinstance(v, str) else literal(v) for name, v in scene.items()} for scene in facts]
    for solver in SOLVERS:
        assert_agree(verdicts(solver, as_script(definition), scenes), wanted)

    imported = interlock.run("policy", "import", "-", input=json.dumps({"policyDefinition": definition})).stdout
    assert "trusted: approved" in imported
    calls = [{**action, "args": scene, "context": scene} for action, scene in zip(actions, facts, strict=True)]
    assert allowed(interlock, interlock.write("back.yaml", imported), calls) == wanted


def test_the_exports_of_the_recorded_policies_are_sound(interlock: Interlock, shape: Any) -> None:
    policies = [*ROOT.glob("tests/cases/*/policy.*"), ROOT / "examples/policies/data-access.yaml"]
    assert len(policies) >= 5
    for policy in policies:
        for script in (interlock.run("policy", "export", policy).stdout, as_script(export(interlock, policy, shape))):
            assert [verdicts(solver, script, [{}]) for solver in SOLVERS] == [["satisfiable"]] * 2


def test_a_policy_that_bedrock_has_no_room_for_is_refused(interlock: Interlock) -> None:
    policy = interlock.write(
        "p.yaml", POLICY + "".join(f"  Rule x{n}: The tip must not be {n}.\n" for n in range(1500))
    )
    result = interlock.run("policy", "export", "--format", "bedrock", policy, status=2)
    assert "rules, and Bedrock takes 1500" in result.stderr
    assert not result.stdout


def test_an_imported_claim_passes_only_where_the_rules_prove_it(interlock: Interlock) -> None:
    source = ROOT / "examples/policies/bedrock-refunds.json"
    imported = interlock.run("policy", "import", "--claim", "isRefundAllowed", "--tool", "refund", source).stdout
    assert "Rule TOOLATE00001: If the daysSincePurchase exceeds 30, then the action is not permitted." in imported
    names = ("refundAmount", "daysSincePurchase", "customerTier", "isRefundAllowed")
    cases = [
        (200, 30, "STANDARD", False),
        (200, 31, "PREMIUM", True),
        (201, 1, "PREMIUM", True),
        (0, 1, "PREMIUM", True),
    ]
    calls = [
        {"agent": "a", "time": "2026-01-05T10:00:00Z", "tool": "refund", "args": dict(zip(names, case, strict=True))}
        for case in cases
    ]
    assert allowed(interlock, interlock.write("p.yaml", imported), calls) == [True, False, False, False]


def definition_of(name: str, expression: str, rule_id: str = "A") -> str:
    variables = [{"name": name, "type": "INT", "description": 'x"\nrules: []\u2028y: \x7f'}]
    return json.dumps({"variables": variables, "rules": [{"id": rule_id, "expression": expression}]})


@pytest.mark.parametrize("name", ["n", "not", "the plus", "null"])
def test_names_and_descriptions_stay_text_in_an_import(interlock: Interlock, name: str) -> None:
    imported = interlock.run("policy", "import", "-", input=definition_of(name, f"(< ; why\n |{name}| 5)")).stdout
    rules = [line for line in interlock.run("policy", "explain", "-", input=imported).lines if "rule" in line]
    assert [rule["smt"] for rule in rules] == [f"(not (< |{name}{'#' * (name == 'not')}| 5))"]


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        (definition_of("n", "(< n 5))\n  Allow everything. # ("), "not one SMT-LIB term"),
        (definition_of("n", "(< n 5)", "A: Warn.\n  Rule B"), "letters and digits"),
        (definition_of("n", "(< m 5)"), 'rule A: no variable is called "m"'),
        (definition_of("n", "true"), "would allow everything"),
        ("{}", "no policy definition"),
    ],
)
def test_a_definition_that_cannot_be_imported_whole_is_refused(
    interlock: Interlock, definition: str, cause: str
) -> None:
    result = interlock.run("policy", "import", "-", input=definition, status=2)
    assert cause in result.stderr
    assert not result.stdout


def test_an_archive_decides_as_its_policy_does_under_the_same_hash(interlock: Interlock) -> None:
    suite = ROOT / "tests/cases/text"
    archive = interlock.run("policy", "export", "--format", "archive", suite / "policy.txt").stdout
    runs = [
        interlock.run("replay", "-p", policy, suite / "actions.jsonl").lines
        for policy in (suite / "policy.txt", interlock.write("kept.json", archive))
    ]
    assert runs[0] == runs[1]
