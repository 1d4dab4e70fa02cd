# The sources of a target are compiled as one unit, because each unit pays about four seconds for the JSON and standard templates.
# Names in anonymous namespaces must therefore be unique within a layer.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# GCC otherwise spends a fifth of its time collecting its own garbage. The number is in KiB.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1500000>)

# For code that does no heavy work. It compiles in two thirds of the time, and still inlines the smallest functions.
function(pinproof_optimize_lightly target)
  if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O[23]")
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

function(pinproof_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${PINPROOF_WERROR}>:-Werror>
                                           $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # GCC 12 reports these inside std::string and std::optional when it optimises correct code.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-maybe-uninitialized)
  endif()
  # Clang reports a deprecated call inside the std::stable_sort of libstdc++ 12.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()

# Lets the layer include only its own headers, and those that the layers among the further arguments may.
# Naming a layer that is defined later, and so lies higher, is an error here.
function(pinproof_hold_includes name)
  set(allowed ${name})
  list(FILTER ARGN INCLUDE REGEX "^pinproof_")
  foreach(used IN LISTS ARGN)
    get_target_property(theirs ${used} PINPROOF_LAYERS)
    list(APPEND allowed ${theirs})
  endforeach()
  set_target_properties(pinproof_${name} PROPERTIES PINPROOF_LAYERS "${allowed}")

  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS *.cpp *.hpp)
  add_custom_command(
    OUTPUT includes.checked
    COMMAND ${CMAKE_COMMAND} -Dfolder=${CMAKE_CURRENT_SOURCE_DIR} "-Dallowed=${allowed}" -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch includes.checked
    DEPENDS ${files} ${script}
    COMMENT "Checking what ${name} includes"
    VERBATIM)
  add_custom_target(pinproof_${name}_includes DEPENDS includes.checked)
  add_dependencies(pinproof_${name} pinproof_${name}_includes)
endfunction()

# Makes the library pinproof_NAME of the current folder, and the program NAME_test of its x_test.cpp files.
#   USES   the layers and libraries that its headers need
#   HIDES  the libraries that only its sources need
#   LIGHT  the folders that do no heavy work, separated by |, or ALL
function(pinproof_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "LIGHT" "USES;HIDES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(tests ${sources})
  list(FILTER tests INCLUDE REGEX "_test\\.cpp$")
  list(FILTER sources EXCLUDE REGEX "(_test|/main)\\.cpp$")

  set(light)
  if(layer_LIGHT AND NOT layer_LIGHT STREQUAL ALL)
    set(light ${sources})
    list(FILTER light INCLUDE REGEX "/${name}/(${layer_LIGHT})/")
    list(REMOVE_ITEM sources ${light})
  endif()

  add_library(pinproof_${name} STATIC ${sources})
  target_include_directories(pinproof_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(pinproof_${name} PUBLIC ${layer_USES} PRIVATE ${layer_HIDES})
  pinproof_warnings(pinproof_${name})
  if(layer_LIGHT STREQUAL ALL)
    pinproof_optimize_lightly(pinproof_${name})
  else()
    set_property(GLOBAL APPEND PROPERTY PINPROOF_OPTIMIZED_OBJECTS $<TARGET_OBJECTS:pinproof_${name}>)
  endif()
  if(light)
    add_library(pinproof_${name}_light OBJECT ${light})
    target_link_libraries(pinproof_${name}_light PRIVATE ${layer_USES} ${layer_HIDES})
    pinproof_warnings(pinproof_${name}_light)
    pinproof_optimize_lightly(pinproof_${name}_light)
    target_sources(pinproof_${name} PRIVATE $<TARGET_OBJECTS:pinproof_${name}_light>)
  endif()
  pinproof_hold_includes(${name} ${layer_USES} ${layer_HIDES})

  if(PINPROOF_TESTS AND tests)
    add_executable(${name}_test ${tests})
    target_link_libraries(${name}_test PRIVATE pinproof_${name} GTest::gmock GTest::gtest_main)
    # Optimising tests costs more time than it saves.
    target_compile_options(${name}_test PRIVATE -O0)
    pinproof_warnings(${name}_test)
    add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1 WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endfunction()
