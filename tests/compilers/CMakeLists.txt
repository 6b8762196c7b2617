# tests/compilers/run builds this one.
add_executable(upres_hlsl_variants EXCLUDE_FROM_ALL hlsl_variants.cpp ../shaders/cases.cpp ../shaders/film.cpp
               ../shaders/scenery.cpp ../shaders/trial.cpp)
target_link_libraries(upres_hlsl_variants PRIVATE upres_runners)
target_compile_options(upres_hlsl_variants PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)

get_target_property(hosts upres_gpu INTERFACE_COMPILE_DEFINITIONS)
if(UNIX AND UPRES_HAS_VULKAN IN_LIST hosts)
  add_executable(upres_vulkan_host_tests vulkan_host_test.cpp)
  target_link_libraries(upres_vulkan_host_tests PRIVATE upres_test_main upres_gpu)
  target_compile_options(upres_vulkan_host_tests PRIVATE -O0)
  add_test(NAME vulkan_host COMMAND upres_vulkan_host_tests ~[ci])
  add_test(NAME vulkan_host_portability COMMAND upres_vulkan_host_tests [ci])
  set_tests_properties(vulkan_host_portability PROPERTIES LABELS ci)
endif()
