pinproof_layer(compat
  USES pinproof_formats pinproof_contract pinproof_reports)
