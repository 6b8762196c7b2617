upres_need_glm()
find_package(Threads REQUIRED)

add_library(upres_headers INTERFACE)
add_library(upres::upres ALIAS upres_headers)
target_compile_features(upres_headers INTERFACE cxx_std_17)
target_link_libraries(upres_headers INTERFACE glm::glm Threads::Threads)

# As a system folder, so that a consumer's warning flags find nothing here.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(upres_system SYSTEM)
endif()
target_include_directories(upres_headers ${upres_system} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

add_subdirectory(src)
