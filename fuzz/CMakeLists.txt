# A target is NAME.cpp, with its first inputs in seeds/NAME/ and perhaps a dictionary, NAME.dict.
# Under PINPROOF_FUZZ it is linked with libFuzzer. Otherwise it is a test that replays its seeds.
if(PINPROOF_FUZZ)
  # Whole layers take many minutes to compile under the sanitizers, so these are only the parsers.
  file(GLOB_RECURSE parsers CONFIGURE_DEPENDS ../formats/*.cpp ../contract/versions/*.cpp ../transport/*.cpp)
  list(FILTER parsers EXCLUDE REGEX "(_test|/pattern|/http_server)\\.cpp$|/formats/(openapi|schema)/")
  add_library(fuzzed STATIC ${parsers} main_libfuzzer.cpp)
  set_target_properties(fuzzed PROPERTIES UNITY_BUILD OFF)
  target_include_directories(fuzzed PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzzed PUBLIC fmt::fmt nlohmann_json::nlohmann_json
                                      PkgConfig::brotli PkgConfig::httplib PkgConfig::yaml PkgConfig::zlib)
  set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  # Clang 19 reports a deprecation within the std::stable_sort of libstdc++ 12.
  target_compile_options(fuzzed PUBLIC ${sanitizers} -D_GLIBCXX_ASSERTIONS -Wno-deprecated-declarations)
  target_link_options(fuzzed PUBLIC ${sanitizers})
else()
  add_library(fuzzed STATIC main_replay.cpp)
  # Lint reads the list of compiled files, which this puts the other entry point on.
  target_sources(fuzzed PRIVATE main_libfuzzer.cpp)
  target_link_libraries(fuzzed PUBLIC pinproof_contract pinproof_transport)
  target_compile_options(fuzzed PUBLIC -O0)
endif()

file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds seeds/*)
foreach(name IN LISTS targets)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE fuzzed)
  pinproof_warnings(fuzz_${name})
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${seeds})
endforeach()
