#include "batch.hpp"

#include <algorithm>
#include <cstdio>

#include "command.hpp"

namespace upres::cli {
namespace {

void check_output_folder(const std::string& folder) {
    const std::filesystem::path path = files::path_of(folder);
    if (!is_folder(folder) && files::format_named(files::name_of(path.extension()))) {
        throw UsageError(folder + " names an image, but these inputs need a folder");
    }
    std::error_code ignored;
    const std::filesystem::path itself = path.has_filename() ? path : path.parent_path();
    if (std::filesystem::is_regular_file(itself, ignored)) throw files::Error(folder + " is a file, not a folder");
}

}  // namespace

Batch::Batch(const Job& job) : job_(job) {
    if (std::count(job.paths.begin(), job.paths.end(), files::standard_stream) > 0) {
        throw UsageError("- goes with one input and one output, not with a folder or several inputs");
    }
    check_output_folder(job.paths.back());
    items = items_of(job);
    const std::vector<NamedFile> companions = companions_of(job);
    for (const Item& item : items) {
        taken_.add(split_layer(item.name).file);
        for (const NamedFile& companion : companions) taken_.add(split_layer(path_for(companion.path, item)).file);
    }
}

Output Batch::claim_output(const Item& item, files::FileFormat input_format) {
    const files::FileFormat format = job_.format.value_or(written_for(input_format));
    const std::filesystem::path path =
        files::path_of(job_.paths.back()) / files::path_of(item.stem + extension_of(format));
    Output output{files::name_of(path), format, true};
    claim(item, output.name);
    return output;
}

void Batch::claim(const Item& item, const std::string& name) {
    if (taken_.has(name)) throw files::Error(item.name + " is skipped: " + name + " is an input, or another's output");
    taken_.add(name);
    just_claimed_.push_back(name);
}

int Batch::for_each(const std::function<void(std::size_t)>& work) {
    std::size_t failures = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
        try {
            work(i);
        } catch (const std::bad_alloc&) {
            print_error(files::Error(items[i].name + " needs more memory than there is"));
            ++failures;
        } catch (const files::Error& error) {
            print_error(error);
            ++failures;
        }
        if (i + 1 == items.size()) break;
        for (const std::string& name : just_claimed_) taken_.add(name);  // only now has a new file an identity
        just_claimed_.clear();
    }
    if (failures > 0 && items.size() > 1) {
        std::fprintf(stderr, "upres: %zu of %zu inputs failed\n", failures, items.size());
    }
    return failures > 0 ? 1 : 0;
}

}  // namespace upres::cli
