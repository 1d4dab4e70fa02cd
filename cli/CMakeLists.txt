pinproof_layer(cli
  USES pinproof_drift pinproof_inference pinproof_mockserver
  HIDES CLI11::CLI11)
target_compile_definitions(pinproof_cli PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
# Two units: the parser, which is the only source that includes CLI11, and everything else.
set_source_files_properties(arguments/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(pinproof_cli PROPERTIES UNITY_BUILD_BATCH_SIZE 0)

add_executable(pinproof main.cpp)
target_link_libraries(pinproof PRIVATE pinproof_cli)
set_target_properties(pinproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinproof_warnings(pinproof)

# This layer does no heavy work, so -O1 is enough. Do not use -O0: the layer is linked first, so the whole program
# would use its unoptimised copies of the standard templates.
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O[23]")
  target_compile_options(pinproof_cli PRIVATE $<$<CONFIG:Release>:-O1>)
endif()
