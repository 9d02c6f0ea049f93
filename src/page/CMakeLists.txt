find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

tenon_layer(page USES model LIBRARIES nlohmann_json::nlohmann_json ZLIB::ZLIB)

# embed(<variable> <file>...): joins files of web/, and hashes the result for the page's Content-Security-Policy.
function(embed variable)
  set(joined "${${variable}}")
  foreach(name IN LISTS ARGN)
    file(READ web/${name} text)
    string(APPEND joined "\n${text}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/${name})
  endforeach()
  string(STRIP "${joined}" joined)
  string(SHA256 hash "${joined}")
  set(${variable} "${joined}" PARENT_SCOPE)
  set(${variable}_SHA256 ${hash} PARENT_SCOPE)
endfunction()

embed(PAGE_HTML page.html)
embed(PAGE_STYLE theme.css stage.css panels.css layout.css)
set(PAGE_SCRIPT "\"use strict\";")
embed(PAGE_SCRIPT dom.js space.js content.js camera.js controls.js shaders.js renderer.js choice.js frame.js overlay.js
      viewer.js toolbar.js facts.js diagnostics.js tree.js main.js)
configure_file(web_files.hpp.in generated/web_files.hpp @ONLY)
target_include_directories(tenon_page PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
