pinproof_layer(mockserver
  USES pinproof_contract pinproof_reports
  HIDES PkgConfig::httplib Threads::Threads)
