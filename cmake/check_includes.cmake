# A step of each layer's build: it fails if a file in `folder` includes a header of a layer that is not in `allowed`.
# The compiler cannot tell, because every header is named from the project's root.
cmake_minimum_required(VERSION 3.25)

cmake_path(GET folder PARENT_PATH root)
cmake_path(GET folder FILENAME layer)
file(GLOB_RECURSE paths RELATIVE ${root} ${folder}/*.[ch]pp)
foreach(path IN LISTS paths)
  file(STRINGS ${root}/${path} includes REGEX "^#include")
  foreach(include IN LISTS includes)
    if(include MATCHES "[\"<](\\.\\./)*([a-z_]+)/")
      if(EXISTS ${root}/${CMAKE_MATCH_2}/CMakeLists.txt AND NOT CMAKE_MATCH_2 IN_LIST allowed)
        message(SEND_ERROR "${path}: ${layer} does not use ${CMAKE_MATCH_2}, so it may not ${include}")
      endif()
    endif()
  endforeach()
endforeach()
