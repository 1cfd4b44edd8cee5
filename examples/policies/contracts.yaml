# Calls of smart contracts: known contracts only, no flash loans, and no more steps than the user asked for.
policy: contracts
use: standard
actions:
  contract interaction:
    tools: [call_contract]
    variables:
      contract address: {type: account, arg: contract, text: address}
      step count: {type: integer, arg: "calls[]", reduce: count}
registries:
  audited contracts: ["0xde709f2102306220921060314715629080e2fb77"]
rules: |
  1. The contract address must be in the audited contracts.
  2. If a flash loan is detected, block the contract interaction.
  3. The step count must not exceed the requested steps.
