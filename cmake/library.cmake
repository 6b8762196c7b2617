upres_need_glm()

add_library(upres_headers INTERFACE)
add_library(upres::upres ALIAS upres_headers)
target_include_directories(upres_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(upres_headers INTERFACE cxx_std_17)
find_package(Threads REQUIRED)
target_link_libraries(upres_headers INTERFACE glm::glm Threads::Threads)

# The kernels compiled once, and optimised even in a Debug build.
add_library(upres_compiled STATIC EXCLUDE_FROM_ALL src/upres.cpp)
add_library(upres::compiled ALIAS upres_compiled)
target_link_libraries(upres_compiled PUBLIC upres::upres)
target_compile_definitions(upres_compiled PUBLIC UPRES_COMPILED)
target_compile_options(upres_compiled PRIVATE -O2)
