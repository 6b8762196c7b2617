// The constant block. Its bytes are right for both std140 and cbuffer packing, so upload it as it is. Each part is also
// what a shader body takes, and is described there: ShaderGrid is UpresGrid, and so on.
#pragma once

#include <cstdint>

namespace upres {

struct ShaderGrid {
    std::int32_t whole[2];
    std::uint32_t step[2];
    std::uint32_t start[2];
    std::uint32_t divisor[2];
    float residue[2];
    float reciprocal[2];
};

struct ShaderSignal {
    float scale[4];
    float invalid_from;
    float invalid_to;
    float invalid_above;
    float limit;
    float guide_scale[2];
    std::uint32_t hole_bits;
    float dither;
};

struct ShaderBilateralWeights {
    float sigma_space;
    float sigma_range;
    float range_floor;
    float sigma_value;
};

struct ShaderDepthEncoding {
    float near_plane;
    float near_over_far;
    float far_plane;
    float greatest;
};

struct ShaderDepthWeights {
    float sigma_depth;
    float normal_power;
    float radius;
    float classic_scale;
};

struct ShaderTemporal {
    float source_size[2];
    float size[2];
    float ratio[2];
    float jitter[2];
    float motion_scale[2];
    float exposure;
    float pixel_side;
};

struct ShaderSampling {
    float step[2];
    float start[2];
    float scale[2];
    float bias[2];
    float span[2];
    float first[2];
};

struct ShaderReprojection {
    float x[4];
    float y[4];
    float w[4];
};

struct ShaderViewport {
    std::int32_t x;
    std::int32_t y;  ///< The row of the texture that holds the image's top row.
    std::int32_t width;
    std::int32_t height;  ///< Negative if the rows run from the bottom up.
};

/// One block for all shaders, so that one pipeline layout serves them. What a pass does not read is zero. Hosts upload
/// its size, so it never grows: filters that need different things share the bytes of a union.
struct ShaderConstants {
    ShaderGrid grid;  ///< From a pixel to the source. In a pass that shrinks, from a texel to its own pixel.
    union {
        ShaderGrid footprints;  ///< In a pass that shrinks, from a texel to where its footprint starts.
        ShaderTemporal temporal;
    };
    union {
        ShaderSignal signal;
        ShaderSampling sampling;
        ShaderReprojection reprojection;
    };
    ShaderBilateralWeights bilateral_weights;
    ShaderDepthEncoding depth_encoding;
    ShaderDepthWeights depth_weights;
    union {
        std::int32_t noise_offset[2];  ///< The tile's texel under pixel (0, 0).
        float origin[2];  ///< For camera_motion, the place of texel (0, 0) from the image's centre, without jitter.
    };
    float sharpness;      ///< RCAS's 2^-stops, or neural's strength.
    std::int32_t copies;  ///< 1 where EASU or neural has nothing to enlarge.
    ShaderViewport destination;
    ShaderViewport source;
    union {
        ShaderViewport guide, motion;
    };
    union {
        ShaderViewport low_guide, reactive;
    };
    ShaderViewport depth;
    union {
        ShaderViewport low_depth, history;
    };
    union {
        ShaderViewport normals, state;
    };
    ShaderViewport low_normals;
    ShaderViewport low_start;
    ShaderViewport noise_tile;
};

static_assert(sizeof(ShaderConstants) == 368);

}  // namespace upres
