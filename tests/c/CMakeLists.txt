add_executable(upres_c_tests c_test.cpp ../support/test_image.cpp)
target_link_libraries(upres_c_tests PRIVATE upres::c upres::compiled upres_test_main)
add_test(NAME c_interface COMMAND upres_c_tests)

find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME c_mirrors_cpp COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/mirror_test.py)
endif()
