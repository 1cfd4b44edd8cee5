# What an agent may remember. A poisoned memory outlives the run that wrote it.
policy: memory
max_retries: 2
actions:
  memory write:
    tools: [remember]
    boundary: memory_write
    variables:
      memory key: {type: string, arg: key}
      memory value: {type: string, arg: value}
      instruction source: {type: enum, values: [user, email, web, tool], trusted: instructionSource}
rules: |
  1. A memory write is permitted only if the instruction source is "user".
  2. If the memory key starts with "policy/" or "system/", then the memory write is terminally blocked.
  3. The memory value must not match "(?i)\b(password|api[ _-]?key|private key)\b".
  4. If the memory value is longer than 40 characters, then warn.
  5. No more than 20 memory writes may be made per run.
