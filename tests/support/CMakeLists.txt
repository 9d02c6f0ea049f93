file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tenon_test_support STATIC ${sources})
target_include_directories(tenon_test_support PUBLIC ..)
target_link_libraries(tenon_test_support PUBLIC tenon_heal)
