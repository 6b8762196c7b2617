# A project outside upres. ./run builds it each way.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

include(own_glm.cmake)
get_own_glm("${GLM_BEFORE}")

if(WAY STREQUAL package)
  find_package(upres 0.1 REQUIRED)
elseif(WAY STREQUAL subdirectory)
  add_subdirectory(${UPRES_FOLDER} _deps/upres-build)
else()
  include(FetchContent)
  FetchContent_Declare(upres GIT_REPOSITORY ${UPRES_URL} GIT_TAG main)
  FetchContent_MakeAvailable(upres)
endif()

get_own_glm("${GLM_AFTER}")

add_executable(header_only main.cpp)
target_link_libraries(header_only PRIVATE upres::upres)

add_executable(compiled main.cpp)
target_link_libraries(compiled PRIVATE upres::compiled)

file(COPY ${upres_SHADER_DIR}/ DESTINATION assets)
