// Xlib, whose macros take such names as Status, Bool, None, True and Always.
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#if !defined(Status) || !defined(None)
#error "Xlib has not defined the macros under test"
#endif
