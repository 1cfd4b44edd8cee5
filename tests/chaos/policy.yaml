# Three of the caps are shared between partitions. traffic.py sets their values from the size of the run.
policy: chaos
actions:
  payment:
    tools: [pay]
    variables:
      amount: {type: decimal, arg: amount}
      customer: {type: string, arg: customer}
totals:
  agent total: {sum: amount, per: agent, window: 24h}
  customer total: {sum: amount, per: customer, window: 24h}
  fleet total: {sum: amount, per: fleet, window: 24h}
  recent total: {sum: amount, per: fleet, window: 10s}
rules: |
  1. If the agent total plus the amount exceeds AGENT_CAP, then the payment is not permitted.
  2. If the customer total plus the amount exceeds CUSTOMER_CAP, then the payment is not permitted.
  3. If the fleet total plus the amount exceeds FLEET_CAP, then the payment is not permitted.
  4. If the recent total plus the amount exceeds RECENT_CAP, then the payment is not permitted.
  5. If the amount exceeds APPROVAL_CAP, then the payment requires human approval.
  6. The amount must be greater than zero.
