// The guided and depth-aware filters, on one channel, to 1080p.
#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include "frames.hpp"
#include "harness.hpp"

namespace bench {
namespace {

enum class Filter { joint_bilateral, multistep, noise_mode, side_window, depth_aware, noisy, bilinear };

struct Images {
    cv::Mat source;
    cv::Mat guide;
    cv::Mat depth;
    cv::Mat normals;
    cv::Mat low_depth;
    cv::Mat low_normals;
    cv::Mat destination;
    bool flipped = false;

    Images(cv::Size low, cv::Size high)
        : source(signal(low)),
          guide(without_alpha(colour(high))),
          depth(bench::depth(high)),
          normals(bench::normals(high)),
          low_depth(bench::depth(low)),
          low_normals(bench::normals(low)),
          destination(high, CV_32F) {}

    [[nodiscard]] upres::View view(const cv::Mat& image) const {
        return flipped ? view_of(image).flipped() : view_of(image);
    }
};

Case make_case(Filter filter, const Images& in) {
    const Call call = [filter, in](const upres::View& out, const upres::Execution& how) {
        const upres::View source = in.view(in.source);
        const upres::Guide guide{in.view(in.guide)};
        const upres::GBuffer high{in.view(in.depth), in.view(in.normals)};
        const upres::GBuffer low{in.view(in.low_depth), in.view(in.low_normals)};
        upres::MultistepOptions noisy;
        noisy.noise = 0.01F * upres::stored_one(source.scalar);
        switch (filter) {
            case Filter::joint_bilateral: return upres::joint_bilateral(source, guide, out, {}, how);
            case Filter::multistep: return upres::multistep(source, guide, out, {}, how);
            case Filter::noise_mode: return upres::multistep(source, guide, out, noisy, how);
            case Filter::side_window: return upres::side_window(source, guide, out, {}, how);
            case Filter::depth_aware: return upres::depth_aware(source, high, low, out, {}, how);
            case Filter::noisy: return upres::depth_aware_noisy(source, high, low, out, {}, how);
            default: return upres::bilinear(source, out, {}, how);
        }
    };
    return {call, in.destination, {}, in.flipped};
}

Case make_judged_case(Filter filter, cv::Size low) {
    Case made = make_case(filter, {low, size_1080p});
    made.truth = signal(size_1080p);
    return made;
}

/// The cases that must not be cliffs.
void add_variants(const std::string& name, Filter filter, int ratio) {
    const auto variant = [&](const char* label, cv::Size low, cv::Size high,
                             const std::function<void(Images&)>& change) {
        add(name + "/" + label, [=] {
            Images images(low, high);
            if (change) change(images);
            return make_case(filter, images);
        });
    };
    const auto stored_as = [](int signal_type, int guide_type) {
        return [=](Images& images) {
            for (cv::Mat* image : {&images.source, &images.destination}) *image = converted(*image, signal_type);
            for (cv::Mat* image : {&images.guide, &images.normals, &images.low_normals}) {
                *image = converted(*image, guide_type);
            }
        };
    };
    const cv::Size low = size_1080p / ratio;
    add_regions(name, [=] { return make_case(filter, {low, size_1080p}); });
    variant("rgb8", low, size_1080p, stored_as(CV_8U, CV_8U));
    variant("half", low, size_1080p, stored_as(CV_16F, CV_16F));
    variant("float", low, size_1080p, stored_as(CV_32F, CV_32F));
    variant("ratio-1.3", {1477, 831}, size_1080p, {});
    variant("ratio-3", size_1080p / 3, size_1080p, {});
    variant("odd", low, size_1080p - cv::Size(1, 1), {});
    variant("tenth", cv::Size(608, 340) / ratio, {608, 340}, {});
    variant("bottom-up", low, size_1080p, [](Images& images) { images.flipped = true; });
    variant("unaligned", low, size_1080p, [](Images& in) {
        for (cv::Mat* image : {&in.source, &in.guide, &in.depth, &in.normals, &in.destination})
            *image = unaligned(*image);
    });
    variant("black", low, size_1080p, [](Images& in) {
        in.guide = cv::Mat::zeros(in.guide.size(), in.guide.type());
        in.source = 0;
    });
    variant("denormal", low, size_1080p, [](Images& images) { images.source *= 1e-38; });
}

/// OpenCV's filters keep the size, so each follows a bilinear resize.
using Refine = std::function<void(const cv::Mat& guide, const cv::Mat& rough, cv::Mat& out)>;

void add_refiner(const std::string& name, cv::Size low, int guide_type, const Refine& refine) {
    const auto make = [=] {
        const cv::Mat guide = converted(without_alpha(colour(size_1080p)), guide_type);
        return [=, source = signal(low), rough = cv::Mat(size_1080p, CV_32F)](cv::Mat& out) {
            cv::resize(source, rough, size_1080p);
            refine(guide, rough, out);
        };
    };
    add_peer(name + "/" + std::to_string(low.height) + "p", make, [] { return signal(size_1080p); });
}

void add_downsampling() {
    add_headline("downsample_gbuffer/headline", [] {
        const Images in(size_540p, size_1080p);
        const Call call = [in](const upres::View& out, const upres::Execution& how) {
            return upres::downsample_gbuffer({view_of(in.depth), view_of(in.normals)}, out, view_of(in.low_normals), {},
                                             how);
        };
        return Case{call, in.low_depth};
    });
    add_peer("nearest/1080p", [] {
        return [in = Images(size_540p, size_1080p)](cv::Mat& out) {
            cv::resize(in.depth, out, size_540p, 0, 0, cv::INTER_NEAREST);
            cv::resize(in.normals, in.low_normals, size_540p, 0, 0, cv::INTER_NEAREST);
        };
    });
}

}  // namespace

void add_signal_benchmarks() {
    add_downsampling();
    const auto filter = [](const std::string& name, Filter which, int ratio) {
        add_headline(name + "/headline", [=] { return make_judged_case(which, size_1080p / ratio); });
        if (which != Filter::noise_mode) add_variants(name, which, ratio);
    };
    filter("joint_bilateral", Filter::joint_bilateral, 2);
    filter("multistep", Filter::multistep, 4);
    filter("multistep-noise", Filter::noise_mode, 4);
    filter("side_window", Filter::side_window, 2);
    filter("depth_aware", Filter::depth_aware, 2);
    filter("depth_aware_noisy", Filter::noisy, 2);

    for (const cv::Size low : {size_540p, size_540p / 2}) {
        add("bilinear/from-" + std::to_string(low.height) + "p",
            [=] { return make_judged_case(Filter::bilinear, low); });
        add_refiner("jointBilateralFilter", low, CV_32F, [](const cv::Mat& guide, const cv::Mat& rough, cv::Mat& out) {
            cv::ximgproc::jointBilateralFilter(guide, rough, out, 5, 0.05, 2);
        });
        add_refiner("guidedFilter", low, CV_8U, [=](const cv::Mat& guide, const cv::Mat& rough, cv::Mat& out) {
            cv::ximgproc::guidedFilter(guide, rough, out, size_1080p.width / low.width, 16);
        });
        add_refiner(
            "fastGlobalSmootherFilter", low, CV_8U, [=](const cv::Mat& guide, const cv::Mat& rough, cv::Mat& out) {
                cv::ximgproc::fastGlobalSmootherFilter(guide, rough, out, 2.0 * size_1080p.width / low.width, 4);
            });
    }
}

}  // namespace bench
