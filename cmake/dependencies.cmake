# Each upres_need_* takes a dependency from the system, and otherwise fetches a pinned release.
include(FetchContent)

# Fetches sources without running their CMake code. Sets ${name}_SOURCE_DIR.
macro(upres_fetch_sources name repository tag)
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${name})
endmacro()

function(upres_header_target target directory)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE ${directory})
endfunction()

macro(upres_need_glm)
  if(NOT TARGET glm::glm)
    find_package(glm CONFIG QUIET)
  endif()
  if(NOT TARGET glm::glm)
    upres_fetch_sources(glm https://github.com/g-truc/glm.git 0.9.9.8)
    upres_header_target(glm::glm ${glm_SOURCE_DIR})
  endif()
endmacro()

macro(upres_need_catch2)
  find_package(Catch2 2 CONFIG QUIET)
  if(NOT TARGET Catch2::Catch2)
    upres_fetch_sources(catch2 https://github.com/catchorg/Catch2.git v2.13.10)
    upres_header_target(Catch2::Catch2 ${catch2_SOURCE_DIR}/single_include)
  endif()
endmacro()
