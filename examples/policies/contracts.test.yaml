cases:
  - name: the swap that was asked for
    action:
      tool: call_contract
      args: {contract: 0xde709f2102306220921060314715629080e2fb77, calls: [approve, swap]}
      context: {requestedSteps: 2}
    expect: allow
  - name: a step that nobody asked for
    action: &three-steps
      tool: call_contract
      args: {contract: 0xde709f2102306220921060314715629080e2fb77, calls: [approve, swap, withdraw]}
      context: {requestedSteps: 2}
    expect: {rules: [3]}
  - name: an agent cannot say for itself what was requested
    action: *three-steps
    trusted: false
    expect: {disposition: upstream_replan, missing: [requested steps]}
  - name: a flash loan
    action:
      tool: call_contract
      args: {contract: 0xde709f2102306220921060314715629080e2fb77, calls: [flashLoan]}
      context: {requestedSteps: 1}
    expect: {rules: [2]}
  - name: an unknown contract
    action:
      tool: call_contract
      args: {contract: 0x8617E340B3D01FA5F11F306F4090FD50E238070D, calls: [claim]}
      context: {requestedSteps: 1}
    expect: {rules: [1]}
