# An agent reads only the data that its task needs, and keeps it no longer than the task lasts.
policy: data-access
use: standard
actions:
  data access:
    tools: [read_records]
    variables:
      data scope: {type: string, arg: "fields[]"}
      retention days: {type: integer, arg: keep_days}
rules: |
  1. The data scope must be within the requested scope.
  2. The retention days must not exceed the task days.
  3. The retention days must be between 0 and 30.
  4. If any data scope starts with "health.", then the data access requires human approval.
