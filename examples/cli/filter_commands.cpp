// The flags of each filter. They write straight into its options, whose ranges the library checks.
#include "filter_commands.hpp"

#include <memory>

#include "flags.hpp"
#include "gpu_commands.hpp"
#include "job.hpp"

namespace upres::cli {
namespace {

void add_grid_kind(Command& command, const std::string& help, std::function<void(GridKind)> take) {
    command.choice("--grid", {"stretch", "blocks", "points"}, help,
                   [take = std::move(take)](std::size_t index) { take(static_cast<GridKind>(index)); });
}

void add_grid(Command& command, Grid& grid) {
    add_grid_kind(command, "How texels line up with pixels (default stretch)",
                  [&grid](GridKind kind) { grid.kind = kind; });
    command.number<int>("--grid-ratio", "K", "Pixels a texel, for blocks and points (default: from the sizes)",
                        grid.ratio);
    command.option("--jitter", "X,Y", "Camera jitter in source texels, -1 to 1", [&grid](const std::string& text) {
        const std::vector<double> jitter = parse_numbers("--jitter", text, 2, ",", "X,Y");
        grid.jitter_x = static_cast<float>(jitter[0]);
        grid.jitter_y = static_cast<float>(jitter[1]);
    });
}

void add_scale_and_size(Command& command, Job& job) {
    add_factor(command, "--scale", "S", "Enlarge by S, or shrink if it is under 1 (default 2)", nullptr, job.scale);
    add_size(command, job);
}

/// For the filters that take pictures and video alike.
void add_picture_flags(Command& command, Job& job) {
    command.flag("--wrap", "The picture tiles: each edge goes on at the opposite one", job.wrap);
    command.choice(
        "--siting", {"left", "centre"}, "Of chroma in 4:2:0 video that does not say (default left; centre at 8 bits)",
        [&job](std::size_t index) { job.siting = index == 0 ? files::Siting::cosited : files::Siting::centred; });
}

template <class Options>
void add_colour(Command& command, Job& job, Options& options) {
    add_hdr_and_alpha(command, job, options.hdr);
    add_picture_flags(command, job);
}

template <class Options>
void add_easu(Command& command, Job& job, Options& options) {
    add_scale_and_size(command, job);
    command.flag("--mobile", "The cheaper, slightly softer EASU", options.mobile);
    add_grid(command, options.grid);
}

template <class Options>
void add_rcas(Command& command, Options& options) {
    command.number<float>("--stops", "S", "0 is sharpest, and each stop halves the sharpening (default 1)",
                          options.stops);
    command.flag("--denoise", "Sharpen lone pixels half as much", options.denoise);
}

template <class Options>
void add_signal(Command& command, Options& options) {
    command.flag("--motion", "Channels 0 and 1 are vectors in pixels, and grow with the image", options.motion);
    command.number<float>("--invalid", "VALUE", "Marks a hole, in the file's units: levels for a PNG",
                          options.holes.invalid);
    command.number<float>("--invalid-above", "VALUE", "Larger magnitudes mark a hole (default 1e9 in a .flo)",
                          options.holes.invalid_above);
    add_grid(command, options.grid);
}

template <class Options>
void add_guide(Command& command, Job& job, Options& options) {
    command.text("--guide", "FILE", "The image whose edges to follow; sets the output's size", job.guide).required =
        true;
    command.text("--low-guide", "FILE", "The guide at the input's size (default: derived)", job.low_guide);
    command.flag("--self-guided", "The guide is a rough estimate of the output itself", options.self_guided);
    command.flag("--classic", "Nine bilinear samples: cheap on a GPU, and less exact", options.classic);
}

template <class Options>
void add_bilateral(Command& command, Options& options, const std::vector<std::string>& defaults) {
    command.number<int>("--radius", "R", "In texels, 1 to 8 (default " + defaults[0] + ")", options.radius);
    command.number<float>("--sigma-space", "S", "In texels (default " + defaults[1] + ")", options.sigma_space);
    command.number<float>("--sigma-range", "S", "In the guide's units, 0..1 for a PNG (default " + defaults[2] + ")",
                          options.sigma_range);
}

template <class Options>
void add_depth(Command& command, Job& job, Options& options, const std::string& default_sigma) {
    command.text("--depth", "FILE", "Full-size depth; sets the output's size", job.depth).required = true;
    command.text("--low-depth", "FILE", "The depth that the input was computed from (default: derived)", job.low_depth);
    command.number<float>("--sigma-depth", "S", "The relative gap that halves a weight (default " + default_sigma + ")",
                          options.sigma_depth);
    add_depth_encoding(command, options.depth_encoding);
    command.flag("--classic", "The weights that most shaders use", options.classic);
}

void add_flags(Command& command, Job& job, NeuralOptions& options) {
    add_scale_and_size(command, job);
    command.number<float>("--strength", "S", "How much detail to add, 0 to 2; 0 is bilinear (default 1)",
                          options.strength);
    command.flag("--per-channel", "Filter each channel as grey: for coloured text and art", job.per_channel);
    command.flag("--steps", "2x at a time, and then the rest: for line art at 3x and more", job.steps);
    add_grid(command, options.grid);
    add_colour(command, job, options);
}

void add_flags(Command& command, Job& job, FsrOptions& options) {
    add_easu(command, job, options);
    add_rcas(command, options);
    add_colour(command, job, options);
}

void add_flags(Command& command, Job& job, EasuOptions& options) {
    add_easu(command, job, options);
    add_colour(command, job, options);
}

void add_flags(Command& command, Job& job, RcasOptions& options) {
    add_rcas(command, options);
    add_colour(command, job, options);
    add_grid_kind(command, "No effect, as the size does not change", [](GridKind) {});
}

void add_flags(Command& command, Job& job, BilinearOptions& options) {
    add_scale_and_size(command, job);
    add_signal(command, options);
    command.choice("--alpha", {"independent"}, "Convert no alpha between an EXR and a PNG",
                   [&job](std::size_t) { job.alpha = Alpha::independent; });
    add_picture_flags(command, job);
}

void add_flags(Command& command, Job& job, JointBilateralOptions& options) {
    add_guide(command, job, options);
    add_bilateral(command, options, {"2", "0.5", "0.05"});
    add_signal(command, options);
}

void add_flags(Command& command, Job& job, MultistepOptions& options) {
    add_guide(command, job, options);
    add_bilateral(command, options, {"2; 3 with --noise", "0.5; 3 with --noise", "0.03; 0.035 with --noise"});
    command.number<float>("--noise", "SIGMA", "The input's noise, in the file's units: levels for a PNG",
                          options.noise);
    add_signal(command, options);
}

void add_flags(Command& command, Job& job, SideWindowOptions& options) {
    add_guide(command, job, options);
    command.enumeration<WindowKernel>("--kernel", {"adaptive", "box", "gaussian", "median"},
                                      "How a window averages (default adaptive)", options.kernel);
    add_signal(command, options);
}

void add_flags(Command& command, Job& job, DepthAwareOptions& options) {
    add_depth(command, job, options, "0.01");
    command.text("--normals", "FILE", "Full-size normals", job.normals);
    command.text("--low-normals", "FILE", "Normals at the input's size (default: derived)", job.low_normals);
    command.enumeration<NormalEncoding>("--normal-encoding", {"signed", "biased", "octahedral"},
                                        "Default: biased for a PNG, signed for floats", options.normal_encoding);
    command.number<int>("--normal-power", "P", "The exponent of the normals' cosine, 1 to 256 (default 32)",
                        options.normal_power);
    add_signal(command, options);
}

void add_flags(Command& command, Job& job, DepthAwareNoisyOptions& options) {
    add_depth(command, job, options, "0.05");
    command.number<std::uint32_t>("--frame", "N", "Moves the noise (default 0)", options.frame);
    command.number<float>("--radius", "R", "How far the taps reach, in texels, 0 to 16 (default 3.1)", options.radius);
    command.text("--low-start", "FILE", "The depth at which each texel's fog starts", job.low_start);
    command.option("--tint", "R,G,B", "Makes RGB of a grey input", [&options](const std::string& text) {
        const std::vector<double> rgb = parse_numbers("--tint", text, 3, ",", "R,G,B, such as 1,0.9,0.7");
        options.tint = Tint{static_cast<float>(rgb[0]), static_cast<float>(rgb[1]), static_cast<float>(rgb[2])};
    });
    command.flag("--dither", "Add blue noise of one level before rounding", options.dither);
    command.flag("--packed", "The input is RGBA8 holding fog and its depth; needs --far", options.packed);
    command.text("--noise-tile", "FILE", "Your own blue noise, of 2 or more channels", job.noise_tile);
    add_signal(command, options);
}

void add_flags(Command& command, Job& job, DownsampleGBufferOptions& options) {
    add_factor(command, "--ratio", "R", "Shrink by R, rounding sizes up (default 2)", "or the output would be larger",
               job.ratio);
    add_size(command, job);
    command.enumeration<DepthPick>("--pick", {"point", "nearest", "farthest", "checkerboard"},
                                   "Which pixel a texel copies (default point)", options.pick);
    command.text("--normals", "FILE", "Full-size normals to shrink with the depth", job.normals);
    command.text("--low-normals", "FILE", "Where to write them", job.normals_output);
    add_depth_encoding(command, options.depth_encoding);
    add_grid(command, options.grid);
}

template <class Options>
Command filter_command(const std::string& name, const std::string& summary, const std::vector<std::string>& examples) {
    const auto job = std::make_shared<Job>();
    Command command{name, summary, {}, [job] { return run_job(*job); }};
    for (const std::string& example : examples)
        command.examples.push_back(("upres " + name).append(" ").append(example));
    add_paths(command, *job, "INPUT OUTPUT, where - is a pipe; or INPUT... FOLDER, where an input may be a folder");
    add_flags(command, *job, job->options.emplace<Options>());
    add_common_flags(command, *job);
    add_gpu_flag(command, job->runner);
    return command;
}

}  // namespace

std::vector<Command> filter_commands() {
    return {
        filter_command<NeuralOptions>("neural", "Enlarge colour, with detail from a tiny network",
                                      {"in.png out.png", "in.exr out.exr --size 3840x2160 --hdr",
                                       "in.y4m out.y4m --strength 0.7", "scans/ large/ --size 3000x --format jpg"}),
        filter_command<FsrOptions>(
            "fsr", "Enlarge colour along its edges, then sharpen it",
            {"in.png out.png", "in.png out.png --size 3840x2160 --stops 0.5", "frames/*.png enlarged/ --scale 1.5"}),
        filter_command<EasuOptions>("easu", "Enlarge colour along its edges", {"in.png out.png --scale 1.5"}),
        filter_command<RcasOptions>("rcas", "Sharpen colour", {"in.png out.png --stops 0"}),
        filter_command<BilinearOptions>("bilinear", "Enlarge anything smoothly",
                                        {"low.flo out.flo --scale 4 --motion"}),
        filter_command<JointBilateralOptions>(
            "joint-bilateral", "Enlarge motion or depth, with the edges of a guide",
            {"low.flo out.flo --guide colour.png --motion", "depth/ large/ --guide \"photos/{}.jpg\""}),
        filter_command<MultistepOptions>("multistep", "The same in steps: for large ratios, or noisy depth",
                                         {"sensor.png out.png --guide colour.png --invalid 0 --noise 6"}),
        filter_command<SideWindowOptions>("side-window", "The same with nothing to tune",
                                          {"low.flo out.flo --guide rough.flo --self-guided --motion"}),
        filter_command<DepthAwareOptions>(
            "depth-aware", "Enlarge ambient occlusion, reflections or shadows without halos",
            {"low_ao.png ao.png --depth z.pfm --low-depth low_z.pfm --normals n.png --low-normals low_n.png"}),
        filter_command<DepthAwareNoisyOptions>("depth-aware-noisy", "Enlarge fog, ahead of temporal anti-aliasing",
                                               {"low_fog.pfm fog.png --depth depth.pfm --frame 7 --bits 8 --dither"}),
        filter_command<DownsampleGBufferOptions>(
            "downsample-gbuffer", "Shrink depth and normals, for the two depth-aware filters",
            {"depth.pfm low_depth.pfm --pick checkerboard --normals normals.png --low-normals low_normals.png"}),
    };
}

}  // namespace upres::cli
