find_package(CURL REQUIRED)
find_package(GTest REQUIRED)

add_executable(client_test client_test.cpp)
target_link_libraries(client_test PRIVATE pinproof::mockserver CURL::libcurl GTest::gmock GTest::gtest_main)
add_test(NAME client COMMAND client_test --gtest_brief=1)
