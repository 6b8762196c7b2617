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
      # stb has no tags. This commit has stb_image 2.30.
      upres_fetch_sources(stb https://github.com/nothings/stb.git f58f558c120e9b32c217290b80bad1a0729fbb2c)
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

macro(upres_need_zlib)
  find_package(ZLIB QUIET)
  if(NOT TARGET ZLIB::ZLIB)
    enable_language(C)
    upres_fetch_sources(zlib https://github.com/madler/zlib.git v1.3.1)
    upres_source_target(upres_zlib ZLIB::ZLIB SOURCES ${zlib_SOURCE_DIR}/*.c EXCEPT "gz[a-z]+.c"
                        INCLUDE ${zlib_SOURCE_DIR})
  endif()
endmacro()

# libjpeg-turbo's own CMake code refuses to be part of another build. This is the library alone, in plain C.
function(upres_fetch_jpeg)
  set(VERSION 2.1.5.1)
  upres_fetch_sources(libjpeg https://github.com/libjpeg-turbo/libjpeg-turbo.git ${VERSION})
  set(LIBJPEG_TURBO_VERSION_NUMBER 2001005)
  set(JPEG_LIB_VERSION 62)
  set(BITS_IN_JSAMPLE 8)
  set(MEM_SRCDST_SUPPORTED 1)
  set(SIZE_T ${CMAKE_SIZEOF_VOID_P})
  set(INLINE inline)
  foreach(header jconfig.h jconfigint.h jversion.h)
    configure_file(${libjpeg_SOURCE_DIR}/${header}.in ${libjpeg_BINARY_DIR}/${header})
  endforeach()
  set(sources jc* jd* jerror jfdct* jidct* jmem* jquant? jsimd_none jutils)
  list(TRANSFORM sources REPLACE ".+" "${libjpeg_SOURCE_DIR}/\\0.c")
  upres_source_target(upres_libjpeg JPEG::JPEG SOURCES ${sources} EXCEPT "j[cd](arith|.*ext|.*565|stest).c"
                      INCLUDE ${libjpeg_SOURCE_DIR} ${libjpeg_BINARY_DIR})
endfunction()

# With its option off, each of the next two may leave its target undefined. The command then refuses that format.
macro(upres_need_jpeg)
  option(UPRES_FETCH_JPEG "Fetch and build libjpeg-turbo if the system lacks it, rather than go without JPEG" ON)
  find_package(JPEG QUIET)
  if(NOT TARGET JPEG::JPEG AND UPRES_FETCH_JPEG)
    enable_language(C)
    upres_fetch_jpeg()
  endif()
endmacro()

# OpenEXR's own CMake code finds Imath, or fetches the release that goes with it.
function(upres_fetch_openexr)
  foreach(unwanted BUILD_SHARED_LIBS BUILD_TESTING OPENEXR_BUILD_TOOLS OPENEXR_INSTALL OPENEXR_INSTALL_TOOLS
                   OPENEXR_INSTALL_EXAMPLES OPENEXR_INSTALL_PKG_CONFIG)
    set(${unwanted} OFF CACHE BOOL "")
  endforeach()
  set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
  upres_fetch_sources(openexr https://github.com/AcademySoftwareFoundation/openexr.git v3.1.13)
  get_directory_property(ours COMPILE_OPTIONS)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS $<IF:$<BOOL:${MSVC}>,/w,-w>)
  add_subdirectory(${openexr_SOURCE_DIR} ${openexr_BINARY_DIR} EXCLUDE_FROM_ALL)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "${ours}")
  foreach(target OpenEXR Iex Imath)  # their headers' warnings are not ours either
    if(TARGET ${target})
      set_property(TARGET ${target} PROPERTY INTERFACE_SYSTEM_INCLUDE_DIRECTORIES
                   $<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>)
    endif()
  endforeach()
endfunction()

function(upres_find_openexr)
  set(CMAKE_MESSAGE_LOG_LEVEL NOTICE)  # Debian's Imath reports that its Python bindings are not installed
  find_package(OpenEXR 3.1.3 CONFIG QUIET)
endfunction()

macro(upres_need_openexr)
  option(UPRES_FETCH_OPENEXR "Fetch and build OpenEXR if the system lacks it, rather than go without EXR" ON)
  if(NOT TARGET OpenEXR::OpenEXR)
    upres_find_openexr()
  endif()
  if(NOT TARGET OpenEXR::OpenEXR AND UPRES_FETCH_OPENEXR)
    enable_language(C)
    upres_fetch_openexr()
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
