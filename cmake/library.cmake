# Before 2.34, glibc keeps threads in a library of their own.
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)

add_library(upres_headers INTERFACE)
add_library(upres::upres ALIAS upres_headers)
target_compile_features(upres_headers INTERFACE cxx_std_17)
target_link_libraries(upres_headers INTERFACE Threads::Threads)
upres_need_glm()

# As a system folder, so that a consumer's warning flags find nothing here.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(upres_system SYSTEM)
endif()
target_include_directories(upres_headers ${upres_system} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

set(upres_SHADER_DIR ${PROJECT_SOURCE_DIR}/shaders CACHE INTERNAL "The plain shaders")

add_subdirectory(src)
