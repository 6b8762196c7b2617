add_executable(upres_shader_tests plan.cpp)
target_link_libraries(upres_shader_tests PRIVATE upres_test_main upres_test_support upres_runners)
target_compile_options(upres_shader_tests PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
add_test(NAME shaders COMMAND upres_shader_tests ~[ci])
set_tests_properties(shaders PROPERTIES COST 100)  # the longest test starts first

find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME shaders_embedding COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/embedding.py)
else()
  upres_go_without("the check of the embedded shaders, which needs Python")
endif()

find_program(UPRES_SPIRV_VAL spirv-val)
find_program(UPRES_SPIRV_CROSS spirv-cross)
if(Python3_FOUND AND UPRES_GLSLANG AND UPRES_SPIRV_VAL AND UPRES_SPIRV_CROSS)
  set(toolchain Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/toolchain.py $<TARGET_FILE:upres> ${UPRES_GLSLANG}
                ${UPRES_SPIRV_VAL} ${UPRES_SPIRV_CROSS})
  add_test(NAME shaders_toolchain COMMAND ${toolchain} rcas)
  add_test(NAME shaders_toolchain_all COMMAND ${toolchain})
  set_tests_properties(shaders_toolchain_all PROPERTIES LABELS ci)
else()
  upres_go_without("the offline shader tests, which need Python, glslangValidator, spirv-val and spirv-cross")
endif()

get_target_property(hosts upres_gpu INTERFACE_COMPILE_DEFINITIONS)
find_file(UPRES_VALIDATION_LAYER VkLayer_khronos_validation.json PATHS ENV VK_LAYER_PATH ENV VULKAN_SDK
          PATH_SUFFIXES share/vulkan/explicit_layer.d)
if(NOT (UPRES_HAS_VULKAN IN_LIST hosts AND UPRES_HAS_EGL IN_LIST hosts AND UPRES_VALIDATION_LAYER AND Python3_FOUND))
  upres_go_without("the tests that run shaders, which need both hosts, the Vulkan validation layers and Python")
  return()
endif()

target_sources(upres_shader_tests PRIVATE agreement.cpp cases.cpp film.cpp interface.cpp scenery.cpp temporal.cpp trial.cpp)
target_compile_definitions(upres_shader_tests PRIVATE UPRES_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_test(NAME shaders_command COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/command.py $<TARGET_FILE:upres>)
add_test(NAME example_dynamic_resolution COMMAND example_dynamic_resolution)
add_test(NAME shaders_entry_points COMMAND upres_shader_tests [ci]~[options])
add_test(NAME shaders_options COMMAND upres_shader_tests [options])
set_tests_properties(shaders_entry_points shaders_options PROPERTIES LABELS ci)

# Mesa would give the newest version that it has. Tests run side by side, so each keeps to one thread.
set_tests_properties(shaders shaders_command shaders_entry_points shaders_options PROPERTIES
  ENVIRONMENT "MESA_GL_VERSION_OVERRIDE=3.3;MESA_GLES_VERSION_OVERRIDE=3.0;LP_NUM_THREADS=1")
