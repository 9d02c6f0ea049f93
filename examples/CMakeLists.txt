add_library(bracket STATIC bracket.cpp)
target_include_directories(bracket PUBLIC .)
target_link_libraries(bracket PUBLIC tenon_model)
tenon_warnings(bracket)

# `make_bracket examples/bracket.igs` writes the example anew.
add_executable(make_bracket make_bracket.cpp)
target_link_libraries(make_bracket PRIVATE bracket tenon_heal tenon_iges)
tenon_warnings(make_bracket)
