include(GoogleTest)

# One folder a layer, and `support` for what they share.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
if(TENON_SANITIZER STREQUAL thread)
  list(FILTER suites INCLUDE REGEX "/(support|fuzz|threads)/CMakeLists.txt$")
elseif(TENON_SANITIZER)
  # These spend their time in other programs, or allow less memory than a sanitizer needs.
  list(FILTER suites EXCLUDE REGEX "/(browser|console|limits)/CMakeLists.txt$")
endif()
foreach(suite IN LISTS suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
