# The library's one dependency.
include(${CMAKE_CURRENT_LIST_DIR}/find_glm.cmake)

function(upres_link_glm)
  upres_find_glm()
  if(NOT TARGET glm::glm)
    upres_fetch_sources(glm https://github.com/g-truc/glm.git 0.9.9.8)
    upres_header_target(glm::glm ${glm_SOURCE_DIR})
  endif()
  # Only for this build: an installed package finds its own.
  target_link_libraries(upres_headers INTERFACE $<BUILD_INTERFACE:glm::glm>)
endfunction()

function(upres_need_glm)
  get_property(parent_declared_glm GLOBAL PROPERTY _FetchContent_glm_savedDetails DEFINED)
  if(parent_declared_glm)
    FetchContent_MakeAvailable(glm)
  endif()
  upres_adopt_glm()
  if(TARGET glm::glm OR PROJECT_IS_TOP_LEVEL)
    upres_link_glm()
  else()
    # The parent may yet add its own GLM, whose names would clash with ours. So wait until it has been read to its end.
    cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL upres_link_glm)
  endif()
endfunction()
