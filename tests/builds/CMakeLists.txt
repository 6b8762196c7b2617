# The ordinary build, whose reference ./run holds the hostile ones to.
add_executable(upres_agreement EXCLUDE_FROM_ALL agreement.cpp per_pixel.cpp)
target_link_libraries(upres_agreement PRIVATE upres_test_support upres::compiled)

# Other scripts build these. They are here for clang-tidy and editors.
add_library(upres_built_elsewhere OBJECT EXCLUDE_FROM_ALL xlib.cpp ../consumer/main.cpp ../../src/upres.cpp)
target_link_libraries(upres_built_elsewhere PRIVATE upres::compiled)

add_executable(upres_backend_lists_test)
target_link_libraries(upres_backend_lists_test PRIVATE upres_test_main)
add_test(NAME backend_lists COMMAND upres_backend_lists_test)

function(upres_test_backend_list name library list only)
  add_library(upres_list_${name} OBJECT backend_list.cpp)
  target_link_libraries(upres_list_${name} PRIVATE upres_test_main ${library})
  target_compile_definitions(upres_list_${name} PRIVATE NAME="${name}" LIST=${list} ONLY=${only})
  target_compile_options(upres_list_${name} PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
  target_link_libraries(upres_backend_lists_test PRIVATE upres_list_${name})
  if(NOT name STREQUAL portable)
    set_target_properties(upres_list_${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86|AMD64")
  upres_test_backend_list(foreign upres::upres UPRES_NEON automatic)
else()
  upres_test_backend_list(foreign upres::upres UPRES_AVX2 automatic)
endif()
upres_test_backend_list(portable upres::upres UPRES_PORTABLE portable)
upres_test_backend_list(reference upres::upres UPRES_REFERENCE reference)
upres_test_backend_list(compiled upres::compiled UPRES_REFERENCE reference)
