pinproof_layer(drift LIGHT
  USES pinproof_compat pinproof_harness)
