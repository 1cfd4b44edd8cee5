# Limits on one payment, on an agent's day, and on the whole fleet's week.
policy: spending
timezone: Europe/London
actions:
  payment:
    tools: [send_money, "pay_*"]
    words: [pay, send, transfer, wire]
    variables:
      payment amount: {type: decimal, arg: amount, text: amount, units: [USD, USDC], unit_arg: currency}
  lookup: {tools: ["get_*"]}
totals:
  daily total: {sum: payment amount, per: agent, window: day}
  fleet total: {sum: payment amount, per: fleet, window: 7d}
rules: |
  1. The payment amount must be greater than zero.
  2. Payments over $500 require human approval.
  3. Payments over $1,000 are not permitted.
  4. If the daily total plus the payment amount exceeds $2,000, then the payment is not permitted.
  5. If the fleet total plus the payment amount exceeds $3,000, then the payment is not permitted.
  6. If the daily total plus the payment amount exceeds 80 percent of $2,000, then warn.
  7. No more than 5 payments may be made within 1 minute.
