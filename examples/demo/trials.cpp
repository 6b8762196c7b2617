#include "trials.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <glm/glm.hpp>
#include <stdexcept>
#include <upres/upres.hpp>

#include "scene/draw.hpp"

namespace demo {
namespace {

// How each signal is shown.

Picture as_grey(const Image<float>& image) {
    return to_picture(scene::draw(image.size, [&](glm::ivec2 at) { return glm::vec3(image[at]); }));
}

Picture as_sunlight(const Image<float>& fog) {
    return to_picture(scene::draw(fog.size, [&](glm::ivec2 at) { return sqrt(fog[at] * glm::vec3(2, 1.5F, 0.85F)); }));
}

/// Hue is direction, and saturation is speed.
Picture as_hues(const Image<glm::vec2>& motion) {
    const float full_speed = static_cast<float>(motion.size.width) / 110;
    return to_picture(scene::draw(motion.size, [&](glm::ivec2 at) {
        const float direction = std::atan2(motion[at].y, motion[at].x);
        const glm::vec3 hue = 0.5F + 0.5F * cos(direction + glm::vec3(0, 2.094F, 4.189F));
        return mix(glm::vec3(1), hue, std::min(length(motion[at]) / full_speed, 1.0F));
    }));
}

// How far a result is from the truth.

template <class Pixel, class Distance>
double mean_over(const Image<Pixel>& result, const Image<Pixel>& truth, const Distance& distance) {
    double sum = 0;
    for (std::size_t i = 0; i < truth.pixels.size(); ++i) sum += distance(result.pixels[i], truth.pixels[i]);
    return sum / static_cast<double>(truth.pixels.size());
}

const char* const rms_levels = "RMS error in 8-bit levels";

using demo::error_of;

double error_of(const Image<float>& result, const Image<float>& truth) {
    return 255 * std::sqrt(mean_over(result, truth, [](double a, double b) { return (a - b) * (a - b); }));
}

double error_of(const Image<glm::vec2>& result, const Image<glm::vec2>& truth) {
    return mean_over(result, truth, [](glm::dvec2 a, glm::dvec2 b) { return distance(a, b); });
}

/// Keeps the time of the fastest call.
struct Stopwatch {
    double milliseconds = HUGE_VAL;

    void time(const std::function<upres::Status()>& call) {
        const auto start = std::chrono::steady_clock::now();
        require(call());
        const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
        milliseconds = std::min(milliseconds, taken.count());
    }
};

using Filter = std::function<upres::Status(const upres::View& destination)>;

/// A callable (name, filter) that runs the filter and adds its result to the trial.
template <class Pixel, class Show>
auto runner(Trial& trial, const Image<Pixel>& truth, Show show) {
    return [&trial, &truth, show](const char* name, const Filter& filter) {
        Image<Pixel> result(truth.size);
        Stopwatch watch;
        for (int i = 0; i < 3; ++i) watch.time([&] { return filter(result.view()); });
        trial.results.push_back({name, error_of(result, truth), watch.milliseconds, show(result)});
    };
}

/// At 2x the point sample is pixel 2i + 1, a quarter of a texel past texel i's centre. A grid that ignores this shifts
/// an effect by half a pixel, and leaves faint steps on the floor.
constexpr upres::Grid point_sampled{upres::GridKind::stretch, 0, -0.25F, -0.25F};

template <class Options>
Options for_motion() {
    Options options;
    options.motion = true;
    return options;
}

/// The filters that need only one frame.
Trial one_frame_trial(const std::string& title, const Picture& source, const Picture& truth) {
    Trial trial{title, rms_levels, truth, {{0.6F, 0.66F}, {0.25F, 0.86F}, {0.75F, 0.27F}}};
    const auto run = runner(trial, truth, [](const Picture& picture) { return picture; });
    const upres::ConstView low = source.view();

    run("bilinear", [&](auto out) { return upres::bilinear(low, out); });
    run("fsr", [&](auto out) { return upres::fsr(low, out); });
    run("neural", [&](auto out) { return upres::neural(low, out); });
    return trial;
}

}  // namespace

double error_of(const Picture& result, const Picture& truth) {
    return std::sqrt(mean_over(result, truth, [](glm::dvec3 a, glm::dvec3 b) { return dot(a - b, a - b) / 3; }));
}

Trial colour_trial(const Inputs& in) { return one_frame_trial("Colour, 2x", in.low_colour, in.colour); }

Trial aliased_trial(const Inputs& in) {
    Trial trial = one_frame_trial("Aliased frames in motion, 2x", in.aliased, in.colour);
    trial.results.push_back(temporal_result(in.film, in.colour));
    return trial;
}

Result temporal_result(const std::vector<JitteredFrame>& film, const Picture& truth) {
    Picture screen(truth.size);
    upres::History history;
    Stopwatch watch;
    for (const JitteredFrame& frame : film) {
        const upres::Frame views{frame.colour.view(), frame.depth.view(), frame.motion.view()};
        watch.time([&] { return upres::temporal(views, history, screen.view(), {frame.jitter}); });
    }
    return {"temporal", error_of(screen, truth), watch.milliseconds, screen};
}

Trial motion_trial(const Inputs& in) {
    Trial trial{"Motion, 4x",
                "mean end-point error in pixels",
                as_hues(in.motion),
                {{0.6F, 0.66F}, {0.16F, 0.45F}, {0.48F, 0.17F}}};
    const auto run = runner(trial, in.motion, as_hues);
    const upres::ConstView low = in.low_motion.view();
    const upres::Guide guide{in.colour.view()};

    run("bilinear", [&](auto out) { return upres::bilinear(low, out, for_motion<upres::BilinearOptions>()); });
    run("joint_bilateral",
        [&](auto out) { return upres::joint_bilateral(low, guide, out, for_motion<upres::JointBilateralOptions>()); });
    run("multistep",
        [&](auto out) { return upres::multistep(low, guide, out, for_motion<upres::MultistepOptions>()); });
    run("side_window",
        [&](auto out) { return upres::side_window(low, guide, out, for_motion<upres::SideWindowOptions>()); });
    return trial;
}

Trial disparity_trial(const Inputs& in) {
    Trial trial{
        "Noisy disparity, 4x", rms_levels, as_grey(in.disparity), {{0.6F, 0.66F}, {0.16F, 0.45F}, {0.76F, 0.3F}}};
    const auto run = runner(trial, in.disparity, as_grey);
    const upres::ConstView low = in.low_disparity.view();
    const upres::Guide guide{in.colour.view()};
    upres::MultistepOptions noisy;
    noisy.noise = sensor_noise;

    run("bilinear", [&](auto out) { return upres::bilinear(low, out); });
    run("multistep", [&](auto out) { return upres::multistep(low, guide, out); });
    run("multistep, noise", [&](auto out) { return upres::multistep(low, guide, out, noisy); });
    return trial;
}

Trial ao_trial(const Inputs& in) {
    Trial trial{"Ambient occlusion, 2x", rms_levels, as_grey(in.ao), {{0.61F, 0.65F}, {0.19F, 0.72F}, {0.66F, 0.92F}}};
    const auto run = runner(trial, in.ao, as_grey);
    const upres::ConstView low_ao = in.low_ao.view();
    const upres::GBuffer high{in.geometry.depth.view(), in.geometry.normals.view()};
    const upres::GBuffer low{in.low_geometry.depth.view(), in.low_geometry.normals.view()};

    run("bilinear", [&](auto out) { return upres::bilinear(low_ao, out, {point_sampled}); });
    run("depth_aware",
        [&](auto out) { return upres::depth_aware(low_ao, {high.depth}, {low.depth}, out, {point_sampled}); });
    run("depth_aware, normals", [&](auto out) { return upres::depth_aware(low_ao, high, low, out, {point_sampled}); });
    return trial;
}

Trial fog_trial(const Inputs& in) {
    Trial trial{"Fog, 2x, after " + std::to_string(in.low_fog.size()) + " frames of temporal",
                rms_levels,
                as_sunlight(in.fog),
                {{0.28F, 0.46F}, {0.5F, 0.63F}, {0.48F, 0.19F}}};
    const upres::GBuffer high{in.geometry.depth.view()};
    const upres::GBuffer low{in.low_geometry.depth.view()};
    upres::DepthAwareNoisyOptions noisy{point_sampled};

    const auto run = [&](const char* name, const auto& filter) {
        Image<float> frame(in.fog.size);
        Image<float> resolved(in.fog.size);
        upres::History history;
        Stopwatch watch;
        for (noisy.frame = 0; noisy.frame < in.low_fog.size(); ++noisy.frame) {
            watch.time([&] { return filter(in.low_fog[noisy.frame].view(), frame.view()); });
            require(upres::temporal({frame.view(), high.depth}, history, resolved.view()));
        }
        trial.results.push_back({name, error_of(resolved, in.fog), watch.milliseconds, as_sunlight(resolved)});
    };
    run("bilinear", [&](auto fog, auto out) { return upres::bilinear(fog, out, {point_sampled}); });
    run("depth_aware", [&](auto fog, auto out) { return upres::depth_aware(fog, high, low, out, {point_sampled}); });
    run("depth_aware_noisy", [&](auto fog, auto out) { return upres::depth_aware_noisy(fog, high, low, out, noisy); });
    return trial;
}

const Result& Trial::result_of(const std::string& filter) const {
    for (const Result& result : results) {
        if (result.filter == filter) return result;
    }
    throw std::out_of_range(title + " has no filter called " + filter);
}

std::string table_of(const std::vector<Trial>& trials) {
    char line[128];
    std::snprintf(line, sizeof line, "  %-22s %8s %11s %9s %11s\n", "", "error", "/ bilinear", "ms", "/ bilinear");
    std::string table = line;
    for (const Trial& trial : trials) {
        table += trial.title + ": " + trial.measure + "\n";
        const Result& bilinear = trial.results.front();
        for (const Result& result : trial.results) {
            std::snprintf(line, sizeof line, "  %-22s %8.3f %11.2f %9.2f %11.1f\n", result.filter.c_str(), result.error,
                          result.error / bilinear.error, result.milliseconds,
                          result.milliseconds / bilinear.milliseconds);
            table += line;
        }
    }
    return table;
}

}  // namespace demo
