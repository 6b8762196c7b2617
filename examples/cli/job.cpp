// From a job's paths to pairs of input and output.
#include "job.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <set>

#include "command.hpp"
#include "files/system.hpp"
#include "filter_file.hpp"
#include "filter_video.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

namespace fs = std::filesystem;
using files::FileFormat;
using files::name_of;
using files::path_of;
using files::standard_stream;

/// Files, whatever they are called: a disk may ignore case, and a name may go through a link.
class FileSet {
public:
    void add(const std::string& name) {
        paths_.insert(resolved(name));
        if (const auto identity = files::identity_of(name)) identities_.insert(*identity);
    }

    [[nodiscard]] bool has(const std::string& name) const {
        const auto identity = files::identity_of(name);
        return paths_.count(resolved(name)) > 0 || (identity && identities_.count(*identity) > 0);
    }

private:
    static fs::path resolved(const std::string& name) {
        std::error_code failed;
        fs::path path = fs::weakly_canonical(fs::absolute(path_of(name), failed), failed);
        if (failed) return path_of(name);
        return path;
    }

    std::set<fs::path> paths_;  ///< These cover files that do not exist yet, which have no identity.
    std::set<files::FileIdentity> identities_;
};

bool is_folder(const std::string& name) {
    std::error_code ignored;
    return !name.empty() && name != standard_stream &&
           (!path_of(name).has_filename() || fs::is_directory(path_of(name), ignored));
}

std::vector<std::string> with_inputs_expanded(const std::vector<std::string>& paths) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i + 1 < paths.size(); ++i) {
        for (std::string& name : files::expand_wildcards(paths[i])) names.push_back(std::move(name));
    }
    names.push_back(paths.back());
    return names;
}

/// The inputs, then the files that flags name.
std::vector<std::string> files_named(const Job& job) {
    std::vector<std::string> names(job.paths.begin(), job.paths.end() - 1);
    for (const std::string& name : {job.guide, job.low_guide, job.depth, job.low_depth, job.normals, job.low_normals,
                                    job.low_start, job.noise_tile}) {
        if (!name.empty()) names.push_back(name);
    }
    return names;
}

/// Empty if it is to follow the input's.
std::optional<FileFormat> requested_format(const std::optional<FileFormat>& flag, const std::string& output) {
    if (output == standard_stream) return flag;
    try {
        const FileFormat format = files::output_format(output);
        if (flag && *flag != format) throw UsageError("--format differs from the extension of " + output);
        return format;
    } catch (const files::Error& error) {
        if (flag) return flag;
        throw UsageError(error.what());
    }
}

void check_flags(const Job& job) {
    if (job.paths.size() < 2) throw UsageError("OUTPUT is missing: give it after " + job.paths.at(0));
    if (job.size && job.scale) throw UsageError("--scale and --size are both given: give one");
    if (job.size && job.ratio) throw UsageError("--ratio and --size are both given: give one");
    if (job.runner && job.execution.backend != Backend::automatic) {
        throw UsageError("--gpu and --backend are both given: give one");
    }
    const std::vector<std::string> names = files_named(job);
    if (std::count(names.begin(), names.end(), standard_stream) > 1) {
        throw UsageError("- is given for two files, but standard input holds one");
    }
    if (!std::holds_alternative<DownsampleGBufferOptions>(job.options)) return;
    if (job.normals.empty() != job.low_normals.empty()) throw UsageError("--normals and --low-normals go together");
    if (job.normals.empty()) return;
    if (job.paths.size() > 2) throw UsageError("--normals goes with one input, but there are several");
    FileSet output;
    output.add(job.paths[1]);
    if (output.has(job.low_normals)) throw UsageError("--low-normals is OUTPUT too");
    if (!requested_format({}, job.low_normals)) throw UsageError("--low-normals is -, but it must be a file");
}

Guides checked_guides(const Job& job) {
    Guides guides = read_guides(job);
    warn_of_guide_range(traits_of(job.options), guides.guide);
    return guides;
}

/// An input whose format is known, and of which nothing else is read.
struct Input {
    explicit Input(const std::string& name) : parts(split_layer(name)), reader(parts.file), format(format_of(reader)) {}

    LayeredName parts;
    files::Reader reader;
    FileFormat format;
};

std::string filter_input(const Job& job, const Guides& guides, Input& input, const Output& output) {
    if (input.format == FileFormat::y4m) return filter_video(job, std::move(input.reader), output);
    const files::InputFile file(std::move(input.reader), {input.parts.layer.empty() ? job.layer : input.parts.layer});
    return filter_file(job, guides, file, output);
}

void make_folder(const std::string& folder, std::size_t inputs) {
    const std::string extension = name_of(path_of(folder).extension());
    const std::set<std::string> photos = {".jpg", ".JPG", ".jpeg", ".JPEG"};
    const bool names_image = files::written_as(extension) || photos.count(extension) > 0;
    if (names_image && !is_folder(folder)) {
        throw UsageError(folder + " names an image, but " + std::to_string(inputs) + " inputs need a folder");
    }
    std::error_code cause;
    fs::create_directories(path_of(folder), cause);
    if (cause) throw files::Error(folder + " cannot be made a folder: " + cause.message());
}

int run_sequence(const Job& job) {
    if (std::count(job.paths.begin(), job.paths.end(), standard_stream) > 0) {
        throw UsageError("- goes with one input and one output, not with a folder or several inputs");
    }
    const std::size_t count = job.paths.size() - 1;
    const Guides guides = checked_guides(job);
    make_folder(job.paths.back(), count);
    FileSet taken;
    for (const std::string& name : files_named(job)) taken.add(split_layer(name).file);

    std::size_t failures = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string& name = job.paths[i];
        std::string written;
        try {
            Input input(name);
            const FileFormat format = job.format.value_or(written_for(input.format));
            const fs::path file = path_of(input.parts.file).filename().replace_extension(extension_of(format));
            const Output output{name_of(path_of(job.paths.back()) / file), format};
            if (taken.has(output.name)) {
                throw files::Error(name + " is skipped: " + output.name + " is an input, or another's output");
            }
            written = output.name;
            const std::string summary = filter_input(job, guides, input, output);
            std::printf("[%zu/%zu] %s\n", i + 1, count, summary.c_str());
            std::fflush(stdout);
        } catch (const std::bad_alloc&) {
            print_error(files::Error(name + " needs more memory than there is"));
            ++failures;
        } catch (const files::Error& error) {
            print_error(error);
            ++failures;
        }
        if (!written.empty()) taken.add(written);  // only now has the new file an identity
    }
    if (failures > 0 && count > 1) std::fprintf(stderr, "upres: %zu of %zu inputs failed\n", failures, count);
    return failures > 0 ? 1 : 0;
}

int run_single(const Job& job) {
#if defined(SIGPIPE)
    std::signal(SIGPIPE, SIG_IGN);  // if a pipe's reader has gone, the write then fails with a message
#endif
    const std::string& output = job.paths[1];
    const std::optional<FileFormat> format = requested_format(job.format, output);
    Input input(job.paths[0]);
    const std::string summary =
        filter_input(job, checked_guides(job), input, {output, format.value_or(written_for(input.format))});
    std::error_code ignored;
    const bool is_file = output != standard_stream && fs::is_regular_file(path_of(output), ignored);
    std::fprintf(is_file ? stdout : stderr, "%s\n", summary.c_str());
    return 0;
}

}  // namespace

int run_job(Job job) {
    job.paths = with_inputs_expanded(job.paths);
    check_flags(job);
    return job.paths.size() > 2 || is_folder(job.paths.back()) ? run_sequence(job) : run_single(job);
}

}  // namespace upres::cli
