// How far a point that stands still has moved on the screen, because the camera has.
#ifndef UPRES_CAMERA_MOTION_INC
#define UPRES_CAMERA_MOTION_INC
#include "prelude.inc"

// From (place, depth, 1) to the change in that point's homogeneous x, y and w between this frame and the last. With a
// change, and not the last place, a float holds slow motion well.
struct UpresReprojection {
    UPRES_HIGHP upres_float4 x;
    UPRES_HIGHP upres_float4 y;
    UPRES_HIGHP upres_float4 w;
};

// The motion in texels. `place` is in texels from the image's centre, without jitter, and `stored` is the depth there.
upres_float2 upres_camera_motion(upres_float2 place, float stored, UpresReprojection reprojection) {
#if UPRES_CLIP_DEPTH == 2
    float depth = 1.0 / max(abs(stored), UPRES_TEMPORAL_LEAST_DEPTH);
#else
    float depth = upres_saturate(stored);
#endif
    upres_float4 now = upres_float4(place, depth, 1.0);
    upres_float3 change = upres_float3(dot(reprojection.x, now), dot(reprojection.y, now), dot(reprojection.w, now));
    float limit = UPRES_TEMPORAL_GREATEST_MOTION;
    upres_float2 motion = clamp((place * change.z - change.xy) / (1.0 + change.z), -limit, limit);
    if (1.0 + change.z < UPRES_CAMERA_LEAST_W) motion = upres_float2(limit, limit);  // it was behind the camera
#if UPRES_SANITISE
    if (upres_magnitude_bits(stored) > 0x7f800000u) motion = upres_float2(0.0, 0.0);
#endif
    return motion;
}

#endif
