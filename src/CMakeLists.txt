# upres::compiled: the kernels built once, and optimised even in a Debug build. This folder is installed too, so that
# the consumer's compiler builds it. It is a folder of its own so that the flags below change nothing else.
if(MSVC)
  # Run-time checks and Edit and Continue refuse to go with /O2.
  get_directory_property(options COMPILE_OPTIONS)
  string(TOUPPER "${CMAKE_BUILD_TYPE};${CMAKE_CONFIGURATION_TYPES}" variables)
  list(TRANSFORM variables PREPEND CMAKE_CXX_FLAGS_)
  foreach(variable IN LISTS variables ITEMS CMAKE_CXX_FLAGS options)
    string(REGEX REPLACE "[-/](RTC[1csu]+|Od|Ob[01])" "" ${variable} "${${variable}}")
    string(REGEX REPLACE "([-/])ZI" "\\1Zi" ${variable} "${${variable}}")
  endforeach()
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "${options}")
  if(CMAKE_MSVC_DEBUG_INFORMATION_FORMAT MATCHES EditAndContinue)
    set(CMAKE_MSVC_DEBUG_INFORMATION_FORMAT ProgramDatabase)
  endif()
  set(CMAKE_MSVC_RUNTIME_CHECKS "")
endif()

# A source for each part of implementation.hpp, so that they build in parallel, and an edit rebuilds few of them.
set(implementation ${upres_INCLUDE_DIR}/upres/implementation.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${implementation})
file(READ ${implementation} text)
string(REPLACE ";" "$<SEMICOLON>" text "${text}")
string(REGEX MATCHALL "#include [^\n]+(\n[^\r\n]+)+" parts "${text}")
set(sources "")
foreach(part IN LISTS parts)
  string(REGEX MATCH "([a-z0-9_]+)\\.hpp" header "${part}")
  set(source ${CMAKE_CURRENT_BINARY_DIR}/upres_${CMAKE_MATCH_1}.cpp)
  string(REGEX REPLACE "\"([^\"]+)\"" "<upres/\\1>" part "${part}")
  file(GENERATE OUTPUT ${source} CONTENT "#include <upres/detail/run/compiled.hpp>\n${part}\n")
  list(APPEND sources ${source})
endforeach()

add_library(upres_compiled STATIC EXCLUDE_FROM_ALL ${sources})
add_library(upres::compiled ALIAS upres_compiled)
target_link_libraries(upres_compiled PUBLIC upres::upres)
target_compile_definitions(upres_compiled PUBLIC UPRES_COMPILED)
if(NOT DEFINED UPRES_KERNEL_FLAGS)
  set(UPRES_KERNEL_FLAGS "$<IF:$<BOOL:${MSVC}>,/O2;/bigobj,-O2>")
endif()
target_compile_options(upres_compiled PRIVATE "${UPRES_KERNEL_FLAGS}")
set_target_properties(upres_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)  # for a plug-in or an engine's DLL

add_subdirectory(c)
