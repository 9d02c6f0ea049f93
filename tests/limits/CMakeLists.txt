find_package(ZLIB REQUIRED)

tenon_test(limits USES fuzzing LIBRARIES ZLIB::ZLIB)
add_dependencies(limits_test tenon)
target_compile_definitions(limits_test PRIVATE TENON_COMMAND="$<TARGET_FILE:tenon>")
