// The filters' fixed numbers, stated once for the reference, the SIMD kernels and the shaders. docs/filters.md has the
// formulas that they stand in.
#pragma once

namespace upres::constants {

inline constexpr double guide_limit = 1e6;
inline constexpr double least_spatial_weight = 1e-20;
inline constexpr double least_normal_float = 1.1754944e-38;

inline constexpr double hdr_limit = 65504.0;
inline constexpr double least_alpha = 1.0 / 262144.0;  // well over a float's rounding, and under half a 16-bit level
inline constexpr double easu_least_contrast = 1.0 / 1024.0;
inline constexpr double easu_least_gradient = 1.0 / 32768.0;
inline constexpr double easu_mobile_least_gradient = 1.0 / 64.0;
inline constexpr double easu_flat_lobe = 0.5;
inline constexpr double easu_lobe_slope = 0.29;
inline constexpr double rcas_least_divisor = 1.0 / 1024.0;
inline constexpr double rcas_strongest_weight = 3.0 / 16.0;
inline constexpr double rcas_hdr_least_scale = 1e-20;
inline constexpr double rcas_hdr_headroom = 1.4142135623730951;  // the square root of 2
inline constexpr double neural_least_contrast = 4e-3;
inline constexpr double neural_chroma_guard = 2.0 / 3.0;  // times a sum over three channels
inline constexpr double neural_uneven_alpha = 1.0 / 1024.0;

inline constexpr double temporal_greatest_motion = 32768.0;
inline constexpr double temporal_least_depth = 1e-12;
inline constexpr double temporal_greatest_depth = 1e12;
inline constexpr double temporal_gap_gain = 32.0;
inline constexpr double temporal_relative_floor = 1e-4;
inline constexpr double temporal_least_energy = 4e-6;
inline constexpr double temporal_slow_speed = 0.25;
inline constexpr double temporal_usual_rate = 0.4;
inline constexpr double temporal_bump_radius = 0.85;
inline constexpr double temporal_working_limit = 255.9374923687423;  // the square root of hdr_limit
inline constexpr double temporal_opaque_alpha = 0.99;  // an alpha of 1 does not come through resampling exactly
inline constexpr double camera_least_w = 1e-3;

inline constexpr double range_floor = 4.5399929762484854e-5;  // e^-10
inline constexpr double value_floor = 1e-5;
inline constexpr double estimate_sigma = 0.6;

inline constexpr double window_least_variance = 1e-7;
inline constexpr double window_sigma = 0.5;
inline constexpr double window_tie_margin = 1e-4;
inline constexpr double window_tie_share = 0.01;
inline constexpr double window_flat_mismatch = 1e-3;

inline constexpr double least_depth = 1e-30;
inline constexpr double greatest_depth = 1e30;
inline constexpr double greatest_gap = 1000.0;
inline constexpr double rescue_gap = 0.1;
inline constexpr double rescue_tie_margin = 1e-5;  // two squared distances this close are equal but for rounding
inline constexpr double plane_gap_factor = 3.0;
inline constexpr double plane_greatest_gap = 1.0;
inline constexpr double bilinear_floor = 1e-6;
inline constexpr double normal_floor = 0.2;
inline constexpr double least_normal_length_squared = 1e-30;
inline constexpr double classic_normal_floor = 1e-6;
inline constexpr double classic_greatest_difference = 1e12;
inline constexpr double classic_difference_floor = 1e-5;
inline constexpr double classic_flat_spread = 0.1;

// Noise 0..1 is squeezed to the middles of 256 steps, so that no tap falls exactly between two texels.
inline constexpr double noise_scale = 255.0 / 256.0;
inline constexpr double noise_bias = 1.0 / 512.0;
inline constexpr double tap_tie_margin = 1e-6;  // without a radius they can: such a tap goes to the later texel
inline constexpr int noise_step_x = 1259;
inline constexpr int noise_step_y = 1277;
inline constexpr int dither_shift = 29;  // dither reads the tile this far from the taps, to be independent of them
inline constexpr double packed_depth_steps = 16777215.0;

}  // namespace upres::constants
