# The second has the one portable lane that a compiler without vector extensions gets.
foreach(name lanes one_lane)
  add_executable(upres_${name}_test lanes_test.cpp)
  target_link_libraries(upres_${name}_test PRIVATE upres::upres upres_test_main)
  target_compile_options(upres_${name}_test PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
  add_test(NAME ${name} COMMAND upres_${name}_test)
endforeach()
target_compile_definitions(upres_one_lane_test PRIVATE UPRES_ONE_PORTABLE_LANE)
set_target_properties(upres_one_lane_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
