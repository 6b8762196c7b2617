// From a job's paths to pairs of input and output.
#include "job.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "batch.hpp"
#include "command.hpp"
#include "filter_file.hpp"
#include "filter_video.hpp"

namespace upres::cli {
namespace {

using files::FileFormat;
using files::standard_stream;

std::vector<std::string> with_inputs_expanded(const std::vector<std::string>& paths) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i + 1 < paths.size(); ++i) {
        for (std::string& name : files::expand_wildcards(paths[i])) names.push_back(std::move(name));
    }
    names.push_back(paths.back());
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

void check_paths_of_flags(const Job& job) {
    auto readers = std::count(job.paths.begin(), job.paths.end() - 1, standard_stream);
    for (const NamedFile& companion : companions_of(job)) {
        if (is_folder(companion.path)) {
            throw UsageError(companion.flag + " " + companion.path + " is a folder: name its files with a {}, as in " +
                             files::name_of(files::path_of(companion.path) / "{}.png"));
        }
        if (companion.path == standard_stream) ++readers;
        if (job.paths[0] == standard_stream && is_pattern(companion.path)) {
            throw UsageError(companion.flag + " has a {}, but standard input has no name to put there");
        }
    }
    if (readers > 1) throw UsageError("- is given for two files, but standard input holds one");
}

/// downsample-gbuffer writes normals beside its output.
void check_normals_output(const Job& job, bool has_several_inputs) {
    if (!std::holds_alternative<DownsampleGBufferOptions>(job.options)) return;
    if (job.normals.empty() != job.normals_output.empty()) throw UsageError("--normals and --low-normals go together");
    if (job.normals.empty()) return;
    if (has_several_inputs && !(is_pattern(job.normals) && is_pattern(job.normals_output))) {
        throw UsageError("--normals and --low-normals need a {} each, as there are several inputs");
    }
    if (is_same_file(job.paths.back(), path_for(job.normals_output, item_named(job.paths[0])))) {
        throw UsageError("--low-normals is OUTPUT too");
    }
    if (!requested_format({}, job.normals_output)) throw UsageError("--low-normals is -, but it must be a file");
}

Output normals_output_for(const Job& job, const Item& item) {
    if (job.normals_output.empty()) return {};
    const std::string name = path_for(job.normals_output, item);
    return {name, files::output_format(name), is_pattern(job.normals_output)};
}

std::string filter_input(const Job& job, const Guides& guides, Input& input, const Output& output,
                         const Output& normals_output) {
    if (input.format == FileFormat::y4m) return filter_video(job, std::move(input.reader), output);
    return filter_file(job, guides, input.read(job), output, normals_output);
}

int run_batch(const Job& job) {
    Batch batch(job);
    check_normals_output(job, batch.items.size() > 1);
    Companions companions(job);
    return batch.for_each([&](std::size_t index) {
        const Item& item = batch.items[index];
        Input input(item);
        const Output output = batch.claim_output(item, input.format);
        const Output normals_output = normals_output_for(job, item);
        if (!normals_output.name.empty()) batch.claim(item, normals_output.name);
        const Guides& guides = companions.read(item, input.format);
        const std::string summary = filter_input(job, guides, input, output, normals_output);
        std::printf("[%zu/%zu] %s\n", index + 1, batch.items.size(), summary.c_str());
        std::fflush(stdout);
    });
}

int run_single(const Job& job) {
#if defined(SIGPIPE)
    std::signal(SIGPIPE, SIG_IGN);  // if a pipe's reader has gone, the write then fails with a message
#endif
    check_normals_output(job, false);
    const std::string& output = job.paths[1];
    const std::optional<FileFormat> format = requested_format(job.format, output);
    std::error_code ignored;
    const bool is_stream = output == standard_stream || std::filesystem::is_other(files::path_of(output), ignored);

    const Item item = item_named(job.paths[0]);
    Input input(item);
    Companions companions(job);
    const std::string summary =
        filter_input(job, companions.read(item, input.format), input,
                     {output, format.value_or(written_for(input.format))}, normals_output_for(job, item));
    std::fprintf(is_stream ? stderr : stdout, "%s\n", summary.c_str());
    return 0;
}

}  // namespace

Job checked(Job job, bool runs_on_gpu) {
    job.paths = with_inputs_expanded(job.paths);
    if (job.paths.size() < 2) throw UsageError("OUTPUT is missing: give it after " + job.paths.at(0));
    if (job.size && job.scale) throw UsageError("--scale and --size are both given: give one");
    if (job.size && job.ratio) throw UsageError("--ratio and --size are both given: give one");
    if (runs_on_gpu && job.execution.backend != Backend::automatic) {
        throw UsageError("--gpu and --backend are both given: give one");
    }
    check_paths_of_flags(job);
    return job;
}

int run_job(const Job& given) {
    const Job job = checked(given, given.runner != nullptr);
    const bool is_batch = job.paths.size() > 2 || is_folder(job.paths.front()) || is_folder(job.paths.back());
    return is_batch ? run_batch(job) : run_single(job);
}

}  // namespace upres::cli
