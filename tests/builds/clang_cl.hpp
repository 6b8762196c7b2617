// Makes Clang look like clang-cl to upres and to Clang's own <immintrin.h>, which up to version 16 then hides every
// instruction set that the flags do not name. The standard library and GLM cannot be parsed so, and go first.
#pragma once

#include <bits/stdc++.h>

#include <glm/glm.hpp>

#undef __GNUC__
#define _MSC_VER 1930
#define __int64 long  // as wide, and what Clang's built-in functions take on Linux
