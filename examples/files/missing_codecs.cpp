// In a build that goes without a library, its format is refused by name.
#include "formats.hpp"

namespace upres::files {

#if !defined(UPRES_HAS_JPEG)
constexpr const char* no_libjpeg =
    "is a JPEG, and this build has no libjpeg-turbo: install it, or set UPRES_FETCH_JPEG in CMake";

Image decode_jpeg(std::string_view) { throw Error(no_libjpeg); }
std::string encode_jpeg(const ConstView&, const Metadata&, int) { throw Error(no_libjpeg); }
#endif

#if !defined(UPRES_HAS_OPENEXR)
constexpr const char* no_openexr =
    "is an EXR, and this build has no OpenEXR: install it, or set UPRES_FETCH_OPENEXR in CMake";

Description describe_exr(std::string_view, const LayerChoice&) { throw Error(no_openexr); }
Image decode_exr(std::string_view, const std::string&) { throw Error(no_openexr); }
std::string encode_exr(const ConstView&, Scalar, const Metadata&, bool, int) { throw Error(no_openexr); }
#endif

}  // namespace upres::files
