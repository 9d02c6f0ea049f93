cmake_minimum_required(VERSION 3.25)
project(tenon VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(TENON_BUILD_TESTS "Build the tests, the example's generator and the benchmarks" ON)
option(TENON_WARNINGS_AS_ERRORS "Treat compiler warnings in the source as errors" OFF)

include(cmake/toolchain.cmake)
include(cmake/layer.cmake)

find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

if(TENON_BUILD_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
endif()

# Every folder under src that has a CMakeLists.txt is a layer.
file(GLOB_RECURSE layers CONFIGURE_DEPENDS src/CMakeLists.txt)
foreach(layer IN LISTS layers)
  cmake_path(GET layer PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

if(TENON_BUILD_TESTS)
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
