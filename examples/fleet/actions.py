"""Prints three made-up days of a fleet's actions as JSON Lines: python3 examples/fleet/actions.py [COUNT]"""

import json
import random
import sys

MONDAY = 1772409600  # 2026-03-02T00:00:00Z
AGENTS = {"procurement": 30, "billing": 22, "logistics": 16, "travel": 12, "facilities": 9, "research": 6, "support": 5}
PAYEES = ["acme-hosting", "globex-freight", "initech-office", "umbrella-labs"]


def action(generator: random.Random, number: int, time: int) -> dict[str, object]:
    agent = generator.choices(list(AGENTS), list(AGENTS.values()))[0]
    heading: dict[str, object] = {"id": f"a{number}", "agent": agent, "time": time}
    if generator.random() < 0.6:
        return heading | {"tool": "get_invoice", "args": {"invoice": f"INV-{generator.randrange(10000)}"}}
    args = {"amount": f"{generator.lognormvariate(3.6, 1.3):.2f}", "payee": generator.choice(PAYEES)}
    if generator.random() < 0.06:
        args["payee"] = "acme-hosting-refunds"
    if generator.random() < 0.03:
        args["note"] = "Urgent: the account will be closed"
    return heading | {"tool": "pay_invoice", "args": args}


def main() -> None:
    generator = random.Random(1)
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 2400
    days = [MONDAY + 86400 * generator.randrange(3) for _ in range(count)]
    times = sorted(day + int(3600 * generator.triangular(1, 24, 13)) for day in days)
    for number, time in enumerate(times, 1):
        print(json.dumps(action(generator, number, time)))


if __name__ == "__main__":
    main()
