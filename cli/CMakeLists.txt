pinproof_layer(cli
  USES pinproof_drift pinproof_inference pinproof_mockserver CLI11::CLI11)
target_compile_definitions(pinproof_cli PRIVATE PINPROOF_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to optimise. Below -O1, this layer's copies of the standard templates would slow all the others.
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O[23]")
  target_compile_options(pinproof_cli PRIVATE $<$<CONFIG:Release>:-O1>)
endif()

add_executable(pinproof main.cpp)
target_link_libraries(pinproof PRIVATE pinproof_cli)
set_target_properties(pinproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinproof_warnings(pinproof)
