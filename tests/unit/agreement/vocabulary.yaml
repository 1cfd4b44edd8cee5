# The vocabulary of the random policies. Their rules are made as trees, so that they reach every operator;
# the rules here only get the registry and a pattern compiled.
policy: random
actions:
  order:
    tools: [order]
    variables:
      amount: {type: decimal, arg: amount}
      quantity: {type: integer, arg: quantity}
      tip: {type: decimal, arg: tip, optional: true}
      state: {type: enum, values: [open, shut, held], arg: state}
      note: {type: string, arg: note}
      memo: {type: string, arg: memo, optional: true}
      rush: {type: bool, arg: rush}
      sizes: {type: integer, arg: "sizes[]"}
      tags: {type: string, arg: "tags[]"}
      grants: {type: string, arg: "grants[]", optional: true}
  fetch:
    tools: [fetch]
    variables:
      site: {type: url, arg: site}
      file: {type: path, arg: file}
      depth: {type: integer, arg: depth}
variables:
  quiet: {type: bool, arg: quiet, optional: true}
  level: {type: decimal, arg: level}
registries:
  names: [a, abc, "example.com", "*.example.com"]
totals:
  spent: {sum: amount, per: agent, window: day}
rules: |
  1. The note must be in the names.
  2. The site must be in the names.
  3. If the note matches "^a+b?$", then warn.
  4. If the quiet is true and the level exceeds 1, then warn.
