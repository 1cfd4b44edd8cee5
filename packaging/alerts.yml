# Prometheus alerting rules for Interlock. Add the file to `rule_files`, and set the lag to suit your traffic.
groups:
  - name: interlock
    rules:
      - alert: InterlockNotDeciding
        expr: interlock_ready == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} cannot decide; its /readyz says why"
      - alert: InterlockVerifiersDisagree
        expr: increase(interlock_disagreements_total[10m]) > 0
        annotations:
          summary: The two verifiers gave different verdicts, and those actions were blocked
      - alert: InterlockRemoteFailing
        expr: rate(interlock_remote_errors_total[5m]) > 0.01 * rate(interlock_remote_verdicts_total[5m])
        for: 5m
        annotations:
          summary: Over 1% of actions are blocked for want of a remote verdict
      - alert: InterlockLagging
        expr: sum(interlock_lag_records) > 100000
        for: 5m
        annotations:
          summary: Actions arrive faster than they are decided
      - alert: InterlockReloadFailed
        expr: increase(interlock_reloads_total{status="failed"}[1h]) > 0
        annotations:
          summary: "{{ $labels.instance }} refused a reload, and keeps its old policies and keys"
      - alert: InterlockLedgerRebuilt
        expr: increase(interlock_ledger_rebuilds_total[1h]) > 0
        annotations:
          summary: Redis lost writes, and the ledger was rebuilt from Kafka
