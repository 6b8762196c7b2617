upres_need_stb()

# What `upres demo`, the manual's pictures and tests/scene share.
add_library(upres_demo STATIC inputs.cpp sheet.cpp trials.cpp)
target_link_libraries(upres_demo PUBLIC upres_scene upres::compiled PRIVATE stb::stb)
target_compile_options(upres_demo PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O2>)

add_executable(upres_pictures pictures.cpp)
target_link_libraries(upres_pictures PRIVATE upres_demo upres_files)
