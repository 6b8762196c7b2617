upres_need_stb()
upres_need_zlib()
upres_need_jpeg()
upres_need_openexr()
find_package(Threads REQUIRED)

add_library(upres_files STATIC
  bmp.cpp
  exif.cpp
  files.cpp
  float_formats.cpp
  formats.cpp
  image.cpp
  kitti.cpp
  metadata.cpp
  missing_codecs.cpp
  npy.cpp
  png_and_jpeg_headers.cpp
  png_encoder.cpp
  pnm.cpp
  stb_decoder.cpp
  streams.cpp
  $<$<NOT:$<BOOL:${WIN32}>>:system_posix.cpp>
  system_windows.cpp
  tga.cpp
  y4m.cpp)
target_include_directories(upres_files PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(upres_files PUBLIC upres::upres Threads::Threads PRIVATE stb::stb ZLIB::ZLIB)

if(TARGET JPEG::JPEG)
  target_sources(upres_files PRIVATE jpeg.cpp)
  target_link_libraries(upres_files PRIVATE JPEG::JPEG)
  target_compile_definitions(upres_files PUBLIC UPRES_HAS_JPEG)
endif()
if(TARGET OpenEXR::OpenEXR)
  target_sources(upres_files PRIVATE exr.cpp exr_layers.cpp)
  target_link_libraries(upres_files PRIVATE OpenEXR::OpenEXR)
  target_compile_definitions(upres_files PUBLIC UPRES_HAS_OPENEXR)
endif()

# Most of the time to compile these short files would go on the same standard headers, so they are compiled as one.
# -DCMAKE_UNITY_BUILD=OFF keeps them apart, for clang-tidy and editors.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(upres_files PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
set_source_files_properties(exr.cpp exr_layers.cpp jpeg.cpp stb_decoder.cpp system_windows.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # their headers define macros
if(NOT MSVC)
  set_source_files_properties(exr.cpp exr_layers.cpp PROPERTIES COMPILE_OPTIONS -O0)  # the library does its work
endif()
