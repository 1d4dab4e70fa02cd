pinproof_baseline: 1
known:
  - {id: shapes/*, reason: For the next sprint.}
  - {id: http/*, reason: The gateway.}
