tenon_test(comparison USES api test_support)
target_sources(comparison_test PRIVATE ../csg/trees.cpp)

if(TARGET tenon-occt)
  add_dependencies(comparison_test tenon-occt)
endif()
target_compile_definitions(comparison_test PRIVATE
  TENON_KERNEL="$<$<TARGET_EXISTS:tenon-occt>:${PROJECT_BINARY_DIR}/tenon-occt>")
