# The ways in which a project gets GLM for itself, before it adds upres or after.
include(FetchContent)

# A file that includes GLM through upres, and is quick to compile.
file(CONFIGURE OUTPUT light.cpp CONTENT "#include <upres/image.hpp>\n")
add_library(light OBJECT ${PROJECT_BINARY_DIR}/light.cpp)
target_link_libraries(light PRIVATE upres::upres)

function(get_own_glm way)
  if(way MATCHES "fetched|declared")
    FetchContent_Declare(glm GIT_REPOSITORY ${GLM_FOLDER} GIT_TAG main)
  elseif(way STREQUAL sources)
    FetchContent_Declare(glm GIT_REPOSITORY ${GLM_FOLDER} GIT_TAG main SOURCE_SUBDIR none)
  endif()

  if(way MATCHES "fetched|sources")
    FetchContent_MakeAvailable(glm)
  elseif(way STREQUAL submodule)
    add_subdirectory(${GLM_FOLDER} glm)
  elseif(way STREQUAL linked)  # relies on the one that upres fetches
    target_link_libraries(light PRIVATE glm::glm)
  endif()

  if(way MATCHES "fetched|submodule" AND NOT TARGET glm)
    message(FATAL_ERROR "upres has kept the project from building its own GLM")
  endif()
endfunction()
