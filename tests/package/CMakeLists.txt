if(NOT TENON_INSTALL OR NOT TARGET tenon-occt)
  return()
endif()

foreach(case IN ITEMS library deb)
  add_test(NAME Package.${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${case} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.${case} PROPERTIES RESOURCE_LOCK install ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
endforeach()
