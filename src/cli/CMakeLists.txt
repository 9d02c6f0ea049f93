find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# Only the console needs the line editor, but loading it and what it uses would delay every command.
find_library(EDIT_LIBRARY edit REQUIRED)
set(line_editor "")
foreach(name edit tinfo bsd md)
  find_library(${name}_ARCHIVE lib${name}.a)
  list(APPEND line_editor ${${name}_ARCHIVE})
endforeach()
if(line_editor MATCHES NOTFOUND OR TENON_SANITIZER)
  set(line_editor ${EDIT_LIBRARY})
endif()

tenon_layer(cli USES batch LIBRARIES tenon::tenon CLI11::CLI11 nlohmann_json::nlohmann_json ${line_editor})

# It spends a long time in the optimiser, and next to none running.
set_source_files_properties(json_value.cpp PROPERTIES COMPILE_OPTIONS -O0)

# All but main() and its allocator stays in the layer, where tests can reach it.
get_target_property(sources tenon_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "/(main|allocator)\\.cpp$")
set_target_properties(tenon_cli PROPERTIES SOURCES "${sources}")

add_library(tenon_allocator INTERFACE)
if(NOT TENON_SANITIZER)  # A sanitizer brings its own.
  find_library(MIMALLOC_LIBRARY mimalloc REQUIRED)
  target_sources(tenon_allocator INTERFACE ${CMAKE_CURRENT_SOURCE_DIR}/allocator.cpp)
  target_link_libraries(tenon_allocator INTERFACE ${MIMALLOC_LIBRARY})
endif()

add_executable(tenon main.cpp)
target_link_libraries(tenon PRIVATE tenon_allocator tenon_cli)
set_target_properties(tenon PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
tenon_warnings(tenon)
