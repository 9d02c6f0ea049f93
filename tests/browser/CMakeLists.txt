find_package(nlohmann_json REQUIRED)

# One test for CTest, so that Chromium starts once for all the cases.
add_executable(browser_test browser.cpp view_test.cpp)
target_compile_options(browser_test PRIVATE -O0)
target_link_libraries(browser_test PRIVATE tenon_api tenon_test_support nlohmann_json::nlohmann_json GTest::gtest_main)
add_test(NAME Browser COMMAND browser_test)
