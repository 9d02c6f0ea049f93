tenon_test(api USES api test_support)

# Without the kernel, STEP is left out of the tests of every format.
set(kernel "")
if(TARGET tenon-occt)
  add_dependencies(api_test tenon-occt)
  set(kernel $<TARGET_FILE:tenon-occt>)
endif()
set_property(SOURCE habits_test.cpp names_test.cpp outputs_test.cpp PROPERTY COMPILE_DEFINITIONS TENON_KERNEL="${kernel}")
