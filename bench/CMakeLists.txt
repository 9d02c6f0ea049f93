find_package(benchmark REQUIRED)
find_package(embree 3 REQUIRED)

add_library(bench_workload STATIC workload.cpp samples.cpp)
target_link_libraries(bench_workload PUBLIC bracket tenon_heal tenon_iges tenon_trace)

add_executable(tenon_bench stages.cpp boxes.cpp csg.cpp)
target_compile_definitions(tenon_bench PRIVATE TENON_EXAMPLE="${PROJECT_SOURCE_DIR}/examples/bracket.igs")
target_link_libraries(tenon_bench PRIVATE bench_workload benchmark::benchmark embree)

add_executable(tenon_census census.cpp)
target_link_libraries(tenon_census PRIVATE bench_workload)

foreach(tool generate time)
  add_executable(tenon_${tool} ${tool}.cpp)
  target_link_libraries(tenon_${tool} PRIVATE bench_workload tenon_api)
endforeach()

# It allocates as the command does.
target_link_libraries(tenon_time PRIVATE tenon_allocator)

foreach(target bench_workload tenon_bench tenon_census tenon_generate tenon_time)
  tenon_warnings(${target})
endforeach()

# The peers need Open CASCADE, and are built only for scripts/bench.
if(NOT TARGET tenon-occt)
  return()
endif()
add_executable(tenon_peer EXCLUDE_FROM_ALL peer.cpp)
target_include_directories(tenon_peer SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_link_libraries(tenon_peer PRIVATE embree TKernel TKMath TKG3d TKBRep TKTopAlgo TKMesh TKXSBase TKIGES TKSTL)
tenon_warnings(tenon_peer)

add_custom_target(benchmarks DEPENDS tenon tenon_bench tenon_generate tenon_peer tenon_time)
