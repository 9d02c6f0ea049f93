find_package(hwy REQUIRED)

tenon_layer(trace USES model LIBRARIES hwy::hwy)

# Only debug builds call into Highway's library, and loading it is slow.
if(LINUX)
  target_link_options(tenon_trace INTERFACE LINKER:--as-needed)
endif()

# Its further inlining makes rays through Booleans about a tenth quicker.
target_compile_options(tenon_trace PRIVATE $<$<CONFIG:Release>:-O3>)
