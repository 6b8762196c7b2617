# The ordinary build, whose reference ./run holds the hostile ones to.
add_executable(upres_agreement EXCLUDE_FROM_ALL agreement.cpp per_pixel.cpp)
target_link_libraries(upres_agreement PRIVATE upres_test_support upres::compiled)

# Other scripts build these. They are here for clang-tidy and editors.
add_library(upres_built_elsewhere OBJECT EXCLUDE_FROM_ALL xlib.cpp ../consumer/main.cpp ../../src/upres.cpp)
target_link_libraries(upres_built_elsewhere PRIVATE upres::compiled)
