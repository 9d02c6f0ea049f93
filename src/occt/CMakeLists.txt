# The kernel: a program of its own, and the only thing that links Open CASCADE.
option(TENON_WITH_OCCT "Build tenon-occt, which reads and writes STEP and works out the faces of Booleans" ON)
if(NOT TENON_WITH_OCCT)
  return()
endif()

# Open CASCADE's own package file asks for everything that its viewer needs too.
find_path(OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
set(toolkits "")
foreach(name IN ITEMS ernel Math G2d G3d GeomBase BRep TopAlgo ShHealing BO XSBase STEPBase STEPAttr STEP)
  find_library(OCCT_TK${name} TK${name})
  list(APPEND toolkits ${OCCT_TK${name}})
endforeach()
if(NOT OCCT_INCLUDE_DIR OR toolkits MATCHES NOTFOUND)
  message(WARNING "Open CASCADE 7.6 was not found, so tenon will lack STEP and exact Booleans. "
                  "On Debian, install libocct-data-exchange-dev and libocct-modeling-algorithms-dev.")
  return()
endif()

# The work is in Open CASCADE's libraries, and its headers are slow to optimise.
tenon_layer(occt USES kernel LIBRARIES ${toolkits})
target_include_directories(tenon_occt SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
target_compile_definitions(tenon_occt PRIVATE OCC_CONVERT_SIGNALS)
target_compile_options(tenon_occt PRIVATE -O0)

get_target_property(sources tenon_occt SOURCES)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
set_target_properties(tenon_occt PROPERTIES SOURCES "${sources}")

add_executable(tenon-occt main.cpp)
target_link_libraries(tenon-occt PRIVATE tenon_occt)
set_target_properties(tenon-occt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
tenon_warnings(tenon-occt)
add_dependencies(tenon tenon-occt)
