pinproof_layer(mockserver
  LIGHT "faults|control"
  USES pinproof_contract pinproof_reports pinproof_transport
  HIDES OpenSSL::Crypto Threads::Threads)
target_include_directories(pinproof_mockserver PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
add_library(pinproof::mockserver ALIAS pinproof_mockserver)
