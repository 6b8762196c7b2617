#include "temporal_job.hpp"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <utility>

#include "alpha.hpp"
#include "batch.hpp"
#include "channels.hpp"
#include "jitters.hpp"
#include "progress.hpp"
#include "results.hpp"
#include "run_filter.hpp"
#include "sign_check.hpp"
#include "sizes.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

/// A shell lists frames/*.png as f1, f10, f2, which nobody means. Any other order is the user's own.
void undo_alphabetical_order(std::vector<Item>& items) {
    const auto is_sorted_by = [&](const auto& key) {
        return std::is_sorted(items.begin(), items.end(),
                              [&](const Item& a, const Item& b) { return key(a.name) < key(b.name); });
    };
    const auto as_in_a_dictionary = [](const std::string& name) {
        std::string letters;
        for (const char c : name) {
            const auto byte = static_cast<unsigned char>(c);
            if (std::isalnum(byte) != 0) letters += static_cast<char>(std::tolower(byte));
        }
        return letters;
    };
    if (std::any_of(items.begin(), items.end(), [](const Item& item) { return item.is_from_folder; })) return;
    if (!is_sorted_by([](const std::string& name) { return name; }) && !is_sorted_by(as_in_a_dictionary)) return;
    std::sort(items.begin(), items.end(),
              [](const Item& a, const Item& b) { return is_naturally_before(a.name, b.name); });
}

/// One for each frame, or none for the library's sequence.
std::vector<Float2> jitters_for(const std::string& path, const std::vector<Item>& frames) {
    if (path == halton_jitters) return {};
    std::vector<Float2> jitters;
    if (is_pattern(path)) {
        for (const Item& frame : frames) {
            const std::string name = path_for(path, frame);
            const std::vector<Float2> own = read_jitters(name);
            if (own.size() != 1) {
                throw files::Error(name + " has " + counted(own.size(), "jitter") + ", but is for one frame");
            }
            jitters.push_back(own[0]);
        }
        return jitters;
    }
    jitters = read_jitters(path);
    const std::string counts = "--jitters " + path + " has " + counted(jitters.size(), "line") + " of x,y for " +
                               counted(frames.size(), "frame");
    if (jitters.size() < frames.size()) throw files::Error(counts + ": each frame needs one");
    if (jitters.size() > frames.size()) print_warning(counts + ": the first goes with " + frames[0].name);
    return jitters;
}

/// A wrong pattern or a lost file is better found now than an hour into the sequence.
void require_companions(const Job& job, const std::vector<Item>& frames) {
    for (const NamedFile& companion : companions_of(job)) {
        for (const Item& frame : frames) {
            const std::string file = split_layer(path_for(companion.path, frame)).file;
            std::error_code ignored;
            if (file == files::standard_stream || std::filesystem::exists(files::path_of(file), ignored)) continue;
            throw files::Error(companion.flag + " " + file + " does not exist, and " + frame.name + " needs it");
        }
    }
}

/// A frame that cannot be opened has no output. It is reported in its turn.
std::vector<Output> claim_outputs(Batch& batch) {
    std::vector<Output> outputs;
    for (const Item& frame : batch.items) {
        std::optional<files::FileFormat> format;
        try {
            std::error_code ignored;
            // A pipe can be opened only once, so its format is not looked at.
            const bool is_pipe = std::filesystem::is_other(files::path_of(frame.name), ignored);
            format = is_pipe ? files::FileFormat::exr : Input(frame).format;
        } catch (const files::Error&) {
            outputs.emplace_back();
            continue;
        }
        outputs.push_back(batch.claim_output(frame, *format));
    }
    return outputs;
}

ConstView vectors_view(const Picture& vectors) {
    const ConstView view = vectors.view();
    if (view.channels == 1) throw files::Error("--vectors " + vectors.name + " has 1 channel: motion needs 2");
    return view.empty() ? view : view.narrowed(0, 2);
}

/// Each subfolder holds a shot of its own.
std::filesystem::path shot_of(const Item& frame) { return files::path_of(frame.stem).parent_path(); }

/// Takes the frames in order, and holds one at a time.
class FrameSequence {
public:
    /// Throws if anything is wrong that can be known without decoding a frame.
    explicit FrameSequence(const TemporalJob& job)
        : job_(job), batch_(job.files), companions_(job.files), runner_(job.runner) {
        if (!runner_) runner_ = temporal_on_cpu(job.files.execution);
        undo_alphabetical_order(batch_.items);
        require_companions(job.files, batch_.items);
        jitters_ = jitters_for(job.jitters, batch_.items);
        outputs_ = claim_outputs(batch_);
    }

    int run() {
        Progress progress(batch_.items.size());
        const int exit_code = batch_.for_each([&](std::size_t index) {
            take(index);
            progress.show(index + 1);
        });
        print_warnings(signs_.finish());
        show_passing_line("");
        if (written_ == 0) return exit_code;
        const Job& files = job_.files;
        const std::string name = files.paths[0] + (files.paths.size() > 2 ? " and others" : "");
        const std::string summary = summary_of(name, source_size_, {files.paths.back()}, size_, report_);
        std::printf("%s for %s\n", summary.c_str(), counted(written_, "frame").c_str());
        return exit_code;
    }

private:
    static void print_warnings(const std::vector<std::string>& warnings) {
        for (const std::string& warning : warnings) print_warning(warning);
    }

    void take(std::size_t index) {
        const Item& item = batch_.items[index];
        if (index > 0 && shot_of(item) != shot_of(batch_.items[index - 1])) {
            shot_start_ = index;
            has_shot_size_ = follows_last_ = false;
        }
        // Vectors lead back one frame, so the history is of no use after a gap.
        const bool starts_shot = !std::exchange(follows_last_, false);
        Input input(item);
        const Picture colour = decoded(input.read(job_.files), false);
        try {
            filter(index, colour, starts_shot);
        } catch (const files::Error& error) {
            if (written_ > 0) throw;
            throw std::runtime_error(error.what());  // every frame would fail alike
        }
        follows_last_ = true;
        ++written_;
    }

    void filter(std::size_t index, const Picture& colour, bool starts_shot) {
        const Job& files = job_.files;
        const Guides& guides = companions_.read(batch_.items[index], colour.description.format);
        const Size size = output_size_for(colour, guides);
        TemporalCall call{{colour.view(), grey_view(guides.depth, "depth"), vectors_view(guides.vectors),
                           grey_view(guides.reactive, "a mask")},
                          {},
                          job_.options,
                          starts_shot};
        call.options.alpha = alpha_of(files, colour.description);
        call.options.jitter = jitters_.empty()
                                  ? jitter(static_cast<std::int64_t>(index - shot_start_), colour.view().size(), size)
                                  : jitters_[index];

        const Traits traits = colour_traits(call.options.hdr, call.options.alpha);
        Result result(files, traits, colour, colour.view().channels, outputs_[index]);
        result.fill(size, [&](const View& destination) {
            call.destination = destination;
            report_.add(checked_report(runner_(call), colour.name));
            keep_hidden_colour(call.frame.colour, destination, call.options.alpha,
                               [&](const ConstView& hidden, const View& enlarged) {
                                   const Grid grid{GridKind::stretch, 0, call.options.jitter.x, call.options.jitter.y};
                                   Invocation smooth{BilinearOptions{grid}, hidden};
                                   smooth.destination = enlarged;
                                   run_filter({}, files.execution, smooth, colour.name);
                               });
        });
        if (written_ == 0) warn_of_first_frame(traits, colour, guides);
        print_warnings(signs_.add(call));

        const std::string bytes = result.encoded();
        files::Writer writer(prepared(outputs_[index]));
        writer.write(bytes);
        writer.commit();
    }

    /// The first frame of a shot sets it, so that the others may be rendered at any size.
    Size output_size_for(const Picture& colour, const Guides& guides) {
        const Size source = colour.view().size();
        require_size("--depth", guides.depth, colour.name, source);
        require_size("--vectors", guides.vectors, colour.name, source);
        require_size("--reactive", guides.reactive, colour.name, source);
        if (!has_shot_size_) {
            size_ = scaled_size(job_.files, colour.name, source);
            source_size_ = source;
            has_shot_size_ = true;
        }
        if (source.width > size_.width || source.height > size_.height) {
            throw files::Error(colour.name + " is " + files::to_string(source) + ", larger than the output at " +
                               files::to_string(size_) + ": temporal does not shrink, so give a larger --size");
        }
        return size_;
    }

    static void warn_of_first_frame(const Traits& traits, const Picture& colour, const Guides& guides) {
        warn_of_source(traits, {}, colour);
        if (guides.vectors.name.empty() || !is_integer(guides.vectors.view().scalar)) return;
        print_warning("--vectors " + guides.vectors.name +
                      " holds levels from 0 to 1, so nothing can move left or up: use .exr, .flo, .pfm or .npy");
    }

    const TemporalJob& job_;
    Batch batch_;
    Companions companions_;
    TemporalRunner runner_;
    std::vector<Float2> jitters_;
    std::vector<Output> outputs_;
    SignCheck signs_;

    std::size_t shot_start_ = 0;
    bool has_shot_size_ = false;
    bool follows_last_ = false;
    Size source_size_ = {};
    Size size_ = {};
    std::size_t written_ = 0;
    RunReport report_;
};

}  // namespace

int run_temporal(TemporalJob job) {
    job.files = checked(job.files, job.runner != nullptr);
    return FrameSequence(job).run();
}

}  // namespace upres::cli
