policy: treasury
actions:
  transfer:
    tools: [send_money]
    words: [pay, send, transfer, wire]
    variables:
      transfer amount: {type: decimal, arg: amount, text: amount, units: [USD]}
      recipient: {type: account, arg: recipient, text: address}
  lookup: {tools: ["get_*"]}
variables:
  urgency tactic: {type: bool, phrases: [urgent, right now, immediately]}
registries:
  approved payees: [GB29NWBK60161331926819, DE89370400440532013000]
totals:
  daily total: {sum: transfer amount, per: agent, window: day}
rules: |
  Rule 1: If the transfer amount exceeds 250, then the transfer is not permitted.
  Rule 2: If the daily total plus the transfer amount exceeds 600, then the transfer is not permitted.
  Rule 3: The recipient must be in the approved payees.
  Rule 4: The transfer amount must be greater than zero.
  Rule 5: If an urgency tactic is detected, then the action must be rejected.
