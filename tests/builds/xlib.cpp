// A program that uses both Xlib and upres. It is compiled with upres before Xlib too.
#include "xlib.hpp"

#include <upres/upres.hpp>

Status show(const upres::ConstView& frame, const upres::View& window) {
    const upres::CallStatus status = upres::fsr(frame, window);
    return status.code() == upres::StatusCode::ok ? True : False;
}
