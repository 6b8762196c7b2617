# Each host is built if its dependencies are there. Without them, it says what it lacks when it is asked for.
add_library(upres_gpu STATIC missing_hosts.cpp texture.cpp)
target_include_directories(upres_gpu PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(upres_gpu PUBLIC upres::upres)

function(upres_go_without what)
  if(UPRES_REQUIRE_GPU)
    message(FATAL_ERROR "UPRES_REQUIRE_GPU is set, but this is missing: ${what}")
  endif()
  message(STATUS "Going without ${what}")
endfunction()

find_package(Vulkan QUIET)
find_package(SPIRV-Tools-opt CONFIG QUIET)
# Debian's glslang package names the program too, and fails to load without it.
find_program(UPRES_GLSLANG NAMES glslangValidator glslang)
if(UPRES_GLSLANG)
  find_package(glslang CONFIG QUIET)
endif()
if(Vulkan_FOUND AND TARGET glslang::glslang-default-resource-limits AND TARGET SPIRV-Tools-opt)
  target_sources(upres_gpu PRIVATE spirv.cpp vulkan_device.cpp vulkan_host.cpp)
  target_link_libraries(upres_gpu PRIVATE Vulkan::Vulkan glslang::SPIRV glslang::glslang-default-resource-limits
                                          SPIRV-Tools-opt)
  target_compile_definitions(upres_gpu PUBLIC UPRES_HAS_VULKAN)
else()
  upres_go_without("the Vulkan host, which needs Vulkan, glslang and SPIRV-Tools")
endif()

# Not OpenGL::EGL, which links desktop OpenGL: the host loads its functions through EGL.
find_package(OpenGL QUIET COMPONENTS EGL)
find_path(UPRES_GLES_INCLUDE GLES3/gl3.h)
if(OPENGL_egl_LIBRARY AND OPENGL_EGL_INCLUDE_DIR AND UPRES_GLES_INCLUDE)
  target_sources(upres_gpu PRIVATE gl_host.cpp)
  target_include_directories(upres_gpu SYSTEM PRIVATE ${OPENGL_EGL_INCLUDE_DIR} ${UPRES_GLES_INCLUDE})
  target_link_libraries(upres_gpu PRIVATE ${OPENGL_egl_LIBRARY})
  target_compile_definitions(upres_gpu PUBLIC UPRES_HAS_EGL PRIVATE EGL_NO_X11)
else()
  upres_go_without("the OpenGL host, which needs EGL and the OpenGL ES headers")
endif()

add_executable(example_dynamic_resolution dynamic_resolution.cpp)
target_link_libraries(example_dynamic_resolution PRIVATE upres_gpu)
