"""One policy, written for each contestant, and the streams of actions that they decide.

Every rule applies to every action. Four are a cap on one transfer, a cap on the day, a list of payees and a lower
bound; each of the others caps the transfers of one category.
"""

import json
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

BASE_RULES = 4
DAY_ACTIONS = 4_000
FIRST_DAY = 1772409600  # 2026-03-02T00:00:00Z
SINGLE_CAP = 250
PAYEES = [f"0x{random.Random(n).getrandbits(160):040x}" for n in range(200)]
STRANGER = "0x" + "ab" * 20


@dataclass(frozen=True)
class Workload:
    rules: int = 10
    agents: int = 1000
    daily_cap: int = 300
    per: str = "agent"
    form: str = "calls"  # or "text", or "unknown": tool calls with no category

    @property
    def category_caps(self) -> dict[str, int]:
        return {f"c{n}": 150 + n * 37 % 100 for n in range(self.rules - BASE_RULES)}

    @property
    def wordings(self) -> list[str]:
        refusal = "then the transfer is not permitted."
        return [
            f"If the amount exceeds {SINGLE_CAP}, {refusal}",
            f"If the daily total plus the amount exceeds {self.daily_cap}, {refusal}",
            "The recipient must be in the approved payees.",
            "The amount must be greater than zero.",
            *(
                f'If the category is "{name}" and the amount exceeds {cap}, {refusal}'
                for name, cap in self.category_caps.items()
            ),
        ]

    def write_interlock(self, folder: Path) -> Path:
        variables = {
            "amount": {"type": "decimal", "arg": "amount", "text": "amount", "units": ["USD"]},
            "recipient": {"type": "account", "arg": "recipient", "text": "address"},
            "category": {"type": "string", "arg": "category", "text": {"pattern": r"category (c\d+)"}},
        }
        policy = {
            "policy": "bench",
            "actions": {"transfer": {"tools": ["send_money"], "words": ["pay"], "variables": variables}},
            "registries": {"approved payees": PAYEES},
            "totals": {"daily total": {"sum": "amount", "per": self.per, "window": "day"}},
            "rules": "\n".join(self.wordings),
        }
        return write(folder / "policy.yaml", json.dumps(policy))

    def write_cedar(self, folder: Path) -> list[Path]:
        conditions = [
            f"context.amount > {SINGLE_CAP}00",
            f"context.total + context.amount > {self.daily_cap}00",
            '!(resource in Registry::"approved")',
            "context.amount <= 0",
            *(f'context.category == "{name}" && context.amount > {cap}00' for name, cap in self.category_caps.items()),
        ]
        scope = '(principal, action == Action::"send_money", resource)'
        policies = [f"permit {scope};"] + [
            f'@rule("{label}") @text({json.dumps(wording)}) forbid {scope} when {{ {condition} }};'
            for label, (wording, condition) in enumerate(zip(self.wordings, conditions, strict=True), 1)
        ]
        parents = [{"type": "Registry", "id": "approved"}]
        entities = [{"uid": {"type": "Payee", "id": payee}, "attrs": {}, "parents": parents} for payee in PAYEES]
        return [
            write(folder / "policy.cedar", "\n".join(policies)),
            write(folder / "entities.json", json.dumps(entities)),
        ]

    def write_rego(self, folder: Path) -> list[Path]:
        """Equalities come first, in the form that OPA's rule index uses."""
        conditions = [
            f"input.amount > {SINGLE_CAP}00",
            f"input.total + input.amount > {self.daily_cap}00",
            "not data.payees[input.recipient]",
            "input.amount <= 0",
            *(f'input.category == "{name}"; input.amount > {cap}00' for name, cap in self.category_caps.items()),
        ]
        rules = [
            f"deny contains {json.dumps({'rule': str(label), 'message': wording})} if "
            f'{{ input.tool == "send_money"; {condition} }}'
            for label, (wording, condition) in enumerate(zip(self.wordings, conditions, strict=True), 1)
        ]
        data = json.dumps({"payees": dict.fromkeys(PAYEES, True)})
        return [write(folder / "gate.rego", "\n".join(["package gate", *rules])), write(folder / "data.json", data)]

    def write_python(self, folder: Path) -> Path:
        terms = {
            "single_cap": SINGLE_CAP,
            "daily_cap": self.daily_cap,
            "payees": PAYEES,
            "category_caps": self.category_caps,
            "wordings": self.wordings,
        }
        return write(folder / "terms.json", json.dumps(terms))

    def actions(self, count: int, timed: bool = True) -> Iterator[tuple[str, str]]:
        """Agents and records. Each day is like the last, so a shorter stream has the same mix as a longer one."""
        chance = random.Random(1)
        categories = list(self.category_caps)
        for n in range(count):
            agent = f"agent-{chance.randrange(self.agents)}"
            amount = f"{min(chance.expovariate(1 / 90), 900):.2f}"
            payee = STRANGER if chance.random() < 0.05 else chance.choice(PAYEES)
            category = chance.choice(categories)
            head = f'"id":"a{n}","agent":"{agent}"'
            if timed:
                moment = time.gmtime(FIRST_DAY + n * 86400 // DAY_ACTIONS)
                head += time.strftime(',"time":"%Y-%m-%dT%H:%M:%SZ"', moment)
            if self.form == "text":
                body = f'"text":"Pay ${amount} to {payee} for invoice {n}, category {category}"'
            else:
                known = "" if self.form == "unknown" else f',"category":"{category}"'
                body = f'"tool":"send_money","args":{{"amount":{amount},"recipient":"{payee}"{known}}}'
            yield agent, f"{{{head},{body}}}"

    def write_actions(self, path: Path, count: int, timed: bool = True) -> Path:
        with path.open("w") as file:
            file.writelines(record + "\n" for _, record in self.actions(count, timed))
        return path


def write(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def require_agreement(verdicts: dict[str, list[bool]]) -> None:
    """Every contestant allows the same actions, and at least a fifth are allowed and a fifth blocked."""
    (first, expected), *others = verdicts.items()
    if not 0.2 <= sum(expected) / len(expected) <= 0.8:
        raise SystemExit(f"{first} allows {sum(expected)} of {len(expected)}: the workload is lopsided")
    for name, got in others:
        if got != expected:
            raise SystemExit(f"{name} and {first} do not allow the same actions")
