#include "cases.hpp"

// This would clash with the strings, if the CPU headers pulled them in.
namespace upres::detail {
struct ShaderFile {};
}  // namespace upres::detail

namespace upres::test {
namespace {

/// The default options, changed by one statement about `o`.
#define UPRES_WITH(Options, ...) \
    [] {                         \
        Options o;               \
        __VA_ARGS__;             \
        return o;                \
    }()

constexpr Scalar u8 = Scalar::u8;
constexpr Scalar u16 = Scalar::u16;
constexpr Scalar f16 = Scalar::f16;
constexpr Scalar f32 = Scalar::f32;
constexpr Grid blocks{GridKind::blocks};
constexpr Grid points{GridKind::points};
constexpr Grid jittered{GridKind::stretch, 0, 0.3F, -0.45F};
constexpr DepthEncoding standard{DepthKind::standard, 0.5F, 200.0F};
constexpr DepthEncoding logarithmic{DepthKind::logarithmic, 0.1F, 500.0F};
constexpr DepthEncoding reversed{DepthKind::reversed, 0.1F};

std::vector<Case> colour_cases() {
    return {
        {"fsr, RGBA8", FsrOptions{}, 0, 4, u8},
        {"fsr, grey + alpha, denoise", UPRES_WITH(FsrOptions, o.denoise = true, o.stops = 0), 0, 2},
        {"fsr, premultiplied, jitter", UPRES_WITH(FsrOptions, o.alpha = Alpha::premultiplied, o.grid = jittered)},
        {"fsr, HDR", UPRES_WITH(FsrOptions, o.hdr = true)},
        {"fsr, mobile in fp16", UPRES_WITH(FsrOptions, o.mobile = true, o.denoise = true), use_fp16, 3, u8},
        {"fsr, mobile in fp16 with alpha", UPRES_WITH(FsrOptions, o.mobile = true), use_fp16, 4, f16},
        {"fsr, mobile HDR stays in fp32",
         UPRES_WITH(FsrOptions, o.mobile = true, o.hdr = true, o.alpha = Alpha::premultiplied), use_fp16},
        {"easu, hostile", EasuOptions{}, hostile},
        {"easu, grey, points", UPRES_WITH(EasuOptions, o.grid = points), 0, 1, u16},
        {"easu, mobile, independent", UPRES_WITH(EasuOptions, o.mobile = true, o.alpha = Alpha::independent)},
        {"easu, mobile, no sampler", UPRES_WITH(EasuOptions, o.mobile = true), no_sampler, 3, u8},
        {"easu, mobile HDR", UPRES_WITH(EasuOptions, o.mobile = true, o.hdr = true)},
        {"rcas, HDR, denoise", UPRES_WITH(RcasOptions, o.hdr = true, o.denoise = true, o.stops = 0), 0, 3},
        {"rcas, RGB8", RcasOptions{}, 0, 3, u8},
        {"neural, RGBA8", NeuralOptions{}, 0, 4, u8},
        {"neural, HDR, jitter", UPRES_WITH(NeuralOptions, o.hdr = true, o.grid = jittered)},
        {"neural, premultiplied, points", UPRES_WITH(NeuralOptions, o.alpha = Alpha::premultiplied, o.grid = points)},
        {"neural, independent, hostile", UPRES_WITH(NeuralOptions, o.alpha = Alpha::independent, o.strength = 2),
         hostile},
        {"neural, grey, blocks", UPRES_WITH(NeuralOptions, o.grid = blocks, o.strength = 0.5F), 0, 1, u16},
        {"neural, shrinking HDR", UPRES_WITH(NeuralOptions, o.hdr = true, o.grid = jittered), shrinking},
        {"neural, shrinking, even alpha", NeuralOptions{}, shrinking | even_alpha},
        {"fsr, shrinking grey + alpha", FsrOptions{}, shrinking, 2, u8},
        {"rcas, independent, hostile", UPRES_WITH(RcasOptions, o.alpha = Alpha::independent), hostile},
    };
}

std::vector<Case> guided_cases() {
    using Joint = JointBilateralOptions;
    using Multistep = MultistepOptions;
    using Side = SideWindowOptions;
    return {
        {"bilinear, one channel, invalid", UPRES_WITH(BilinearOptions, o.holes.invalid = 0, o.grid = blocks), 0, 1,
         u16},
        {"bilinear, motion, hostile", UPRES_WITH(BilinearOptions, o.motion = true, o.holes.invalid_above = 1e9F),
         hostile, 2},
        {"bilinear, no gather", UPRES_WITH(BilinearOptions, o.holes.invalid_above = 200), no_gather, 1, u8},
        {"joint, radius 1, RGB8 guide", UPRES_WITH(Joint, o.radius = 1, o.grid = jittered), low_given, 2, f16, 3, u8},
        {"joint, radius 8, points", UPRES_WITH(Joint, o.radius = 8, o.sigma_space = 3, o.grid = points), 0, 1, f32, 1},
        {"joint, hostile", Joint{}, hostile, 3, f32, 4},
        {"joint, classic, holes", UPRES_WITH(Joint, o.classic = true, o.holes.invalid = 0), low_given, 1, f32, 2},
        {"joint, classic, sampler", UPRES_WITH(Joint, o.classic = true, o.sigma_range = 0.1F), finite_inputs, 2},
        {"multistep, self-guided motion", UPRES_WITH(Multistep, o.self_guided = o.motion = true, o.sigma_range = 1), 0,
         2, f32, 2},
        {"multistep, noise, invalid", UPRES_WITH(Multistep, o.noise = 6, o.holes.invalid = 0), 0, 1, u8, 3, u8},
        {"multistep, noise, self-guided", UPRES_WITH(Multistep, o.noise = 0.05F, o.self_guided = true), 0, 1, f32, 1},
        {"multistep, mips", Multistep{}, with_mips, 1},
        {"multistep, classic, blocks", UPRES_WITH(Multistep, o.classic = true, o.sigma_range = 0.05F, o.grid = blocks),
         no_sampler, 1, u16},
        {"multistep, points, low guide", UPRES_WITH(Multistep, o.grid = points), low_given, 1},
        {"bilinear, shrinking motion", UPRES_WITH(BilinearOptions, o.motion = true, o.holes.invalid = 0), shrinking, 2},
        {"joint, shrinking, low guide", UPRES_WITH(Joint, o.grid = jittered), shrinking | low_given, 1, u8},
        {"multistep, shrinking, noise", UPRES_WITH(Multistep, o.noise = 6, o.holes.invalid = 0), shrinking, 1, u8},
        {"side, shrinking motion", UPRES_WITH(Side, o.self_guided = o.motion = true), shrinking, 2, f32, 2},
        {"side, flat guide, holes", UPRES_WITH(Side, o.holes.invalid = 0), flat_guide, 2},
        {"side, adaptive, classic", UPRES_WITH(Side, o.classic = true), flat_guide, 1},
        {"side, hostile source", Side{}, hostile, 1, f32, 1, u8},
        {"side, hostile guide", Side{}, hostile | ill_conditioned, 1, f32, 1},
        {"side, box, self-guided", UPRES_WITH(Side, o.kernel = WindowKernel::box, o.self_guided = true), finite_inputs,
         2, f32, 2},
        {"side, gaussian, classic", UPRES_WITH(Side, o.kernel = WindowKernel::gaussian, o.classic = true),
         finite_inputs, 1, f32, 1},
        {"side, median, holes", UPRES_WITH(Side, o.kernel = WindowKernel::median, o.holes.invalid = 0), 0, 1, f32, 2},
    };
}

std::vector<Case> depth_cases() {
    using Aware = DepthAwareOptions;
    using Noisy = DepthAwareNoisyOptions;
    using Down = DownsampleGBufferOptions;
    return {
        {"aware, depth alone, reversed", UPRES_WITH(Aware, o.depth_encoding = reversed), 0, 1},
        {"aware, RGB8 normals, standard", UPRES_WITH(Aware, o.depth_encoding = standard, o.grid = blocks), with_normals,
         1, u8, 3, u8},
        {"aware, octahedral, classic",
         UPRES_WITH(Aware, o.normal_encoding = NormalEncoding::octahedral, o.classic = true),
         with_normals | low_given | no_gather, 3, f32, 2},
        {"aware, hostile motion", UPRES_WITH(Aware, o.motion = true, o.normal_power = 5), with_normals | hostile, 2},
        {"aware, quad, points, holes", UPRES_WITH(Aware, o.grid = points, o.holes.invalid = 0), use_quad | low_given,
         1},
        {"aware, grazing floor", Aware{}, grazing | low_given, 1},
        {"aware, negative z", Aware{}, negative_depth | grazing | use_quad, 1},
        {"aware, logarithmic, hostile", UPRES_WITH(Aware, o.depth_encoding = logarithmic), hostile, 1},
        {"noisy, logarithmic", UPRES_WITH(Noisy, o.depth_encoding = logarithmic), 0, 1},
        {"down, nearest, negative z", UPRES_WITH(Down, o.pick = DepthPick::nearest), negative_depth},
        {"noisy, fog range, hostile", UPRES_WITH(Noisy, o.frame = 7), with_low_start | hostile, 2},
        {"noisy, classic, own noise", UPRES_WITH(Noisy, o.classic = true, o.radius = 1.5F, o.depth_encoding = standard),
         with_own_noise | low_given, 3},
        {"noisy, classic fog range", UPRES_WITH(Noisy, o.classic = true, o.holes.invalid = 0), with_low_start, 1},
        {"noisy, packed, tint, dither",
         UPRES_WITH(Noisy, o.packed = o.dither = true, o.tint = Tint{1, 0.7F, 0.4F}, o.depth_encoding.far_plane = 100),
         0, 4, u8},
        {"down, nearest, reversed", UPRES_WITH(Down, o.pick = DepthPick::nearest, o.depth_encoding = reversed),
         hostile},
        {"down, farthest", UPRES_WITH(Down, o.pick = DepthPick::farthest, o.grid = blocks), with_normals, 1, f32, 4,
         u8},
        {"down, checkerboard", UPRES_WITH(Down, o.pick = DepthPick::checkerboard, o.grid = jittered), with_normals},
    };
}

}  // namespace

Case default_case(Shader shader) {
    const EasuOptions mobile = UPRES_WITH(EasuOptions, o.mobile = true);
    switch (shader) {
        case Shader::easu: return {"easu", EasuOptions{}, 0, 3};
        case Shader::easu_mobile: return {"easu_mobile", mobile, 0, 3};
        case Shader::easu_mobile_fp16: return {"easu_mobile_fp16", mobile, use_fp16, 3};
        case Shader::rcas: return {"rcas", RcasOptions{}, 0, 3};
        case Shader::rcas_fp16: return {"rcas_fp16", RcasOptions{}, use_fp16, 3};
        case Shader::joint_bilateral: return {"joint_bilateral", JointBilateralOptions{}, low_given};
        case Shader::multistep: return {"multistep", MultistepOptions{}};
        case Shader::multistep_guide: return {"multistep_guide", JointBilateralOptions{}};
        case Shader::multistep_clean: return {"multistep_clean", UPRES_WITH(MultistepOptions, o.noise = 0.03F)};
        case Shader::side_window: return {"side_window", SideWindowOptions{}};
        case Shader::depth_aware: return {"depth_aware", DepthAwareOptions{}, low_given | with_normals};
        case Shader::depth_aware_quad:
            return {"depth_aware_quad", DepthAwareOptions{}, low_given | with_normals | use_quad};
        case Shader::depth_aware_noisy: return {"depth_aware_noisy", DepthAwareNoisyOptions{}, low_given};
        case Shader::downsample_gbuffer: return {"downsample_gbuffer", DownsampleGBufferOptions{}, with_normals};
        case Shader::neural_features: return {"neural_features", NeuralOptions{}, 0, 3};
        case Shader::neural_detail: return {"neural_detail", NeuralOptions{}, 0, 3};
        case Shader::neural: return {"neural", NeuralOptions{}, 0, 3};
        case Shader::area_mean: return {"area_mean", BilinearOptions{}, shrinking};
        default: return {"bilinear", BilinearOptions{}};
    }
}

std::vector<Case> option_cases() {
    std::vector<Case> all = colour_cases();
    for (const std::vector<Case>& more : {guided_cases(), depth_cases()})
        all.insert(all.end(), more.begin(), more.end());
    return all;
}

}  // namespace upres::test
