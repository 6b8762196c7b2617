// Enlarges a signal by up to 2x, and keeps the edges and corners of a full-size guide. Draw it over the destination.
// For a greater ratio, draw it once for each doubling, with the guide averaged down to each size.
//   upres_source       the signal, such as depth or a matte
//   upres_guide        the guide, of the destination's size
//   upres_low_guide    the guide averaged down to the source's size
//   upres_output_size  the destination's size in pixels

#include "guided_options.inc"
#include "plumbing.inc"
#include "../bodies/side_window.inc"
#include "guided_source.inc"

UPRES_MAIN {
    UPRES_PIXEL;
    UpresPosition position = UPRES_POSITION;
    upres_float4 guide = upres_to_guide(UPRES_LOAD(upres_guide, pixel));
    UPRES_OUTPUT upres_to_floats(upres_side_window(guide, position, false));
}
