# Finds GLM for a build of upres and for its installed package. A project's own GLM comes before the system's, since
# one program must not mix two versions.

# Defines glm::glm if the project has GLM in any form.
function(upres_adopt_glm)
  include(FetchContent)
  FetchContent_GetProperties(glm)
  if(TARGET glm::glm OR NOT (TARGET glm OR glm_POPULATED OR UPRES_GLM_DIR))
    return()
  endif()
  add_library(glm::glm INTERFACE IMPORTED)
  if(TARGET glm)  # the only name in older releases
    target_link_libraries(glm::glm INTERFACE glm)
  elseif(glm_POPULATED)
    target_include_directories(glm::glm INTERFACE "${glm_SOURCE_DIR}")
  else()
    target_include_directories(glm::glm INTERFACE "${UPRES_GLM_DIR}")
  endif()
endfunction()

# Defines glm::glm if the project or the system has GLM.
function(upres_find_glm)
  upres_adopt_glm()
  if(NOT TARGET glm::glm)
    find_package(glm CONFIG QUIET)
    upres_adopt_glm()
  endif()
endfunction()
