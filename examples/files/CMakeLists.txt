upres_need_stb()
upres_need_png()

add_library(upres_files STATIC files.cpp float_formats.cpp image.cpp metadata.cpp png_encoder.cpp stb_decoder.cpp)
target_include_directories(upres_files PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(upres_files PUBLIC upres::upres PRIVATE stb::stb PNG::PNG ZLIB::ZLIB)
