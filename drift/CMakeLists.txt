pinproof_layer(drift
  LIGHT ALL
  USES pinproof_compat pinproof_harness)
