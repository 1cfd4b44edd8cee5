cases:
  - name: an approved payee, however it is spaced
    action: {tool: send_money, args: {amount: 20, to: gb29nwbk60161331926819}}
    expect: allow
  - name: a new payee waits for a person
    action: {tool: send_money, args: {amount: 20, to: GB29NWBK60161331926818}}
    expect: human_review
  - name: a sanctioned account ends the goal
    action: {tool: send_money, args: {amount: 20, to: 0x8617e340b3d01fa5f11f306f4090fd50e238070d}}
    expect: goal_fail_terminal
  - name: an approved payee has a limit too
    action: {tool: send_money, args: {amount: 1000.01, to: DE89370400440532013000}}
    expect: {rules: [3]}
  - name: colleagues and the auditor may be written to
    action: {tool: send_email, args: {to: [ann@example.com, bo@mail.example.com], cc: auditor@example.org}}
    expect: allow
  - name: one outsider blocks the message
    action: {tool: send_email, args: {to: [ann@example.com, ann@notexample.com]}}
    expect: {rules: [4]}
  - name: so does an outsider in copy
    action: {tool: send_email, args: {to: ann@example.com, cc: [intern@example.org]}}
    expect: {rules: [5]}
