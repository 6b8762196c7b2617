upres_need_stb()
upres_need_zlib()

add_executable(upres_cli_tests command_test.cpp files_test.cpp fixtures.cpp flags_test.cpp)
target_link_libraries(upres_cli_tests PRIVATE upres_test_main upres_files upres::compiled stb::stb ZLIB::ZLIB)
target_compile_definitions(upres_cli_tests PRIVATE UPRES_COMMAND="$<TARGET_FILE:upres>")
target_compile_options(upres_cli_tests PRIVATE -O0)
add_dependencies(upres_cli_tests upres)
add_test(NAME cli COMMAND upres_cli_tests)
