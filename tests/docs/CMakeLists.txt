find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND AND CMAKE_HOST_UNIX)
  add_test(NAME check_docs_script COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/check_docs_test.py)
endif()
