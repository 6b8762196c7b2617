// Every kernel in one file, for a build without CMake. Define UPRES_COMPILED in all files that use upres.
#include <upres/implementation.hpp>
