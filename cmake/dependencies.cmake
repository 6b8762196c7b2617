# Each upres_need_* takes a dependency from the system, and otherwise fetches a pinned release.
include(FetchContent)

# Fetches sources without running their CMake code. Sets ${name}_SOURCE_DIR.
macro(upres_fetch_sources name repository tag)
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${tag} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${name})
endmacro()

function(upres_header_target target directory)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE ${directory})
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/glm.cmake)

macro(upres_need_catch2)
  find_package(Catch2 2 CONFIG QUIET)
  if(NOT TARGET Catch2::Catch2)
    upres_fetch_sources(catch2 https://github.com/catchorg/Catch2.git v2.13.10)
    upres_header_target(Catch2::Catch2 ${catch2_SOURCE_DIR}/single_include)
  endif()
endmacro()

macro(upres_need_cli11)
  find_package(CLI11 2 CONFIG QUIET)
  if(NOT TARGET CLI11::CLI11)
    upres_fetch_sources(cli11 https://github.com/CLIUtils/CLI11.git v2.1.2)
    upres_header_target(CLI11::CLI11 ${cli11_SOURCE_DIR}/include)
  endif()
endmacro()

macro(upres_need_stb)
  if(NOT TARGET stb::stb)
    find_path(UPRES_STB_DIR stb_image.h PATH_SUFFIXES stb)
    if(UPRES_STB_DIR)
      upres_header_target(stb::stb ${UPRES_STB_DIR})
    else()
      upres_fetch_sources(stb https://github.com/nothings/stb.git 8b5f1f37b5b75829fc72d38e7b5d4bcbf8a26d55)
      upres_header_target(stb::stb ${stb_SOURCE_DIR})
    endif()
  endif()
endmacro()

# A static library of fetched sources, whose warnings are not ours.
function(upres_source_target target alias)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "EXCEPT" "SOURCES;INCLUDE")
  file(GLOB sources ${arg_SOURCES})
  list(FILTER sources EXCLUDE REGEX "/(${arg_EXCEPT})$")
  add_library(${target} STATIC EXCLUDE_FROM_ALL ${sources})
  add_library(${alias} ALIAS ${target})
  target_include_directories(${target} SYSTEM PUBLIC ${arg_INCLUDE})
  set_target_properties(${target} PROPERTIES COMPILE_OPTIONS $<IF:$<BOOL:${MSVC}>,/w,-w> EXPORT_COMPILE_COMMANDS OFF)
endfunction()

# libpng and zlib. Their own CMake code cannot find one another in a single build.
macro(upres_need_png)
  find_package(ZLIB QUIET)
  find_package(PNG 1.6 QUIET)
  if(NOT TARGET ZLIB::ZLIB)
    enable_language(C)
    upres_fetch_sources(zlib https://github.com/madler/zlib.git v1.3.1)
    upres_source_target(upres_zlib ZLIB::ZLIB SOURCES ${zlib_SOURCE_DIR}/*.c EXCEPT "gz[a-z]+.c"
                        INCLUDE ${zlib_SOURCE_DIR})
  endif()
  if(NOT TARGET PNG::PNG)
    enable_language(C)
    upres_fetch_sources(libpng https://github.com/pnggroup/libpng.git v1.6.43)
    configure_file(${libpng_SOURCE_DIR}/scripts/pnglibconf.h.prebuilt ${libpng_BINARY_DIR}/pnglibconf.h COPYONLY)
    upres_source_target(upres_libpng PNG::PNG SOURCES ${libpng_SOURCE_DIR}/png*.c EXCEPT pngtest.c
                        INCLUDE ${libpng_SOURCE_DIR} ${libpng_BINARY_DIR})
    target_compile_definitions(upres_libpng PRIVATE PNG_ARM_NEON_OPT=0 PNG_POWERPC_VSX_OPT=0)  # they only read
    target_link_libraries(upres_libpng PRIVATE ZLIB::ZLIB)
  endif()
endmacro()

macro(upres_need_benchmark)
  find_package(benchmark CONFIG QUIET)
  if(NOT TARGET benchmark::benchmark)
    upres_fetch_sources(benchmark https://github.com/google/benchmark.git v1.7.1)
    upres_source_target(upres_google_benchmark benchmark::benchmark SOURCES ${benchmark_SOURCE_DIR}/src/*.cc
                        EXCEPT benchmark_main.cc INCLUDE ${benchmark_SOURCE_DIR}/include)
    target_compile_definitions(upres_google_benchmark PUBLIC BENCHMARK_STATIC_DEFINE PRIVATE HAVE_STD_REGEX)
    target_link_libraries(upres_google_benchmark PRIVATE Threads::Threads $<$<PLATFORM_ID:Windows>:shlwapi>)
  endif()
endmacro()
