find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_test(NAME Console.AgreesWithDraw
         COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/beside_draw.py $<TARGET_FILE:tenon>)
