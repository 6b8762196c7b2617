#include "items.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "command.hpp"
#include "file_set.hpp"
#include "files/files.hpp"

namespace upres::cli {
namespace {

namespace fs = std::filesystem;

std::string in_small_letters(std::string text) {
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

/// Text whose plain order is the natural one: each number is preceded by its count of digits.
std::string natural_key(const std::string& name) {
    constexpr const char* digits = "0123456789";
    std::string key;
    for (std::size_t at = 0; at < name.size();) {
        const std::size_t start = std::min(name.find_first_of(digits, at), name.size());
        const std::size_t end = std::min(name.find_first_not_of(digits, start), name.size());
        const std::size_t significant = std::min(name.find_first_not_of('0', start), end);
        key += in_small_letters(name.substr(at, start - at));
        if (start < end) key += {'0', static_cast<char>(std::min<std::size_t>(end - significant, 255))};
        key += name.substr(significant, end - significant);
        at = end;
    }
    return key;
}

std::string stem_of(fs::path path) { return files::name_of(path.replace_extension()); }

/// Finds the pictures under one folder.
class FolderWalk {
public:
    /// Adds them to `items`, and leaves out the folder `output`, in which an earlier run may have left its results.
    FolderWalk(fs::path root, const std::string& output, std::vector<Item>& items)
        : root_(std::move(root)), output_(files::path_of(output)), items_(items) {
        visit({});
        if (foreign_.empty()) return;
        const std::string others = foreign_.size() > 1 ? " and " + std::to_string(foreign_.size() - 1) + " more" : "";
        print_warning("passed over " + foreign_[0] + others + ", in a format that is not read: convert to PNG or EXR");
    }

private:
    void visit(const fs::path& place) {
        const fs::path folder = place.empty() ? root_ : root_ / place;
        std::error_code failed;
        std::vector<std::string> names;
        for (fs::directory_iterator entry(folder, failed); !failed && entry != fs::directory_iterator();
             entry.increment(failed)) {
            // A hidden file, such as the ._photo.jpg that macOS leaves on other disks, is no picture.
            std::string name = files::name_of(entry->path().filename());
            if (name[0] != '.') names.push_back(std::move(name));
        }
        // As an input, a folder that cannot be read is reported in its turn, like a file that cannot.
        if (failed) items_.push_back({files::name_of(folder), files::name_of(place), true});
        std::sort(names.begin(), names.end(), is_naturally_before);

        std::vector<fs::path> subfolders;
        for (const std::string& name : names) {
            const fs::path below = place / files::path_of(name);
            if (fs::is_directory(root_ / below, failed)) {
                subfolders.push_back(below);
            } else if (is_picture(root_ / below)) {
                items_.push_back({files::name_of(root_ / below), stem_of(below), true});
            }
        }
        ancestors_.push_back(folder);
        for (const fs::path& below : subfolders) {
            const auto is_below = [&](const fs::path& other) { return fs::equivalent(root_ / below, other, failed); };
            const bool is_loop = std::any_of(ancestors_.begin(), ancestors_.end(), is_below);
            if (!is_loop && !is_below(output_)) visit(below);
        }
        ancestors_.pop_back();
    }

    /// The name decides, so that a broken picture is reported. Where it is of no format that is read, the content may.
    bool is_picture(const fs::path& path) {
        static const std::set<std::string> foreign_extensions = {".avif", ".dds", ".dpx", ".gif",  ".heic",
                                                                 ".heif", ".jp2", ".jxl", ".ktx",  ".ktx2",
                                                                 ".psd",  ".qoi", ".tif", ".tiff", ".webp"};
        std::error_code ignored;
        if (fs::is_other(path, ignored)) return false;  // a named pipe, which would wait for ever
        const std::string extension = in_small_letters(files::name_of(path.extension()));
        if (files::format_named(extension)) return true;
        const bool is_foreign = foreign_extensions.count(extension) > 0;
        if (!is_foreign && !extension.empty()) return false;
        if (is_png_or_jpeg(path)) return true;
        if (is_foreign) foreign_.push_back(files::name_of(path));
        return false;
    }

    /// Downloads often bear a wrong name or none. The signatures of most other formats could start a text.
    static bool is_png_or_jpeg(const fs::path& path) {
        try {
            files::Reader reader(files::name_of(path));
            const files::FileFormat format = files::format_of(reader);
            return format == files::FileFormat::png || format == files::FileFormat::jpeg;
        } catch (const files::Error&) {
            return false;
        }
    }

    fs::path root_;
    fs::path output_;
    std::vector<Item>& items_;
    std::vector<fs::path> ancestors_;   ///< A link that leads back to one of them is not followed.
    std::vector<std::string> foreign_;  ///< Pictures in formats that are not read.
};

/// A renderer may leave f1.png and f1_depth.exr side by side. What a pattern gives one input is not an input itself.
void drop_companions(const Job& job, std::vector<Item>& items) {
    FileSet companions;
    for (const NamedFile& companion : companions_of(job)) {
        if (!is_pattern(companion.path)) continue;
        for (const Item& item : items) {
            const std::string file = split_layer(path_for(companion.path, item)).file;
            if (!is_same_file(file, split_layer(item.name).file)) companions.add(file);
        }
    }
    const auto is_companion = [&](const Item& item) { return item.is_from_folder && companions.has(item.name); };
    items.erase(std::remove_if(items.begin(), items.end(), is_companion), items.end());
}

}  // namespace

bool is_folder(const std::string& name) {
    std::error_code ignored;
    return !name.empty() && name != files::standard_stream &&
           (!files::path_of(name).has_filename() || fs::is_directory(files::path_of(name), ignored));
}

bool is_naturally_before(const std::string& a, const std::string& b) {
    return std::pair(natural_key(a), a) < std::pair(natural_key(b), b);
}

Item item_named(const std::string& name) { return {name, stem_of(files::path_of(split_layer(name).file).filename())}; }

std::vector<Item> items_of(const Job& job) {
    std::vector<Item> items;
    for (std::size_t i = 0; i + 1 < job.paths.size(); ++i) {
        if (is_folder(job.paths[i])) {
            const FolderWalk walk(files::path_of(job.paths[i]), job.paths.back(), items);
        } else {
            items.push_back(item_named(job.paths[i]));
        }
    }
    drop_companions(job, items);
    if (items.empty()) throw files::Error(job.paths[0] + " holds no pictures to filter");
    return items;
}

}  // namespace upres::cli
