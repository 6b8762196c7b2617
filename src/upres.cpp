// The one file of upres::compiled.
#include <upres/implementation.hpp>
