pinproof_layer(transport
  USES pinproof_formats
  HIDES PkgConfig::brotli PkgConfig::httplib PkgConfig::zlib OpenSSL::SSL Threads::Threads)
# httplib.h is large and defines many macros, so the one source that includes it is compiled alone.
set_source_files_properties(http1/request_body.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
