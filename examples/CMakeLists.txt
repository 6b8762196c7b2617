add_subdirectory(scene)
add_subdirectory(files)
add_subdirectory(gpu)
add_subdirectory(cli)
add_subdirectory(demo)
add_subdirectory(c)

# Short programs that show one use each, and check their own results.
foreach(example minimal frame_loop half_resolution_ao per_pixel small_renderer views)
  add_executable(example_${example} ${example}.cpp)
  target_link_libraries(example_${example} PRIVATE upres::compiled)
  add_test(NAME example_${example} COMMAND example_${example})
endforeach()

find_package(SDL2 CONFIG QUIET)
if(TARGET SDL2::SDL2)
  add_executable(example_sdl_window sdl_window.cpp)
  target_link_libraries(example_sdl_window PRIVATE $<TARGET_NAME_IF_EXISTS:SDL2::SDL2main> SDL2::SDL2 upres::compiled)
endif()
