# Build with the asan preset, and start with ./run.
find_package(ZLIB REQUIRED)
add_custom_target(upres_fuzzers)

function(upres_fuzzer name source)
  add_executable(fuzz_${name} ${source})
  target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  add_dependencies(upres_fuzzers fuzz_${name})
endfunction()

set(files ${PROJECT_SOURCE_DIR}/examples/files)
add_library(upres_fuzzed_files STATIC ${files}/float_formats.cpp ${files}/image.cpp ${files}/metadata.cpp)
target_compile_options(upres_fuzzed_files PRIVATE -fsanitize=fuzzer-no-link)
target_include_directories(upres_fuzzed_files PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(upres_fuzzed_files PUBLIC upres::upres ZLIB::ZLIB)

foreach(parser pfm flo png jpeg exif)
  upres_fuzzer(${parser} parsers.cpp upres_fuzzed_files)
  target_compile_definitions(fuzz_${parser} PRIVATE UPRES_FUZZ_PARSER=${parser})
endforeach()
upres_fuzzer(api api.cpp upres::compiled)
