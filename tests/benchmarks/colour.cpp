// The colour filters and bilinear, to 4K.
#include <cstring>
#include <opencv2/imgproc.hpp>
#include <optional>
#include <stdexcept>

#include "frames.hpp"
#include "harness.hpp"

namespace bench {
namespace {

enum class Filter { neural, fsr, mobile_fsr, easu, rcas, bilinear };

struct Input {
    cv::Mat source;
    cv::Size size = size_4k;
    bool hdr = false;
    bool flipped = false;
    bool shifted = false;
    std::optional<upres::Format> from = {};  ///< How to read the source's bytes, if not as its own type says.
    std::optional<upres::Format> to = {};
    upres::Grid grid = {};
};

/// `input` with one field set.
template <class Field, class Value>
Input with(Input input, Field Input::*field, const Value& value) {
    input.*field = value;
    return input;
}

upres::View in_format(const upres::View& image, std::optional<upres::Format> format) {
    return format ? upres::view(image.data, *format, image.width, image.height) : image;
}

Case make_case(Filter filter, const Input& input) {
    const cv::Mat destination(input.size, input.source.type());
    const Call call = [filter, input](const upres::View& result, const upres::Execution& how) {
        const upres::View in =
            input.flipped ? view_of(input.source).flipped() : in_format(view_of(input.source), input.from);
        const upres::View out = in_format(result, input.to);
        constexpr upres::Alpha alpha = upres::Alpha::straight;
        switch (filter) {
            case Filter::neural: return upres::neural(in, out, {input.grid, alpha, input.hdr}, how);
            case Filter::easu: return upres::easu(in, out, {input.grid, alpha, input.hdr}, how);
            case Filter::rcas: return upres::rcas(in, out, {1, false, alpha, input.hdr}, how);
            case Filter::bilinear: return upres::bilinear(in, out, {input.grid}, how);
            default: return upres::fsr(in, out, {input.grid, alpha, input.hdr, filter == Filter::mobile_fsr}, how);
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
    add_regions(name, [=] { return make_case(filter, {colour(from)}); });
    variant("rgb8", [=] { return Input{without_alpha(colour(from))}; });
    variant("grey8", [=] {
        Input input;
        cv::extractChannel(colour(from), input.source, 1);
        return input;
    });
    variant("half", [=] { return Input{converted(colour(from), CV_16F)}; });
    variant("float", [=] { return Input{converted(colour(from), CV_32F)}; });
    variant("alpha", [=] { return Input{with_real_alpha(colour(from))}; });
    variant("odd", [=] { return Input{colour(from - cv::Size(1, 1)), size_4k - cv::Size(1, 1)}; });
    variant("unaligned", [=] { return with({unaligned(colour(from))}, &Input::shifted, true); });
    variant("bottom-up", [=] { return with({colour(from)}, &Input::flipped, true); });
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
        variant("hdr", [=] { return with({converted(colour(from), CV_16F, 8)}, &Input::hdr, true); });
    if (filter == Filter::rcas) return;
    variant("jitter", [=] {
        Input input{colour(from)};
        input.grid.jitter_x = 0.125F;
        input.grid.jitter_y = -0.375F;
        return input;
    });
    add_wide(name + "/ratio-1.3", [=] { return make_case(filter, {colour({2954, 1662})}); });
    variant("ratio-3", [] { return Input{colour({1280, 720})}; });
}

/// The frame, stored in a format of up to four bytes a pixel.
cv::Mat stored_as(upres::Format format) {
    cv::Mat stored(size_1080p, CV_8UC4);
    const upres::Status copied = upres::easu(view_of(colour(size_1080p)), in_format(view_of(stored), format));
    if (!copied.ok()) throw std::runtime_error(copied.message());
    return stored;
}

void add_formats(const std::string& name, Filter filter) {
    using upres::Format;
    const auto add_pair = [&](const std::string& label, Format from, Format to) {
        add(name + "/" + label,
            [=] { return make_case(filter, with(with({stored_as(from)}, &Input::from, from), &Input::to, to)); });
    };
    add_pair("bgrx8", Format::bgrx8, Format::bgrx8);
    const std::pair<std::string, Format> formats[] = {
        {"argb8", Format::argb8},           {"bgr8", Format::bgr8},
        {"rgb565", Format::rgb565},         {"rgb10a2", Format::rgb10a2},
        {"r11g11b10f", Format::r11g11b10f}, {"rgba8_snorm", Format::rgba8_snorm}};
    for (const auto& [label, format] : formats) {
        add_pair("from-" + label, format, Format::rgba8);
        add_pair("to-" + label, Format::rgba8, format);
    }
}

void add_resize(const std::string& name, int method, cv::Size from, cv::Size to = size_4k) {
    add_peer(name,
             [=] { return [=, source = colour(from)](cv::Mat& out) { cv::resize(source, out, to, 0, 0, method); }; });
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
    headline("neural/headline", Filter::neural, size_1080p);
    headline("neural-1440p/headline", Filter::neural, size_1440p);
    headline("fsr/headline", Filter::fsr, size_1080p);
    headline("fsr-1440p/headline", Filter::fsr, size_1440p);
    headline("fsr-mobile/headline", Filter::mobile_fsr, size_1080p);
    headline("easu/headline", Filter::easu, size_1080p);
    headline("rcas/headline", Filter::rcas, size_4k);
    headline("bilinear/headline", Filter::bilinear, size_1080p);
    add_formats("neural", Filter::neural);
    add_formats("fsr", Filter::fsr);
    add_variants("neural", Filter::neural, size_1080p);
    add_variants("fsr", Filter::fsr, size_1080p);
    add_variants("rcas", Filter::rcas, size_4k);
    add_variants("bilinear", Filter::bilinear, size_1080p);
    const auto with_threads = [](const char* name, Filter filter, cv::Size from, cv::Size to) {
        const MakeCase make = [=] { return make_case(filter, {colour(from), to}); };
        add_wide(name, make);
        add(name, make, 2);
    };
    with_threads("fsr/64x64", Filter::fsr, {32, 32}, {64, 64});
    with_threads("neural/to-1080p", Filter::neural, size_540p, size_1080p);
    with_threads("fsr/to-1080p", Filter::fsr, size_540p, size_1080p);
    with_threads("rcas/to-1080p", Filter::rcas, size_1080p, size_1080p);
    with_threads("bilinear/to-1080p", Filter::bilinear, size_540p, size_1080p);
    const auto to_1080p = [](const char* name, int more, int depth) {
        add_wide(name, [=] {
            return make_case(Filter::bilinear,
                             {converted(colour(size_1080p + cv::Size(more, more)), depth), size_1080p});
        });
    };
    to_1080p("bilinear/shrink", 1, CV_8U);
    to_1080p("bilinear/grow", -1, CV_8U);
    to_1080p("bilinear/shrink-float", 1, CV_32F);
    to_1080p("bilinear/grow-float", -1, CV_32F);

    add_resize("cubic/540p", cv::INTER_CUBIC, size_540p, size_1080p);
    add_resize("cubic/1080p", cv::INTER_CUBIC, size_1080p);
    add_resize("cubic/1440p", cv::INTER_CUBIC, size_1440p);
    add_resize("lanczos4/1080p", cv::INTER_LANCZOS4, size_1080p);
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
