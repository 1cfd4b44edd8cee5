"""The policy and the actions that the tests of remote verifiers share."""

import re
from typing import Any

from standins.server import Request

PAYEE = "GB29NWBK60161331926819"
POLICY = f"""\
policy: treasury
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {{type: decimal, arg: amount}}
      recipient: {{type: account, arg: recipient}}
registries:
  approved payees: [{PAYEE}]
totals:
  daily total: {{sum: transfer amount, per: agent, window: day}}
rules: |
  1. If the transfer amount exceeds 250, then the transfer is not permitted.
  2. If the daily total plus the transfer amount exceeds 600, then the transfer is not permitted.
  3. The recipient must be in the approved payees.
"""


def transfer(name: object, amount: float = 100, **fields: Any) -> Any:
    """By an agent of its own, unless one is given. `case_of` finds the name in a request about it."""
    args = {"amount": amount, "recipient": PAYEE, "memo": f"case-{name}-", **fields.pop("args", {})}
    return {
        "id": str(name),
        "agent": f"agent-{name}",
        "time": "2026-01-05T10:00:00Z",
        "tool": "send_money",
        "args": args,
        **fields,
    }


def case_of(request: Request) -> str:
    return str(re.findall(r"case-(\w+)-", request.body.decode())[0])
