add_executable(upres_scene_tests scene.cpp)
target_link_libraries(upres_scene_tests PRIVATE upres_test_main upres_demo)
add_test(NAME scene COMMAND upres_scene_tests)
