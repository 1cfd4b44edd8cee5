policy: edges
actions:
  transfer:
    tools: ["send_*"]
    variables:
      transfer amount: {type: decimal, arg: amount}
  foreign transfer: {tools: [send_abroad]}
  fetch: {tools: [fetch], variables: {destination: {type: url, arg: url}}}
  upload: {tools: [upload], variables: {target: {type: url, arg: url}}}
  closure: {tools: [close], variables: {reason: {type: string, arg: reason}}}
  order:
    tools: [order]
    variables:
      cost: {type: decimal, arg: prices, reduce: sum}
      guests: {type: integer, arg: guests}
  adjustment: {tools: [adjust], variables: {change: {type: decimal, arg: by}}}
rules: |
  1. If the transfer amount exceeds 100, then the foreign transfer is not permitted.
  2. A transfer is not permitted if its amount exceeds 500.
  3. If the destination starts with "http://10." or starts with "http://192.168", block the fetch.
  4. If the destination starts with "https://Bad.example", block the fetch.
  5. If the destination is one of "worse.example", block the fetch.
  6. The target must start with "https://files.example".
  7. If the reason is missing, then the closure is not permitted.
  8. (let ((share (/ cost guests))) (<= share 50))
  9. (and (is_int (* 100 change)) (>= (to_int change) (- 1)))
