# The scripts that check the project must be able to fail.
find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND AND CMAKE_HOST_UNIX)
  foreach(script check_docs check_layers)
    add_test(NAME ${script}_script COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.py)
  endforeach()
endif()
