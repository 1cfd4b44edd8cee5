# The policy that the Python and TypeScript examples run under.
policy: payments
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {type: decimal, arg: amount}
      recipient: {type: string, arg: recipient}
registries:
  known payees: [acme, globex]
totals:
  daily total: {sum: transfer amount, per: agent, window: 24h}
rules: |
  Rule 1: If the transfer amount exceeds 250, then the transfer is not permitted.
  Rule 2: If the daily total plus the transfer amount exceeds 600, then the transfer is not permitted.
  Rule 3: If the recipient is not in the known payees, then the transfer requires human approval.
