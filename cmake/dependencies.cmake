# Every library comes from the system's packages; ./dev lists them.
include(${CMAKE_CURRENT_LIST_DIR}/mock_dependencies.cmake)
find_package(CLI11 REQUIRED)
find_package(CURL REQUIRED)

if(PINPROOF_TESTS)
  find_package(GTest REQUIRED)
  enable_testing()
endif()
