find_package(ZLIB REQUIRED)

file(GLOB seeds CONFIGURE_DEPENDS seeds/*.cpp)
add_library(tenon_fuzzing STATIC mutation.cpp readers.cpp ${seeds})
target_sources(tenon_fuzzing PRIVATE ../iges/sample.cpp)
target_compile_options(tenon_fuzzing PRIVATE -O0)
target_link_libraries(tenon_fuzzing PUBLIC tenon_api tenon_test_support GTest::gtest PRIVATE ZLIB::ZLIB)

if(TENON_SANITIZER STREQUAL thread)
  return()
endif()

tenon_test(fuzz USES fuzzing SOURCES mutation_test.cpp)

# Every build compiles the targets, so that they stay whole; only Clang has the library that runs them.
add_library(tenon_fuzz_targets OBJECT fuzzer.cpp)
target_link_libraries(tenon_fuzz_targets PUBLIC tenon_fuzzing)
if(TENON_SANITIZER STREQUAL address)
  add_executable(tenon_fuzz)
  target_link_libraries(tenon_fuzz PRIVATE tenon_fuzz_targets)
  target_link_options(tenon_fuzz PRIVATE -fsanitize=fuzzer)
endif()
