# The scripts that check the project must be able to fail.
find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND AND CMAKE_HOST_UNIX)
  foreach(script check_docs check_layers)
    add_test(NAME ${script}_script COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.py)
  endforeach()
endif()

# scripts/model-loops compiles this itself. The target tells clang-tidy and editors how.
add_executable(upres_model_loops EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tools/model_loops.cpp)
target_link_libraries(upres_model_loops PRIVATE upres::compiled)
