# Whatever header is added to the library is under test.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/upres/*.hpp ${PROJECT_SOURCE_DIR}/include/upres/*.h)
list(FILTER headers EXCLUDE REGEX "/implementation\\.hpp$")
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/every_header.hpp ${headers})

if(NOT MSVC)
  set(folders $<TARGET_PROPERTY:upres::upres,INTERFACE_INCLUDE_DIRECTORIES>)
  add_test(NAME macros COMMAND_EXPAND_LISTS
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++17 -fsyntax-only -I${CMAKE_CURRENT_BINARY_DIR}
                   "-I$<JOIN:${folders},;-I>" ${CMAKE_CURRENT_SOURCE_DIR}/macros.cpp)
endif()
