#include "filter_video.hpp"

#include <chrono>
#include <cstdio>
#include <future>

#include "command.hpp"
#include "files/system.hpp"
#include "files/y4m.hpp"
#include "run_filter.hpp"
#include "sizes.hpp"
#include "traits.hpp"
#include "video_planes.hpp"

namespace upres::cli {
namespace {

using files::Error;
using files::VideoHeader;

void check_video_flags(const Job& job, const std::string& name, const Output& output) {
    const Traits traits = traits_of(job.options);
    if (!traits.takes_video) throw Error(name + " is Y4M video, which only the colour filters and bilinear take");
    if (output.format != files::FileFormat::y4m) {
        throw Error(files::output_name(output.name) + " cannot hold the Y4M video of " + name + ": use .y4m");
    }
    const char* unfit = traits.hdr ? "--hdr" : traits.motion ? "--motion" : nullptr;
    if (unfit != nullptr) throw UsageError(unfit + (" does not apply to the Y4M video of " + name));
    if (job.bits != 0) print_warning(name + " is video, which keeps its depth, so --bits does nothing");
}

/// A line on a terminal that counts frames, and is wiped at the end.
class Progress {
public:
    Progress() = default;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() {
        if (width_ > 0) std::fprintf(stderr, "\r%*s\r", width_, "");
    }

    void show(std::int64_t frames) {
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
        if (!is_terminal_ || seconds < next_) return;
        next_ = seconds + 0.25;
        const auto count = static_cast<double>(frames);
        width_ = std::fprintf(stderr, "\rframe %.0f, %.1f a second  ", count, count / seconds);
    }

private:
    bool is_terminal_ = files::is_terminal(stderr);
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double next_ = 0;
    int width_ = 0;
};

struct Outcome {
    std::int64_t frames = 0;
    RunReport report = {};   ///< With the time of all frames.
    std::string fault = {};  ///< Why the input ended early, worded to follow its name.
};

/// While a frame is filtered, one thread reads the next and another writes the last, so each side has two buffers.
Outcome filter_frames(const Job& job, files::Reader input, const VideoHeader& from, const VideoHeader& to,
                      files::Writer& writer) {
    Outcome outcome;
    std::string sources[2];
    std::string results[2];
    const auto read = [&](std::size_t side) {
        try {
            return files::read_video_frame(input, from, sources[side]);
        } catch (const Error& error) {
            outcome.fault = error.what();
            return false;
        }
    };
    if (!read(0)) {
        if (outcome.fault.empty()) writer.write(files::encode_video_header(to));
        return outcome;
    }

    FrameFilter filter(job, input.name(), from, to);
    Progress progress;
    std::future<void> writing;
    for (bool more = true; more; progress.show(++outcome.frames)) {
        const auto side = static_cast<std::size_t>(outcome.frames % 2);
        std::string& result = results[side];
        if (result.empty()) result.assign(files::y4m_frame_line).append(to.frame_bytes(), '\0');

        // The first frame goes alone, so that bad flags fail before anything is written or waited for.
        const bool is_first = outcome.frames == 0;
        std::future<bool> reading = std::async(is_first ? std::launch::deferred : std::launch::async, read, 1 - side);
        filter.run(sources[side].data(), &result[files::y4m_frame_line.size()], outcome.report);
        if (is_first) writer.write(files::encode_video_header(to));
        if (writing.valid()) writing.get();
        writing = std::async(std::launch::async, [&writer, &result] { writer.write(result); });
        more = reading.get();
    }
    writing.get();
    return outcome;
}

std::string frames_in_words(std::int64_t count) { return std::to_string(count) + (count == 1 ? " frame" : " frames"); }

}  // namespace

std::string filter_video(const Job& job, files::Reader input, const Output& output) {
    const std::string name = input.name();
    check_video_flags(job, name, output);
    const VideoHeader from = files::naming(name, [&] { return files::read_video_header(input); });
    VideoHeader to = from;
    const Size size = output_size(job, {}, name, from.size);
    if (job.size) files::keep_display_aspect(to, size);
    to.size = size;

    files::Writer writer(output.name);
    Outcome outcome = filter_frames(job, std::move(input), from, to, writer);
    if (!outcome.fault.empty()) {
        const std::optional<files::FileIdentity> identity = files::identity_of(name);
        const bool keeps = outcome.frames > 0 && !(identity && identity == files::identity_of(output.name));
        if (keeps) writer.commit();
        throw Error(name + " " + outcome.fault + ", after " + frames_in_words(outcome.frames) + ": " +
                    files::output_name(output.name) + (keeps ? " has those" : " is not written"));
    }
    writer.commit();
    if (outcome.frames == 0) {
        print_warning(name + " has no frames");
        outcome.report.backend = "no backend";
    }
    return summary_of(name, from.size, output, size, outcome.report) + " for " + frames_in_words(outcome.frames);
}

}  // namespace upres::cli
