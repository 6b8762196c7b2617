add_library(upres_scene STATIC arcade.cpp lighting.cpp scene.cpp shapes.cpp)
target_include_directories(upres_scene PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(upres_scene PUBLIC upres::upres)
# Unoptimised, a frame takes minutes.
target_compile_options(upres_scene PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O2>)
