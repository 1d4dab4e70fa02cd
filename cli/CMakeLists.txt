pinproof_layer(cli
  LIGHT ALL
  USES pinproof_drift pinproof_inference pinproof_mockserver
  HIDES CLI11::CLI11)
target_compile_definitions(pinproof_cli PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
# The parser is the only source that includes CLI11, so it is compiled alone.
set_source_files_properties(arguments/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The linker keeps the first copy of each template that it meets, so the fully optimised objects come first.
get_property(optimized GLOBAL PROPERTY PINPROOF_OPTIMIZED_OBJECTS)
add_executable(pinproof main.cpp ${optimized})
pinproof_optimize_lightly(pinproof)
target_link_libraries(pinproof PRIVATE pinproof_cli)
set_target_properties(pinproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinproof_warnings(pinproof)
