// <windows.h> at its worst. MinGW's leaves min and max out of C++, so they are defined here as Microsoft's has them.
// MinGW's standard library cannot be parsed under them, and goes first.
#pragma once

#if defined(_WIN32)
#include <bits/stdc++.h>
#include <windows.h>

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))

#if !defined(near) || !defined(far)
#error "<windows.h> has not defined the macros under test"
#endif
#endif
