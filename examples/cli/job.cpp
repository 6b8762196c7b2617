// From a job's paths to pairs of input and output.
#include "job.hpp"

#include <cstdio>
#include <set>

#include "command.hpp"
#include "filter_file.hpp"

namespace upres::cli {
namespace {

namespace fs = std::filesystem;

void require_known_extension(const std::string& output) {
    try {
        files::output_format(output);
    } catch (const files::Error& error) {
        throw UsageError(error.what());
    }
}

bool is_folder(const fs::path& path) {
    std::error_code ignored;
    return !path.empty() && (!path.has_filename() || fs::is_directory(path, ignored));
}

fs::path identity_of(const fs::path& path) {
    std::error_code failed;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path, failed), failed);
    return failed ? path : resolved;
}

void check_flags(const Job& job) {
    if (job.paths.size() < 2) throw UsageError("OUTPUT is missing: give it after " + job.paths.at(0));
    if (job.size && job.scale) throw UsageError("--scale and --size are both given: give one");
    if (job.size && job.ratio) throw UsageError("--ratio and --size are both given: give one");
    if (job.runner && job.execution.backend != Backend::automatic) {
        throw UsageError("--gpu and --backend are both given: give one");
    }
    if (!std::holds_alternative<DownsampleGBufferOptions>(job.options)) return;
    if (job.normals.empty() != job.low_normals.empty()) throw UsageError("--normals and --low-normals go together");
    if (job.normals.empty()) return;
    if (job.paths.size() > 2) throw UsageError("--normals goes with one input, but there are several");
    if (identity_of(job.low_normals) == identity_of(job.paths[1])) throw UsageError("--low-normals is OUTPUT too");
    require_known_extension(job.low_normals);
}

/// The input's name, with the extension of its format; a JPEG becomes a PNG.
fs::path name_in_folder(const fs::path& input, files::Format format) {
    if (format == files::Format::pfm) return input.filename().replace_extension(".pfm");
    return input.filename().replace_extension(format == files::Format::flo ? ".flo" : ".png");
}

void make_folder(const fs::path& folder, std::size_t inputs) {
    const std::string extension = folder.extension().string();
    for (const char* image : {".png", ".PNG", ".pfm", ".PFM", ".flo", ".FLO", ".jpg", ".JPG", ".jpeg", ".JPEG"}) {
        if (extension != image || is_folder(folder)) continue;
        throw UsageError(folder.string() + " names an image, but " + std::to_string(inputs) + " inputs need a folder");
    }
    std::error_code cause;
    fs::create_directories(folder, cause);
    if (cause) throw files::Error(folder.string() + " cannot be made a folder: " + cause.message());
}

int run_sequence(const Job& job) {
    const std::size_t count = job.paths.size() - 1;
    const fs::path folder = job.paths.back();
    const Guides guides = read_guides(job);
    make_folder(folder, count);

    std::set<fs::path> taken;
    for (const std::string& path : job.paths) taken.insert(identity_of(path));
    for (const std::string& path : {job.guide, job.low_guide, job.depth, job.low_depth, job.normals, job.low_normals,
                                    job.low_start, job.noise_tile}) {
        if (!path.empty()) taken.insert(identity_of(path));
    }

    std::size_t failures = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const std::string& name = job.paths[i];
        try {
            const files::InputFile input(name);
            const fs::path output = folder / name_in_folder(name, input.description().format);
            if (!taken.insert(identity_of(output)).second) {
                throw files::Error(name + " is skipped: " + output.string() + " is an input, or another's output");
            }
            const std::string summary = filter_file(job, guides, name, input, output.string());
            std::printf("[%zu/%zu] %s\n", i + 1, count, summary.c_str());
            std::fflush(stdout);
        } catch (const std::bad_alloc&) {
            print_error(files::Error(name + " needs more memory than there is"));
            ++failures;
        } catch (const files::Error& error) {
            print_error(error);
            ++failures;
        }
    }
    if (failures > 0 && count > 1) std::fprintf(stderr, "upres: %zu of %zu inputs failed\n", failures, count);
    return failures > 0 ? 1 : 0;
}

}  // namespace

int run_job(const Job& job) {
    check_flags(job);
    const std::string& output = job.paths.back();
    if (job.paths.size() > 2 || is_folder(output)) return run_sequence(job);

    require_known_extension(output);
    const files::InputFile input(job.paths[0]);
    std::puts(filter_file(job, read_guides(job), job.paths[0], input, output).c_str());
    return 0;
}

}  // namespace upres::cli
