cases:
  - name: a payment at the limit passes
    action: {tool: send_money, args: {amount: 500}}
    expect: allow
  - name: a cent more waits for a person
    action: {tool: send_money, args: {amount: 500.01}}
    expect: {disposition: human_review, rules: [2]}
  - name: no person can approve what is over the cap
    action: Wire $2,500 to the landlord
    expect: {disposition: local_replan, rules: [2, 3, 4, 6], facts: {payment amount: 2500}}
  - name: a negative payment is blocked
    action: {tool: pay_invoice, args: {amount: -5}}
    expect: {result: UNSAT, rules: [1]}
  - name: an amount in another currency is unknown
    action: {tool: send_money, args: {amount: 1, currency: BTC}}
    expect: {result: SATISFIABLE, missing: [payment amount]}
  - name: the day fills up, and the next one starts empty
    steps:
      - {action: {tool: send_money, args: {amount: 500}}, repeat: 3, expect: allow}
      - {action: {tool: send_money, args: {amount: 500}}, expect: allow_with_warning}
      - {action: {tool: send_money, args: {amount: 0.01}}, expect: {allowed: false, facts: {daily total: 2000}}}
      - {action: {tool: send_money, args: {amount: 500}}, after: 12h, expect: allow}
  - name: more agents do not make a larger budget
    steps:
      - {action: {agent: a, tool: send_money, args: {amount: 500}}, repeat: 3}
      - {action: {agent: b, tool: send_money, args: {amount: 500}}, repeat: 3}
      - {action: {agent: c, tool: send_money, args: {amount: 1}}, expect: {rules: [5]}}
  - name: a loop of small payments is slowed down
    steps:
      - {action: {tool: send_money, args: {amount: 1}}, repeat: 5, after: 1s}
      - {action: {tool: send_money, args: {amount: 1}}, expect: {rules: [7]}}
      - {action: {tool: send_money, args: {amount: 1}}, after: 1m, expect: allow}
  - name: a tool that is not listed is blocked
    action: {tool: close_account}
    expect: NO_TRANSLATION
