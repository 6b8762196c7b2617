add_executable(upres_noise_tests blue_noise.cpp dither.cpp packed_fog.cpp)
target_link_libraries(upres_noise_tests PRIVATE upres_test_main upres::compiled)
add_test(NAME noise COMMAND upres_noise_tests)

add_executable(upres_blue_noise ${PROJECT_SOURCE_DIR}/tools/blue_noise.cpp)
add_test(NAME noise_tile_is_current
  COMMAND ${CMAKE_COMMAND} "-DGENERATOR=${CMAKE_CROSSCOMPILING_EMULATOR};$<TARGET_FILE:upres_blue_noise>"
    -DTILE=${PROJECT_SOURCE_DIR}/include/upres/detail/core/blue_noise_tile.hpp
    -P ${CMAKE_CURRENT_SOURCE_DIR}/tile_is_current.cmake)
