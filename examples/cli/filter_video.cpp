#include "filter_video.hpp"

#include <future>

#include "command.hpp"
#include "files/system.hpp"
#include "files/y4m.hpp"
#include "progress.hpp"
#include "results.hpp"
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

/// The header, with the siting that the job gives, if it has none of its own.
VideoHeader read_header(const Job& job, files::Reader& input) {
    VideoHeader header = files::naming(input.name(), [&] { return files::read_video_header(input); });
    if (job.siting && header.guesses_siting) header.chroma_x = *job.siting;
    if (job.siting && header.chroma_x != *job.siting) {
        print_warning(input.name() + " says in its header where its chroma lies, so --siting does nothing");
    }
    return header;
}

struct Outcome {
    std::size_t frames = 0;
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
        const std::size_t side = outcome.frames % 2;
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

}  // namespace

std::string filter_video(const Job& job, files::Reader input, const Output& output) {
    const std::string name = input.name();
    check_video_flags(job, name, output);
    const VideoHeader from = read_header(job, input);
    VideoHeader to = from;
    const Size size = scaled_size(job, name, from.size, from.subsampling());  // encoders refuse half a chroma sample
    if (job.size && job.size->width > 0 && job.size->height > 0) files::keep_display_aspect(to, size);
    to.size = size;

    files::Writer writer(prepared(output));
    Outcome outcome = filter_frames(job, std::move(input), from, to, writer);
    if (!outcome.fault.empty()) {
        const std::optional<files::FileIdentity> identity = files::identity_of(name);
        const bool keeps = outcome.frames > 0 && !(identity && identity == files::identity_of(output.name));
        if (keeps) writer.commit();
        throw Error(name + " " + outcome.fault + ", after " + counted(outcome.frames, "frame") + ": " +
                    files::output_name(output.name) + (keeps ? " has those" : " is not written"));
    }
    if (outcome.frames == 0) {
        print_warning(name + " has no frames");
        outcome.report.backend = "no backend";
    }
    std::string summary =
        summary_of(name, from.size, output, size, outcome.report) + " for " + counted(outcome.frames, "frame");
    writer.commit();
    return summary;
}

}  // namespace upres::cli
