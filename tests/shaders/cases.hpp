// The filters, options and formats that the shaders are held to the reference on.
#pragma once

#include <cli/invocation.hpp>
#include <string>
#include <upres/shaders/variant.hpp>
#include <vector>

namespace upres::test {

/// What a case has besides its options.
enum Trait : unsigned {
    low_given = 1U << 0U,  ///< The low guide, or the low depth and normals.
    with_normals = 1U << 1U,
    with_mips = 1U << 2U,
    with_low_start = 1U << 3U,
    with_own_noise = 1U << 4U,
    hostile = 1U << 5U,  ///< NaN, infinities and extremes in every float input.
    use_fp16 = 1U << 6U,
    use_quad = 1U << 7U,
    no_gather = 1U << 8U,
    no_sampler = 1U << 9U,
    finite_inputs = 1U << 10U,

    /// A float level of a guide that averages in 1e6 keeps the rest to 0.06, and the windows' weights follow that
    /// rounding. Such a case is held to what fp16 is.
    ill_conditioned = 1U << 11U,

    shrinking = 1U << 12U,       ///< The source is larger than the destination.
    negative_depth = 1U << 13U,  ///< As view-space z is in OpenGL.
    grazing = 1U << 14U,         ///< Depth is that of one floor, seen at a grazing angle.
    flat_guide = 1U << 15U,      ///< The guide has little contrast.
    even_alpha = 1U << 16U,      ///< The colour's alpha is the same everywhere.
};

struct Case {
    std::string name;
    cli::FilterOptions options;
    unsigned traits = 0;
    int channels = 4;
    Scalar scalar = Scalar::f32;  ///< Of the source and the destination.
    int guide_channels = 3;
    Scalar guide_scalar = Scalar::f32;  ///< Of the guide and the normals.

    [[nodiscard]] bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// A case whose plan holds the shader with its default options.
Case default_case(Shader shader);

/// Between them, every value of every compile-time option.
std::vector<Case> option_cases();

}  // namespace upres::test
