pinproof_layer(mockserver
  USES pinproof_contract pinproof_reports
  HIDES PkgConfig::brotli PkgConfig::httplib PkgConfig::zlib OpenSSL::SSL Threads::Threads)
target_include_directories(pinproof_mockserver PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
add_library(pinproof::mockserver ALIAS pinproof_mockserver)
# httplib.h is large and defines many macros, so the one source that includes it is compiled alone.
set_source_files_properties(transport/request_body.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
