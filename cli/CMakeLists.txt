pinproof_layer(cli LIGHT
  USES pinproof_drift pinproof_inference pinproof_mockserver
  HIDES CLI11::CLI11)
target_compile_definitions(pinproof_cli PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
# The parser is the only source that includes CLI11, so it is compiled alone.
set_source_files_properties(arguments/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(pinproof main.cpp)
target_link_libraries(pinproof PRIVATE pinproof_cli)
set_target_properties(pinproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinproof_warnings(pinproof)
