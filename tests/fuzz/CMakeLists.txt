# Build with the asan preset, and start with ./run.
upres_need_stb()
upres_need_zlib()
add_custom_target(upres_fuzzers)

function(upres_fuzzer name source)
  add_executable(fuzz_${name} ${source})
  target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  add_dependencies(upres_fuzzers fuzz_${name})
endfunction()

set(files ${PROJECT_SOURCE_DIR}/examples/files)
set(parsers bmp.cpp exif.cpp float_formats.cpp formats.cpp image.cpp metadata.cpp missing_codecs.cpp npy.cpp
            png_and_jpeg_headers.cpp pnm.cpp stb_decoder.cpp streams.cpp system_posix.cpp tga.cpp y4m.cpp)
list(TRANSFORM parsers PREPEND ${files}/)
add_library(upres_fuzzed_files STATIC ${parsers})
target_compile_options(upres_fuzzed_files PRIVATE -fsanitize=fuzzer-no-link)
target_include_directories(upres_fuzzed_files PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(upres_fuzzed_files PUBLIC upres::upres ZLIB::ZLIB PRIVATE stb::stb)

upres_fuzzer(parsers parsers.cpp upres_fuzzed_files)

# The descriptors are built again, as the library's checks of arguments are in them, and their coverage guides a fuzzer.
add_library(upres_fuzzed_filters STATIC ../support/filters.cpp)
target_compile_options(upres_fuzzed_filters PRIVATE -fsanitize=fuzzer-no-link)
target_include_directories(upres_fuzzed_filters PUBLIC ..)
target_link_libraries(upres_fuzzed_filters PUBLIC upres::compiled)
upres_fuzzer(api api.cpp upres_fuzzed_filters)
upres_fuzzer(temporal temporal.cpp upres_fuzzed_filters)
