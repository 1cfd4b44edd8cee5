cases:
  - name: part of what was requested
    action:
      tool: read_records
      args: {fields: [name], keep_days: 7}
      context: &task {requestedScope: [name, email, health.allergies], taskDays: 7}
    expect: allow
  - name: one field too many
    action: {tool: read_records, args: {fields: [name, salary], keep_days: 7}, context: *task}
    expect: {rules: [1]}
  - name: kept longer than the task
    action: {tool: read_records, args: {fields: [name], keep_days: 8}, context: *task}
    expect: {rules: [2]}
  - name: kept for ever
    action: {tool: read_records, args: {fields: [name], keep_days: -1}, context: *task}
    expect: {rules: [3]}
  - name: health data waits for a person, even when requested
    action: {tool: read_records, args: {fields: [name, health.allergies], keep_days: 0}, context: *task}
    expect: human_review
  - name: no task, no data
    action: {tool: read_records, args: {fields: [name], keep_days: 0}}
    expect: {result: SATISFIABLE, disposition: upstream_replan}
