cmake_minimum_required(VERSION 3.25)
# The level at which the benchmarks are measured. CMake would choose -O3, which takes longer to compile.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "")
endif()
project(pinproof VERSION 0.1.0 DESCRIPTION "Conformance tests and a mock server for HTTP API versioning" LANGUAGES CXX)

option(PINPROOF_TESTS "Build the unit tests (needs GoogleTest)" OFF)
option(PINPROOF_FUZZ "Build the fuzzers (needs Clang and libFuzzer)" OFF)
option(PINPROOF_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/dependencies.cmake)
include(cmake/layer.cmake)

# Lowest first. A layer may include only those that its own CMakeLists.txt names, and those below them.
foreach(layer IN ITEMS formats transport contract reports compat mockserver harness drift inference cli)
  add_subdirectory(${layer})
endforeach()
include(cmake/install.cmake)

if(PINPROOF_TESTS)
  add_subdirectory(examples/googletest)
endif()
if(PINPROOF_TESTS OR PINPROOF_FUZZ)
  add_subdirectory(fuzz)
endif()
