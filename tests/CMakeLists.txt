if(UPRES_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()

# The tests' own code takes far longer to optimise than to run. The kernels come optimised from upres::compiled.
string(REPLACE -O3 -Og CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

upres_need_catch2()

add_library(upres_test_main STATIC support/main.cpp)
target_link_libraries(upres_test_main PUBLIC Catch2::Catch2)
target_include_directories(upres_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(upres_test_main PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)

# Each filter's descriptor, and scenarios drawn from them. A program links its own choice of kernels after this.
add_library(upres_test_support STATIC support/filters.cpp support/scenario.cpp support/test_image.cpp)
target_link_libraries(upres_test_support PUBLIC upres::upres)
target_compile_definitions(upres_test_support PUBLIC UPRES_COMPILED)
target_include_directories(upres_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})

add_subdirectory(macros)
add_subdirectory(scripts)
add_subdirectory(c)
add_subdirectory(lanes)
add_subdirectory(noise)
if(UPRES_BUILD_EXAMPLES)
  add_subdirectory(scene)
  add_subdirectory(shaders)
  add_subdirectory(compilers)
endif()

# The library on the CPU.
file(GLOB sources CONFIGURE_DEPENDS core/*.cpp filters/*.cpp)
add_library(upres_test_cases OBJECT ${sources})
target_link_libraries(upres_test_cases PRIVATE upres_test_support upres_test_main)
add_executable(upres_tests)
target_link_libraries(upres_tests PRIVATE upres_test_cases upres_test_support upres_test_main upres::compiled)
add_test(NAME agreement COMMAND upres_tests [agreement])
add_test(NAME library COMMAND upres_tests ~[agreement])

# Only the files that ThreadSanitizer has something to run in.
add_executable(upres_thread_tests EXCLUDE_FROM_ALL)
target_link_libraries(upres_thread_tests PRIVATE upres_test_support upres_test_main upres::compiled)
set_target_properties(upres_thread_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
foreach(source IN LISTS sources)
  file(READ ${source} text)
  if(text MATCHES "\\[threads\\]")
    target_sources(upres_thread_tests PRIVATE ${source})
  endif()
endforeach()

if(UPRES_BUILD_EXAMPLES AND UNIX)
  add_subdirectory(cli)
endif()
add_subdirectory(builds)
add_subdirectory(release)
if(UPRES_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
