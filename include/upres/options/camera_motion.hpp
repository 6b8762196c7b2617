// The options of camera_motion and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "temporal.hpp"

namespace upres {

/// What a depth image holds, in terms of the projection's clip coordinates. Whether depth is reversed, and whether the
/// far plane is infinite, follows from the matrices.
enum class ClipDepth {
    minus_one_to_one,  ///< (z / w + 1) / 2: OpenGL's depth buffer, and GLM's projections unless told otherwise.
    zero_to_one,       ///< z / w: the depth buffer of Direct3D, Vulkan, Metal and WebGPU.
    linear,            ///< w, of either sign: distance along the view's axis. Only for a perspective projection.
};

struct CameraMotionOptions {
    Float2 jitter = {};  ///< That the depth was drawn with, as in TemporalOptions.
    ClipDepth clip_depth = ClipDepth::minus_one_to_one;
    bool y_up = true;  ///< Whether y = 1 in clip space is the view's first row, as for jittered().
};

namespace detail {

/// A matrix by rows.
struct Matrix {
    double at[4][4];
    bool finite;
};

/// From p = (x, y, d, 1) to the change in p's homogeneous x, y and w between this frame and the last. x and y are the
/// texel's indices plus `origin`, which makes them its place about the image's centre without jitter. d is the stored
/// depth held to 0..1, or one over a linear depth. A change is kept, and not the last place, so that a float holds slow
/// motion well.
struct Reprojection {
    float x[4];
    float y[4];
    float w[4];
    Float2 origin;
    bool linear;
};

struct CameraMotionPass {
    ConstView depth;
    View motion;
    Reprojection reprojection;
};

inline namespace UPRES_FLAGS {

template <class T, glm::qualifier Qualifier>
Matrix matrix_of(const glm::mat<4, 4, T, Qualifier>& columns) {
    Matrix matrix{{}, true};
    for (glm::length_t i = 0; i < 16; ++i) {
        matrix.at[i / 4][i % 4] = static_cast<double>(columns[i % 4][i / 4]);
        matrix.finite = matrix.finite && is_finite(static_cast<float>(columns[i % 4][i / 4]));
    }
    return matrix;
}

/// Makes `a` into a times the inverse of `b`, by Gauss-Jordan steps on the columns of both. False if there is none.
inline bool divide(Matrix& a, Matrix b) {
    for (int i = 0; i < 4; ++i) {
        int pivot = i;
        for (int c = i + 1; c < 4; ++c) pivot = std::fabs(b.at[i][c]) > std::fabs(b.at[i][pivot]) ? c : pivot;
        if (std::fabs(b.at[i][pivot]) < 1e-60) return false;
        const Matrix before = b;
        for (int r = 0; r < 8; ++r) {
            double* const row = r < 4 ? a.at[r] : b.at[r - 4];
            const double unit = row[pivot] / before.at[i][pivot];
            for (int c = 0; c < 4; ++c) row[c] -= unit * before.at[i][c];
            row[pivot] = row[i];
            row[i] = unit;
        }
    }
    return true;
}

/// A view-projection whose rows give x and y in texels about the centre, and d, each times the last.
inline Matrix in_texels(Matrix matrix, Size size, const CameraMotionOptions& options) {
    for (int c = 0; c < 4; ++c) {
        matrix.at[0][c] *= size.width / 2.0;
        matrix.at[1][c] *= size.height / (options.y_up ? -2.0 : 2.0);
        if (options.clip_depth == ClipDepth::minus_one_to_one)
            matrix.at[2][c] = (matrix.at[2][c] + matrix.at[3][c]) / 2;
        if (options.clip_depth == ClipDepth::linear) matrix.at[2][c] = c == 3 ? 1 : 0;
    }
    return matrix;
}

/// Checks the matrices too.
template <class Check>
Reprojection reprojection_of(Check& check, const Matrix& now, const Matrix& last, Size size,
                             const CameraMotionOptions& options) {
    check.option(now.finite, "view_projection holds NaN or infinity");
    check.option(last.finite, "last_view_projection holds NaN or infinity");
    if (!check.ok()) return {};
    const Matrix current = in_texels(now, size, options);
    Matrix change = in_texels(last, size, options);
    for (int i = 0; i < 16; ++i) change.at[i / 4][i % 4] -= current.at[i / 4][i % 4];
    const bool linear = options.clip_depth == ClipDepth::linear;
    check.option(divide(change, current), linear
                                              ? "view_projection has no inverse: linear depth needs a perspective one"
                                              : "view_projection has no inverse");
    const auto centre = [](int side, float jitter) { return static_cast<float>(1 - side) / 2 - jitter; };
    Reprojection found{
        {}, {}, {}, {centre(size.width, options.jitter.x), centre(size.height, options.jitter.y)}, linear};
    constexpr double limit = 1e18;  // keeps every sum of a kernel finite
    for (int c = 0; c < 4; ++c) {
        found.x[c] = static_cast<float>(clamped(change.at[0][c], -limit, limit));
        found.y[c] = static_cast<float>(clamped(change.at[1][c], -limit, limit));
        found.w[c] = static_cast<float>(clamped(change.at[3][c], -limit, limit));
    }
    return found;
}

/// The motion is the destination.
template <class Check, class Images>
void check_call(Check& check, const Images& images, const CameraMotionOptions& options) {
    check.image("motion", images.destination);
    check.input("depth", images.depth, images.destination, "motion");
    check.same_size("depth", images.depth.size(), "motion", images.destination.size());
    check.depth_channels("depth", images.depth.channels);
    check.demand(images.destination.channels == 2, StatusCode::mismatch,
                 "motion has %d channels: it must have 2, so narrow the view", images.destination.channels);
    check.demand(!is_integer(images.destination.scalar), StatusCode::mismatch, "%s",
                 "motion is of integers, which cannot hold texels: it must be of halves or floats");
    check_jitter(check, options.jitter);
    check.enumerator("clip_depth", options.clip_depth, ClipDepth::linear);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
