// The source of the colour filters that enlarge.
#include "../bodies/colour.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_source_texture, 3);

upres_float4 upres_stored_at(upres_int2 texel) { return upres_fetch(upres_source_texture, upres_pass.source, texel); }

// A texel of a scratch image of the source's size. A plan puts it at the start of its texture, top row first.
#define upres_fetch_scratch(name, texel) upres_texel_fetch(name, upres_clamped(texel, upres_pass.source))
