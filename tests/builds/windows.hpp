// <windows.h> at its worst. MinGW's standard library turns min and max off, and cannot be parsed under them as
// Microsoft's can, so it goes first.
#pragma once

#if defined(_WIN32)
#include <bits/stdc++.h>
#undef NOMINMAX
#include <windows.h>

#if !defined(min) || !defined(max) || !defined(near) || !defined(far)
#error "the macros under test are not defined"
#endif
#endif
