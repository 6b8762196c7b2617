upres_need_stb()
upres_need_zlib()
upres_need_jpeg()
upres_need_openexr()
find_package(Threads REQUIRED)

add_library(upres_files STATIC
  bmp_runs.cpp
  deflate.cpp
  files.cpp
  float_formats.cpp
  formats.cpp
  image.cpp
  kitti.cpp
  metadata.cpp
  missing_codecs.cpp
  npy.cpp
  png_encoder.cpp
  pnm.cpp
  stb_decoder.cpp
  streams.cpp
  $<$<NOT:$<BOOL:${WIN32}>>:system_posix.cpp>
  system_windows.cpp
  y4m.cpp)
target_include_directories(upres_files PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(upres_files PUBLIC upres::upres Threads::Threads PRIVATE stb::stb ZLIB::ZLIB)

if(TARGET JPEG::JPEG)
  target_sources(upres_files PRIVATE jpeg_decoder.cpp)
  target_link_libraries(upres_files PRIVATE JPEG::JPEG)
  target_compile_definitions(upres_files PUBLIC UPRES_HAS_JPEG)
endif()
if(TARGET OpenEXR::OpenEXR)
  target_sources(upres_files PRIVATE exr.cpp)
  target_link_libraries(upres_files PRIVATE OpenEXR::OpenEXR)
  target_compile_definitions(upres_files PUBLIC UPRES_HAS_OPENEXR)
endif()
