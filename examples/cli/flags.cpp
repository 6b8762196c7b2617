#include "flags.hpp"

#include <cmath>

#include "files/image.hpp"

namespace upres::cli {

void add_paths(Command& command, Job& job, const std::string& help) {
    command.parameters.push_back({Parameter::Kind::values, "FILES", "", help,
                                  [&job](const std::string& path) { job.paths.push_back(path); }, true});
}

void add_size(Command& command, Job& job) {
    command.option(
        "--size", "WxH", "The size of the output; 384x or x256 keeps the shape", [&job](const std::string& text) {
            constexpr const char* times = "xX";
            const bool lacks_width = text.size() > 1 && text.find_first_of(times) == 0;
            const bool lacks_height = text.size() > 1 && text.find_first_of(times) == text.size() - 1;
            std::vector<double> sides;
            try {
                sides =
                    parse_numbers("--size", (lacks_width ? "1" : "") + text + (lacks_height ? "1" : ""), 2, times, "");
            } catch (const UsageError&) {
                throw UsageError("--size is '" + text +
                                 "': it must be written as WxH, such as 3840x2160, 3840x or x2160");
            }
            if (sides[0] != std::floor(sides[0]) || sides[1] != std::floor(sides[1])) {
                throw UsageError("--size is '" + text + "': its sides must be whole numbers");
            }
            try {
                const Size size = files::checked_size(sides[0], sides[1]);
                job.size = Size{lacks_width ? 0 : size.width, lacks_height ? 0 : size.height};
            } catch (const files::Error& error) {
                const std::string message = error.what();
                throw UsageError("--size is " + text + message.substr(message.find(':')));
            }
        });
}

void add_factor(Command& command, const std::string& flag, const std::string& value_name, const std::string& help,
                const char* why_not_under_one, std::optional<double>& target) {
    command.option(flag, value_name, help, [=, &target](const std::string& text) {
        const auto factor = parse_number<double>(flag, text);
        const auto refuse = [&](const std::string& rule) {
            throw UsageError(flag + " is " + text + ": it must be " + rule);
        };
        if (factor < 1 && why_not_under_one != nullptr) refuse(std::string("at least 1, ") + why_not_under_one);
        if (factor <= 0) refuse("over 0");
        if (std::isinf(factor)) refuse("finite");
        target = factor;
    });
}

void add_hdr_and_alpha(Command& command, Job& job, bool& hdr) {
    command.flag("--hdr", "Colour is linear, -65504 to 65504", hdr);
    command.enumeration<Alpha>("--alpha", {"straight", "premultiplied", "independent"},
                               "What alpha means, in and out (default straight; premultiplied in an EXR)", job.alpha);
}

void add_depth_encoding(Command& command, DepthEncoding& encoding) {
    command.enumeration<DepthKind>("--depth-encoding", {"linear", "standard", "reversed", "logarithmic"},
                                   "What depth files hold (default linear, of either sign)", encoding.kind);
    command.number<float>("--near", "N", "The near plane, for standard and reversed (default 0.1)",
                          encoding.near_plane);
    command.number<float>("--far", "F", "The far plane, which logarithmic needs (default: infinite)",
                          encoding.far_plane);
}

void add_common_flags(Command& command, Job& job) {
    command.option("--format", "EXT", "Of a pipe's or a folder's output: png, jpg, exr... (default: the input's)",
                   [&job](const std::string& text) {
                       job.format = files::written_as(text);
                       if (!job.format)
                           throw UsageError("--format is '" + text + "': it must be " + files::written_extensions);
                   });
    command.choice("--bits", {"8", "16"}, "Of a PNG output (default: the input's, or 16 from floats); 16 for half EXR",
                   [&job](std::size_t index) { job.bits = 8 << index; });
    command.option("--quality", "Q", "Of a JPEG output, 1 to 100 (default 92)", [&job](const std::string& text) {
        const int quality = parse_number<int>("--quality", text);
        if (quality < 1 || quality > 100) throw UsageError("--quality is " + text + ": it must be from 1 to 100");
        job.quality = quality;
    });
    command.text("--layer", "NAME", "The input's layer or channel, in an EXR; any file may be named as FILE.exr:NAME",
                 job.layer);
    std::vector<std::string> backends;
    for (const Backend backend : all_backends) backends.emplace_back(name_of(backend));
    command.choice("--backend", backends, "Default: the widest SIMD that this CPU has",
                   [&job](std::size_t index) { job.execution.backend = all_backends[index]; });
    command.number<int>("--threads", "N", "Default: every core", job.execution.threads);
}

}  // namespace upres::cli
