add_executable(upres_workspace EXCLUDE_FROM_ALL workspace.cpp)
target_link_libraries(upres_workspace PRIVATE upres::compiled)
