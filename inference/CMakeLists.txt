pinproof_layer(inference LIGHT
  USES pinproof_harness)
