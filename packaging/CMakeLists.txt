# What `cmake --install` and `cpack` deliver: the command, one shared library, its headers, and the manual.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The command links the layers statically instead, which lets it start sooner.
add_library(tenon_shared SHARED)
get_property(layers GLOBAL PROPERTY TENON_LAYERS)
list(REMOVE_ITEM layers tenon_batch tenon_cli tenon_occt)
foreach(layer IN LISTS layers)
  target_sources(tenon_shared PRIVATE $<TARGET_OBJECTS:${layer}>)
  target_link_libraries(tenon_shared PRIVATE ${layer})
endforeach()
target_link_options(tenon_shared PRIVATE LINKER:-Bsymbolic-functions LINKER:--no-undefined)
target_include_directories(tenon_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(tenon_shared INTERFACE cxx_std_20)
# Options gain fields, so a program must be rebuilt for each minor version.
set_target_properties(tenon_shared PROPERTIES OUTPUT_NAME tenon EXPORT_NAME tenon LINKER_LANGUAGE CXX
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

add_executable(tenon_describe describe.cpp)
target_link_libraries(tenon_describe PRIVATE tenon_cli)
tenon_warnings(tenon_describe)
add_custom_command(OUTPUT tenon.1.gz tenon.bash DEPENDS tenon_describe
                   COMMAND tenon_describe man >tenon.1 COMMAND gzip -9nf tenon.1
                   COMMAND tenon_describe bash >tenon.bash)
add_custom_target(manual ALL DEPENDS tenon.1.gz tenon.bash)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tenon)
write_basic_package_version_file(tenonConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS tenon)
install(TARGETS tenon_shared EXPORT tenon)
install(EXPORT tenon NAMESPACE tenon:: FILE tenonConfig.cmake DESTINATION ${config_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tenonConfigVersion.cmake DESTINATION ${config_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/tenon TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tenon.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tenon.bash RENAME tenon
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE RENAME copyright TYPE DOC)
if(TARGET tenon-occt)
  install(TARGETS tenon-occt DESTINATION libexec/tenon)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tenon maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Moves solid models between CAD systems, and proves that they arrived whole")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A command and a C++20 library that read, heal, measure, compare and write solids.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
