find_package(Python3 REQUIRED COMPONENTS Interpreter)

foreach(subject IN ITEMS codes options links)
  add_test(NAME Manual.${subject} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check.py
                                          ${PROJECT_SOURCE_DIR} $<TARGET_FILE:tenon> ${subject})
endforeach()
