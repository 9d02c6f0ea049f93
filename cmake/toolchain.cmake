# Compiler settings that every target shares.

set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# No fused multiply-add unless the code asks for one, so that exact predicates stay exact on every processor.
add_compile_options(-fno-math-errno -ffp-contract=off)

# The same objects make the command, the shared library and the Python module.
add_compile_options(-fPIC -fno-semantic-interposition)

if(TENON_SANITIZER STREQUAL address)
  # The address sanitizer also finds what the checks that are left out would, and they double the time to compile.
  add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=address,undefined
                      -fno-sanitize=null,object-size,pointer-overflow,vptr,alignment -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
elseif(TENON_SANITIZER STREQUAL thread)
  add_compile_options(-gline-tables-only -fsanitize=thread)
  add_link_options(-fsanitize=thread)
endif()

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

# Lets libFuzzer see which code a layer runs and, in those that read bytes, what it compares and whether it is aligned.
function(tenon_coverage target)
  if(NOT TENON_SANITIZER STREQUAL address)
    return()
  endif()
  if(CMAKE_CURRENT_SOURCE_DIR MATCHES "/src/(formats/.*|base|api)$")
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link,alignment -fno-sanitize-recover=all)
  else()
    target_compile_options(${target} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table)
  endif()
endfunction()
