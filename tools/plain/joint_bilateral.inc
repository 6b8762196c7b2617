// Enlarges a signal, such as depth or a matte, along the edges of a full-size guide. Draw it over the destination.
//   upres_source       the signal, no larger than the destination
//   upres_guide        the guide, of the destination's size
//   upres_low_guide    the guide averaged down to the source's size
//   upres_output_size  the destination's size in pixels

#pragma option UPRES_RADIUS 2  // in source texels, 1 to 8
#pragma option UPRES_SIGMA_SPACE 0.5  // in source texels
#pragma option UPRES_SIGMA_RANGE 0.05  // in the guide's units
#include "guided_options.inc"
#include "plumbing.inc"
#include "../bodies/joint_bilateral.inc"
#include "guided_source.inc"

UPRES_MAIN {
    UPRES_PIXEL;
    UpresPosition position = UPRES_POSITION;
    UpresBilateralWeights weights = upres_bilateral_weights(float(UPRES_SIGMA_SPACE), float(UPRES_SIGMA_RANGE));
    upres_float4 guide = upres_to_guide(UPRES_LOAD(upres_guide, pixel));
    UPRES_OUTPUT upres_to_floats(upres_joint_bilateral(guide, position, weights, false));
}
