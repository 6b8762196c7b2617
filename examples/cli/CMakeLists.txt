upres_need_cli11()

# Runs an invocation on the CPU or a GPU. The shader tests compare the two.
add_library(upres_runners STATIC gpu_job.cpp invocation.cpp)
target_link_libraries(upres_runners PUBLIC upres::compiled upres_gpu)

add_executable(upres
  alpha.cpp
  batch.cpp
  channels.cpp
  command.cpp
  command_line.cpp
  companions.cpp
  compose.cpp
  demo_command.cpp
  filter_commands.cpp
  filter_file.cpp
  filter_video.cpp
  flags.cpp
  gpu_commands.cpp
  items.cpp
  jitters.cpp
  job.cpp
  main.cpp
  pictures.cpp
  results.cpp
  run_filter.cpp
  sign_check.cpp
  sizes.cpp
  temporal_command.cpp
  temporal_job.cpp
  traits.cpp
  video_planes.cpp
  warnings.cpp)
target_link_libraries(upres PRIVATE upres::compiled upres_demo upres_files upres_runners CLI11::CLI11)

# As in examples/files.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(upres PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

# Parsing flags takes no time, and optimising it takes long.
if(NOT MSVC)
  set_source_files_properties(command_line.cpp filter_commands.cpp flags.cpp temporal_command.cpp
                              PROPERTIES COMPILE_OPTIONS -O0)
endif()
