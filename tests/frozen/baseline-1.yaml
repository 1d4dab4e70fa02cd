pinproof_baseline: 1
known:
  - id: "deprecation/gone/*"
    reason: "the gateway answers first"
  - id: "shapes/response/GET-v2-orders"
    reason: "totals become integers in the next release"
  - id: "http/vary"
    reason: ""
