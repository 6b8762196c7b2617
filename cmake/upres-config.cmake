# Defines upres::upres, the headers, and upres::compiled, which builds the kernels once if anything links to it.
# upres::c, the C interface, is built likewise.
# upres_SHADER_DIR is the folder of the plain shaders.
include(CMakeFindDependencyMacro)
if(NOT CMAKE_CXX_COMPILER_LOADED)
  enable_language(CXX)  # a project in C has not
endif()
if(NOT DEFINED THREADS_PREFER_PTHREAD_FLAG)
  set(THREADS_PREFER_PTHREAD_FLAG ON)
endif()
find_dependency(Threads)

include("${CMAKE_CURRENT_LIST_DIR}/find_glm.cmake")
upres_find_glm()
if(NOT TARGET glm::glm)
  find_path(UPRES_GLM_DIR glm/fwd.hpp)
  if(NOT UPRES_GLM_DIR)
    set(upres_FOUND FALSE)
    set(upres_NOT_FOUND_MESSAGE "upres needs GLM: install it, or set UPRES_GLM_DIR to the folder that holds glm/")
    return()
  endif()
  upres_adopt_glm()
endif()

get_filename_component(upres_SHADER_DIR "${CMAKE_CURRENT_LIST_DIR}/../../upres/shaders" ABSOLUTE)
include("${CMAKE_CURRENT_LIST_DIR}/upres-targets.cmake")
target_link_libraries(upres::upres INTERFACE glm::glm)
include("${CMAKE_CURRENT_LIST_DIR}/backends.cmake")
upres_choose_backends(upres::upres)
if(NOT TARGET upres::compiled)
  get_target_property(upres_INCLUDE_DIR upres::upres INTERFACE_INCLUDE_DIRECTORIES)
  list(GET upres_INCLUDE_DIR 0 upres_INCLUDE_DIR)
  add_subdirectory("${CMAKE_CURRENT_LIST_DIR}/compiled" "${CMAKE_BINARY_DIR}/upres_compiled" EXCLUDE_FROM_ALL)
endif()
