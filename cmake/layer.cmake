# tenon_layer(<name> [USES <layer>...] [LIBRARIES <target>...])
#
# Makes the sources under the current folder the library tenon_<name>, whose headers are included as "<name>/x.hpp".
# Each layer gets an include root that holds only itself, so including a layer that is not in USES fails to build.
function(tenon_layer name)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)

  list(TRANSFORM ARG_USES PREPEND tenon_)
  add_library(tenon_${name} STATIC ${sources})
  target_include_directories(tenon_${name} PUBLIC ${root} ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(tenon_${name} PUBLIC ${ARG_USES} fmt::fmt PRIVATE ${ARG_LIBRARIES})
  tenon_warnings(tenon_${name})
  tenon_coverage(tenon_${name})
  set_property(GLOBAL APPEND PROPERTY TENON_LAYERS tenon_${name})
endfunction()

# tenon_test(<name> [USES <layer>...] [LIBRARIES <target>...] [SOURCES <file>...])
#
# Makes the sources, by default all in the current folder, the GoogleTest program <name>_test.
function(tenon_test name)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES;SOURCES" ${ARGN})
  set(sources ${ARG_SOURCES})
  if(NOT sources)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  endif()
  list(TRANSFORM ARG_USES PREPEND tenon_)
  add_executable(${name}_test ${sources})
  target_compile_options(${name}_test PRIVATE -O0)  # the work is in the layers; tests only need to compile quickly
  target_link_libraries(${name}_test PRIVATE ${ARG_USES} ${ARG_LIBRARIES} GTest::gtest_main)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
endfunction()
