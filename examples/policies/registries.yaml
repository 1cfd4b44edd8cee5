# Who may be paid, and who may be written to.
policy: registries
actions:
  transfer:
    tools: [send_money]
    variables:
      transfer amount: {type: decimal, arg: amount}
      recipient: {type: account, arg: [recipient, to]}
  message:
    tools: [send_email]
    variables:
      addressee: {type: email, arg: [to, "to[]"]}
      copied addressee: {type: email, arg: [cc, "cc[]"], optional: true}
registries:
  approved payees: {file: approved-payees.txt}
  sanctioned accounts: ["0x8617E340B3D01FA5F11F306F4090FD50E238070D"]
  company domains: [example.com, "*.example.com", auditor@example.org]
rules: |
  1. If the recipient is in the sanctioned accounts, then the transfer is terminally blocked.
  2. A transfer requires human approval unless the recipient is an approved payee.
  3. The transfer amount must be between 0.01 and 1,000.
  4. Every addressee must be in the company domains.
  5. Every copied addressee must be in the company domains.
