upres_need_benchmark()
upres_need_stb()

# Debian ships OpenCV's CMake package only with all of its modules, and three are enough.
find_path(UPRES_OPENCV_DIR opencv2/ximgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
add_executable(upres_bench allocations.cpp colour.cpp frames.cpp harness.cpp signals.cpp temporal.cpp)
target_include_directories(upres_bench SYSTEM PRIVATE ${UPRES_OPENCV_DIR})
foreach(module core imgproc ximgproc)
  find_library(UPRES_OPENCV_${module} opencv_${module} REQUIRED)
  target_link_libraries(upres_bench PRIVATE ${UPRES_OPENCV_${module}})
endforeach()
target_link_libraries(upres_bench PRIVATE upres::compiled upres_scene benchmark::benchmark stb::stb)
