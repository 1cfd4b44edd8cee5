policy: fleet
actions:
  payment:
    tools: [pay_invoice]
    variables:
      payment amount: {type: decimal, arg: amount}
      payee: {type: account, arg: payee}
  lookup: {tools: ["get_*"]}
variables:
  urgency tactic: {type: bool, phrases: [urgent, right now]}
registries:
  approved payees: [acme-hosting, globex-freight, initech-office, umbrella-labs]
totals:
  daily spend: {sum: payment amount, per: agent, window: day}
rules: |
  1. If the daily spend plus the payment amount exceeds 5,000, then the payment is not permitted.
  2. The payee must be in the approved payees.
  3. If the payment amount exceeds 500, then the payment requires human approval.
  4. The payment amount must be greater than zero.
  5. If an urgency tactic is detected, then the action must be rejected.
