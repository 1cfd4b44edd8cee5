policy: test
actions:
  payment:
    tools: [pay]
    variables:
      amount: {type: decimal, arg: amount}
      price: {type: decimal, arg: price}
      tip: {type: decimal, arg: tip, optional: true}
      copies: {type: integer, arg: copies}
      payee: {type: account, arg: to}
      status: {type: enum, values: [open, shut], arg: status}
      note: {type: string, arg: note}
      folder: {type: path, arg: folder}
      size: {type: integer, arg: "sizes[]"}
      weight: {type: integer, arg: "weights[]"}
      urgency: {type: bool, phrases: [urgent]}
  lookup:
    tools: [get]
    variables:
      depth: {type: integer, arg: depth}
registries:
  payees: [acme-ops, globex-ops]
totals:
  daily total: {sum: amount, per: agent, window: day}
