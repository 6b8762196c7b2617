// The options that are chosen at compile time, so that one which is off costs nothing. Define them ahead of the first
// body; plan_passes() derives them from the C++ options. All are whole numbers, and enumerations count as in C++.
#ifndef UPRES_OPTIONS_INC
#define UPRES_OPTIONS_INC

// The target

#ifndef UPRES_HLSL
#if defined(GL_core_profile) || defined(GL_compatibility_profile) || defined(GL_ES)
#define UPRES_HLSL (__VERSION__ >= 500)  // glslang defines a profile for HLSL too
#else
#define UPRES_HLSL 1
#endif
#endif
#ifndef UPRES_FP16
#define UPRES_FP16 0  // colour maths in half precision
#endif
#ifndef UPRES_QUAD
#define UPRES_QUAD 0  // quad reads, which depth_aware_quad needs
#endif
#ifndef UPRES_GATHER
#define UPRES_GATHER 0  // one gather for the 2x2 texels of a one-channel image
#endif
#ifndef UPRES_UNORM
#define UPRES_UNORM 0  // an HLSL compute entry point writes a UNORM texture, which Direct3D 11 must be told
#endif
#ifndef UPRES_UNORM_NORMALS
#define UPRES_UNORM_NORMALS 0  // the same for the low normals of downsample_gbuffer
#endif
#ifndef UPRES_SAMPLER
#define UPRES_SAMPLER 1  // mobile EASU, temporal and the classic guided forms take bilinear samples from the hardware
#endif
#ifndef UPRES_SANITISE
#define UPRES_SANITISE 1  // colour, guides, depth and normals may be NaN or infinite
#endif

// Colour

#ifndef UPRES_COLOUR_CHANNELS
#define UPRES_COLOUR_CHANNELS 3  // grey, grey + alpha, RGB, RGBA
#endif
#ifndef UPRES_ALPHA
#define UPRES_ALPHA 0  // straight, premultiplied, independent
#endif
#ifndef UPRES_HDR
#define UPRES_HDR 0
#endif
#ifndef UPRES_NORMALISED
#define UPRES_NORMALISED 0  // the source is within 0..1 already, as a UNORM texture is, and needs no clamp
#endif
#ifndef UPRES_DENOISE
#define UPRES_DENOISE 0
#endif
#ifndef UPRES_COLOUR
#define UPRES_COLOUR 0  // the entry point of area_mean averages colour, and not a signal
#endif
#ifndef UPRES_FSR
#define UPRES_FSR 0  // the EASU entry points write working colours, and the RCAS ones read them
#endif

// temporal's entry points, and camera_motion

#ifndef UPRES_CLIP_DEPTH
#define UPRES_CLIP_DEPTH 0  // minus_one_to_one, zero_to_one, linear
#endif
#ifndef UPRES_WITH_DEPTH
#define UPRES_WITH_DEPTH 1  // or else the scene is flat
#endif
#ifndef UPRES_WITH_MOTION
#define UPRES_WITH_MOTION 1  // or else it is still
#endif
#ifndef UPRES_REACTIVE
#define UPRES_REACTIVE 0  // a mask says where to drop the history
#endif

// All other signals

#ifndef UPRES_CHANNELS
#define UPRES_CHANNELS 4
#endif
#ifndef UPRES_HOLES
#define UPRES_HOLES 1  // the source may have holes
#endif
#ifndef UPRES_INVALID
#define UPRES_INVALID 0  // one value marks them too
#endif
#ifndef UPRES_MOTION
#define UPRES_MOTION 0
#endif
#ifndef UPRES_CLASSIC
#define UPRES_CLASSIC 0
#endif

// The guided filters

#ifndef UPRES_GUIDE_CHANNELS
#define UPRES_GUIDE_CHANNELS 3
#endif
#ifndef UPRES_SELF_GUIDED
#define UPRES_SELF_GUIDED 0
#endif
#ifndef UPRES_RADIUS
#define UPRES_RADIUS 2
#endif
#ifndef UPRES_NOISE
#define UPRES_NOISE 0
#endif
#ifndef UPRES_KERNEL
#define UPRES_KERNEL 0  // adaptive, box, gaussian, median
#endif
#ifndef UPRES_POINTS
#define UPRES_POINTS 0  // a low guide is its texel's own pixel, and not the mean of its footprint
#endif

// The depth-aware filters

#ifndef UPRES_DEPTH_KIND
#define UPRES_DEPTH_KIND 0  // linear, standard, reversed, logarithmic
#endif
#ifndef UPRES_NORMALS
#define UPRES_NORMALS 1
#endif
#ifndef UPRES_OCTAHEDRAL
#define UPRES_OCTAHEDRAL 0
#endif
#ifndef UPRES_BIASED_NORMALS
#define UPRES_BIASED_NORMALS 0  // stored as 0..1
#endif
#ifndef UPRES_BIASED_LOW_NORMALS
#define UPRES_BIASED_LOW_NORMALS UPRES_BIASED_NORMALS
#endif
#ifndef UPRES_LOW_START
#define UPRES_LOW_START 0
#endif
#ifndef UPRES_TINT
#define UPRES_TINT 0
#endif
#ifndef UPRES_DITHER
#define UPRES_DITHER 0
#endif
#ifndef UPRES_PACKED
#define UPRES_PACKED 0
#endif
#ifndef UPRES_PICK
#define UPRES_PICK 0  // point, nearest, farthest, checkerboard
#endif

#endif
