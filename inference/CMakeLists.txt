pinproof_layer(inference
  LIGHT ALL
  USES pinproof_harness)
