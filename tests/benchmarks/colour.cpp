// The colour filters and bilinear, to 4K.
#include <cstring>
#include <opencv2/imgproc.hpp>

#include "frames.hpp"
#include "harness.hpp"

namespace bench {
namespace {

enum class Filter { fsr, mobile_fsr, easu, rcas, bilinear };

struct Input {
    cv::Mat source;
    cv::Size size = size_4k;
    bool hdr = false;
    bool flipped = false;
    bool shifted = false;
};

Case make_case(Filter filter, const Input& input) {
    const cv::Mat destination(input.size, input.source.type());
    const Call call = [filter, input](const upres::View& out, const upres::Execution& how) {
        const upres::View in = input.flipped ? view_of(input.source).flipped() : view_of(input.source);
        constexpr upres::Alpha alpha = upres::Alpha::straight;
        switch (filter) {
            case Filter::easu: return upres::easu(in, out, {{}, alpha, input.hdr}, how);
            case Filter::rcas: return upres::rcas(in, out, {1, false, alpha, input.hdr}, how);
            case Filter::bilinear: return upres::bilinear(in, out, {}, how);
            default: return upres::fsr(in, out, {{}, alpha, input.hdr, filter == Filter::mobile_fsr}, how);
        }
    };
    return {call, input.shifted ? unaligned(destination) : destination, {}, input.flipped};
}

cv::Mat with_real_alpha(const cv::Mat& opaque) {
    cv::Mat rgba = opaque.clone();
    cv::mixChannels(opaque, rgba, {1, 3});
    return rgba;
}

/// The cases that must not be cliffs.
void add_variants(const std::string& name, Filter filter, cv::Size from) {
    const auto variant = [&](const char* label, const std::function<Input()>& input) {
        add(name + "/" + label, [=] { return make_case(filter, input()); });
    };
    variant("rgb8", [=] { return Input{without_alpha(colour(from))}; });
    variant("half", [=] { return Input{converted(colour(from), CV_16F)}; });
    variant("float", [=] { return Input{converted(colour(from), CV_32F)}; });
    variant("alpha", [=] { return Input{with_real_alpha(colour(from))}; });
    variant("odd", [=] { return Input{colour(from - cv::Size(1, 1)), size_4k - cv::Size(1, 1)}; });
    variant("unaligned", [=] { return Input{unaligned(colour(from)), size_4k, false, false, true}; });
    variant("bottom-up", [=] { return Input{colour(from), size_4k, false, true}; });
    variant("black", [=] { return Input{cv::Mat(from, CV_8UC4, cv::Scalar(0, 0, 0, 255))}; });
    variant("denormal", [=] {
        Input input{converted(colour(from), CV_32F, 1e-38)};
        cv::insertChannel(cv::Mat(from, CV_32F, cv::Scalar(1)), input.source, 3);
        return input;
    });
    variant("tenth", [=] {
        const cv::Size tenth{1214, 684};
        return Input{colour(from == size_4k ? tenth : tenth / 2), tenth};
    });
    if (filter != Filter::bilinear)
        variant("hdr", [=] { return Input{converted(colour(from), CV_16F, 8), size_4k, true}; });
    if (filter == Filter::rcas) return;
    variant("ratio-1.3", [] { return Input{colour({2954, 1662})}; });
    variant("ratio-3", [] { return Input{colour({1280, 720})}; });
}

void add_resize(const std::string& name, int method, cv::Size from) {
    add_peer(name, [=] {
        return [=, source = colour(from)](cv::Mat& out) { cv::resize(source, out, size_4k, 0, 0, method); };
    });
}

/// The least memory traffic of a filter: it reads its source and writes its destination.
void add_memcpy(const std::string& name, int type) {
    add_peer("memcpy/" + name, [=] {
        return [source = cv::Mat(size_4k, type, cv::Scalar::all(1))](cv::Mat& out) {
            out.create(source.size(), source.type());
            std::memcpy(out.data, source.data, source.total() * source.elemSize());
        };
    });
}

}  // namespace

void add_colour_benchmarks() {
    const auto headline = [](const char* name, Filter filter, cv::Size from) {
        add_headline(name, [=] { return make_case(filter, {colour(from)}); });
    };
    headline("fsr/headline", Filter::fsr, size_1080p);
    headline("fsr-1440p/headline", Filter::fsr, size_1440p);
    headline("fsr-mobile/headline", Filter::mobile_fsr, size_1080p);
    headline("easu/headline", Filter::easu, size_1080p);
    headline("rcas/headline", Filter::rcas, size_4k);
    headline("bilinear/headline", Filter::bilinear, size_1080p);
    add_variants("fsr", Filter::fsr, size_1080p);
    add_variants("rcas", Filter::rcas, size_4k);
    add_variants("bilinear", Filter::bilinear, size_1080p);
    for (const int threads : {1, 2}) {
        add(
            "fsr/64x64",
            [] {
                return make_case(Filter::fsr, {colour({32, 32}), {64, 64}});
            },
            threads);
        add(
            "fsr/to-1080p",
            [] {
                return make_case(Filter::fsr, {colour(size_540p), size_1080p});
            },
            threads);
        add(
            "rcas/to-1080p",
            [] {
                return make_case(Filter::rcas, {colour(size_1080p), size_1080p});
            },
            threads);
        add(
            "bilinear/to-1080p",
            [] {
                return make_case(Filter::bilinear, {colour(size_540p), size_1080p});
            },
            threads);
    }

    add_resize("cubic/1080p", cv::INTER_CUBIC, size_1080p);
    add_resize("cubic/1440p", cv::INTER_CUBIC, size_1440p);
    add_resize("lanczos4/1080p", cv::INTER_LANCZOS4, size_1080p);
    add_resize("lanczos4/1440p", cv::INTER_LANCZOS4, size_1440p);
    add_resize("linear/1080p", cv::INTER_LINEAR, size_1080p);
    add_peer("filter2D/4k", [] {
        const cv::Matx33f cross(0, -0.125F, 0, -0.125F, 1.5F, -0.125F, 0, -0.125F, 0);
        return [=, source = colour(size_4k)](cv::Mat& out) { cv::filter2D(source, out, -1, cross); };
    });
    add_memcpy("rgba8", CV_8UC4);
    add_memcpy("half", CV_16FC4);
    add_memcpy("float", CV_32FC4);
}

}  // namespace bench
