pinproof_layer(inference
  USES pinproof_harness)
