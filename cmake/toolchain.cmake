# Compiler settings that every target shares.

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# No fused multiply-add unless the code asks for one, so that exact predicates stay exact on every processor.
add_compile_options(-fno-math-errno -ffp-contract=off)

# The same objects make the command, the shared library and the Python module.
add_compile_options(-fPIC -fno-semantic-interposition)

# Relative paths in the cache's keys let every checkout share one cache.
find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

# Warnings are errors only with the compiler that CI uses, so that a newer one's new warning stops no user's build.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR NOT CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
  set(TENON_WARNINGS_AS_ERRORS OFF)
endif()

function(tenon_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${TENON_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()
