# A project outside upres, in C alone. ../run builds it each way.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)

if(UPRES_FOLDER)
  include(FetchContent)
  FetchContent_Declare(upres SOURCE_DIR ${UPRES_FOLDER})
  FetchContent_MakeAvailable(upres)
else()
  find_package(upres REQUIRED)
endif()

add_executable(game ../../../examples/c/frame_buffer.c)
target_link_libraries(game PRIVATE upres::c)
