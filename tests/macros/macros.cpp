// The headers and every call must compile after a platform's or an engine's headers, which take common words as macros.
// Here each of those words is an error wherever it would be expanded: a real macro may change a meaning silently.
#if __has_include(<bits/stdc++.h>)
#include <bits/stdc++.h>  // libstdc++ itself cannot be parsed under min and max
#endif

#define TAKEN static_assert(false, "this word is a macro for many users: choose another")

// The Windows SDK
#define small TAKEN
#define hyper TAKEN
#define near TAKEN
#define far TAKEN
#define pascal TAKEN
#define cdecl TAKEN
#define interface TAKEN
#define min(...) TAKEN
#define max(...) TAKEN
#define IN TAKEN
#define OUT TAKEN
#define OPTIONAL TAKEN
#define CONST TAKEN
#define VOID TAKEN
#define ERROR TAKEN
#define DELETE TAKEN
#define OPAQUE TAKEN
#define TRANSPARENT TAKEN
#define RGB(...) TAKEN
#define Yield(...) TAKEN
#define LoadImage TAKEN
#define CopyMemory TAKEN

// Unreal
#define check(...) TAKEN
#define checkf(...) TAKEN
#define verify(...) TAKEN
#define verifyf(...) TAKEN
#define ensure(...) TAKEN
#define unimplemented(...) TAKEN
#define TEXT(...) TAKEN
#define PI TAKEN
#define DELTA TAKEN

// Qt
#define signals TAKEN
#define slots TAKEN
#define emit TAKEN
#define foreach TAKEN
#define forever TAKEN

// Apple's AssertMacros.h, which has check and verify too, and Objective-C
#define require(...) TAKEN
#define require_action(...) TAKEN
#define require_quiet(...) TAKEN
#define require_string(...) TAKEN
#define check_string(...) TAKEN
#define check_noerr(...) TAKEN
#define ncheck(...) TAKEN
#define nrequire(...) TAKEN
#define nverify(...) TAKEN
#define debug_string(...) TAKEN
#define nil TAKEN
#define Nil TAKEN
#define YES TAKEN
#define NO TAKEN

// Unix, and C's <complex.h>
#define major(...) TAKEN
#define minor(...) TAKEN
#define howmany(...) TAKEN
#define roundup(...) TAKEN
#define I TAKEN

#include "every_header.hpp"

// The calls, after the headers. They make GLM's matrices, whose own headers cannot be parsed under these three.
#undef I
#undef min
#undef max
#include "../support/filters.cpp"  // NOLINT(bugprone-suspicious-include)
