# Compiles data files into the program. Included, it defines pinproof_embed; run as a script, it writes the source.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  # Gives `target` the function builtin_files(), which holds the YAML and JSON files below the given folders.
  function(pinproof_embed target)
    set(patterns)
    foreach(folder IN LISTS ARGN)
      list(APPEND patterns ${PROJECT_SOURCE_DIR}/${folder}/*.yaml ${PROJECT_SOURCE_DIR}/${folder}/*.json)
    endforeach()
    file(GLOB_RECURSE paths CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
    list(SORT paths)

    # The list is a file so that a removal, too, makes the source out of date.
    set(listing ${PROJECT_BINARY_DIR}/generated/builtin_files.txt)
    set(source ${PROJECT_BINARY_DIR}/generated/builtin_files.cpp)
    file(CONFIGURE OUTPUT ${listing} CONTENT "${paths}" @ONLY)
    list(TRANSFORM paths PREPEND ${PROJECT_SOURCE_DIR}/)
    add_custom_command(
      OUTPUT ${source}
      COMMAND ${CMAKE_COMMAND} -Droot=${PROJECT_SOURCE_DIR} -Dlisting=${listing} -Dsource=${source}
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${paths} ${listing} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      COMMENT "Embedding ${ARGN}"
      VERBATIM)
    target_sources(${target} PRIVATE ${source})
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                                                     COMPILE_OPTIONS -Wno-overlength-strings)
  endfunction()
  return()
endif()

file(READ ${listing} paths)
string(STRIP "${paths}" paths)
set(entries "")
foreach(path IN LISTS paths)
  # Every byte is escaped, so nothing that a file holds can end the literal.
  file(READ ${root}/${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${path}\"sv, \"${bytes}\"sv},\n")
endforeach()
file(WRITE ${source} "#include \"contract/builtin.hpp\"

std::span<const pinproof::BuiltinFile> pinproof::builtin_files() {
  using namespace std::string_view_literals;
  static constexpr BuiltinFile files[] = {
${entries}  };
  return files;
}
")
