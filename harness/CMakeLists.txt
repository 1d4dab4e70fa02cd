pinproof_layer(harness
  USES pinproof_contract pinproof_reports
  HIDES CURL::libcurl Threads::Threads)
target_compile_definitions(pinproof_harness PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
