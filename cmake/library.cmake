# Before 2.34, glibc keeps threads in a library of their own.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

add_library(upres_headers INTERFACE)
add_library(upres::upres ALIAS upres_headers)
target_compile_features(upres_headers INTERFACE cxx_std_17)
target_link_libraries(upres_headers INTERFACE Threads::Threads)
upres_need_glm()
include(${CMAKE_CURRENT_LIST_DIR}/backends.cmake)
upres_choose_backends(upres_headers)

# As a system folder, so that a consumer's warning flags find nothing here.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(upres_system SYSTEM)
endif()
set(upres_INCLUDE_DIR ${PROJECT_SOURCE_DIR}/include)
target_include_directories(upres_headers ${upres_system} INTERFACE $<BUILD_INTERFACE:${upres_INCLUDE_DIR}>)

set(upres_SHADER_DIR ${PROJECT_SOURCE_DIR}/shaders CACHE INTERNAL "The plain shaders")

add_subdirectory(src)
