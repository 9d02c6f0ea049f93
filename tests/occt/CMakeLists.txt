tenon_test(occt USES api test_support)
target_sources(occt_test PRIVATE ../csg/trees.cpp)

# Without the kernel, the tests that need it are skipped. This folder is added after src.
if(TARGET tenon-occt)
  add_dependencies(occt_test tenon-occt)
  target_compile_definitions(occt_test PRIVATE TENON_KERNEL="$<TARGET_FILE:tenon-occt>")
else()
  target_compile_definitions(occt_test PRIVATE TENON_KERNEL="")
endif()
