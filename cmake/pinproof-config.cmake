# Read by find_package(pinproof), which gives the target pinproof::mockserver.
include(${CMAKE_CURRENT_LIST_DIR}/mock_dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/pinproof-targets.cmake)
