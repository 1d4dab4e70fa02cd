pinproof_layer(cli
  USES pinproof_formats pinproof_harness pinproof_mockserver pinproof_reports pinproof_compat CLI11::CLI11)
target_compile_definitions(pinproof_cli PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
# Arguments are parsed once, and CLI11 is slow to optimise.
target_compile_options(pinproof_cli PRIVATE -O0)

add_executable(pinproof main.cpp)
target_link_libraries(pinproof PRIVATE pinproof_cli)
set_target_properties(pinproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinproof_warnings(pinproof)
