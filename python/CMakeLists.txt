# The extension module. pip turns TENON_PYTHON on; a plain build leaves it out.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(_native NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(_native PRIVATE tenon_api)
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)
tenon_warnings(_native)

add_custom_target(python_package DEPENDS _native tenon)
install(TARGETS _native tenon DESTINATION tenon COMPONENT python)
if(TARGET tenon-occt)
  install(TARGETS tenon-occt DESTINATION tenon COMPONENT python)
endif()
