cmake_minimum_required(VERSION 3.25)
project(client CXX)

# The target already exists if the project has called add_subdirectory(pinproof EXCLUDE_FROM_ALL).
if(NOT TARGET pinproof::mockserver)
  find_package(pinproof 0.1 REQUIRED)
endif()
find_package(CURL REQUIRED)
find_package(GTest REQUIRED)

add_executable(client_test client_test.cpp)
target_link_libraries(client_test PRIVATE pinproof::mockserver CURL::libcurl GTest::gmock GTest::gtest_main)
add_test(NAME client COMMAND client_test --gtest_brief=1)
