#include "companions.hpp"

#include "files/files.hpp"
#include "traits.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

constexpr std::string_view placeholder = "{}";

/// What a companion holds, which decides the layer that it is looked for in.
enum class Content { other, colour, depth, normals, motion };

struct CompanionKind {
    const char* flag;
    std::string Job::*path;
    Picture Guides::*picture;
    Content content = Content::other;
};

constexpr CompanionKind companion_kinds[] = {
    {"--guide", &Job::guide, &Guides::guide, Content::colour},
    {"--low-guide", &Job::low_guide, &Guides::low_guide, Content::colour},
    {"--depth", &Job::depth, &Guides::depth, Content::depth},
    {"--low-depth", &Job::low_depth, &Guides::low_depth, Content::depth},
    {"--normals", &Job::normals, &Guides::normals, Content::normals},
    {"--low-normals", &Job::low_normals, &Guides::low_normals, Content::normals},
    {"--low-start", &Job::low_start, &Guides::low_start},
    {"--noise-tile", &Job::noise_tile, &Guides::noise_tile},
    {"--vectors", &Job::vectors, &Guides::vectors, Content::motion},
    {"--reactive", &Job::reactive, &Guides::reactive}};

std::vector<std::string> usual_layers(Content content) {
    switch (content) {
        case Content::colour: return {"Combined"};
        case Content::depth: return {"Z", "Depth"};
        case Content::normals: return {"Normal", "N"};
        case Content::motion: return {"Vector", "Motion", "Velocity"};
        case Content::other: break;
    }
    return {};
}

}  // namespace

bool is_pattern(const std::string& path) {
    std::error_code ignored;
    return path.find(placeholder) != std::string::npos &&
           !std::filesystem::exists(files::path_of(split_layer(path).file), ignored);
}

std::string path_for(const std::string& path, const Item& item) {
    if (!is_pattern(path)) return path;
    std::string filled = path;
    for (std::size_t at = filled.find(placeholder); at != std::string::npos;
         at = filled.find(placeholder, at + item.stem.size())) {
        filled.replace(at, placeholder.size(), item.stem);
    }
    return filled;
}

std::vector<NamedFile> companions_of(const Job& job) {
    std::vector<NamedFile> given;
    for (const CompanionKind& kind : companion_kinds) {
        if (!(job.*kind.path).empty()) given.push_back({kind.flag, job.*kind.path});
    }
    return given;
}

Companions::Companions(const Job& job) : job_(job), held_(std::size(companion_kinds)) {}

const Guides& Companions::read(const Item& item, files::FileFormat input_format) {
    const Traits traits = traits_of(job_.options);
    for (std::size_t i = 0; i < held_.size(); ++i) {
        const CompanionKind& kind = companion_kinds[i];
        const std::string& path = job_.*kind.path;
        if (path.empty()) continue;

        // --layer belongs to the input. Only if that has no layers can it mean those of the other files.
        const LayeredName parts = split_layer(path_for(path, item));
        files::LayerChoice layer{parts.layer, !parts.layer.empty(), usual_layers(kind.content)};
        if (traits.self_guided) layer.usual.clear();  // such a guide is no colour
        if (layer.name.empty() && input_format != files::FileFormat::exr) layer.name = job_.layer;
        const std::string wanted = parts.file + (parts.file == files::standard_stream ? "" : ":" + layer.name);
        if (held_[i] == wanted) continue;

        const bool is_guide = kind.picture == &Guides::guide;
        const bool is_motion = kind.content == Content::motion || (is_guide && traits.motion && traits.self_guided);
        Picture& picture = guides_.*kind.picture;
        picture = {};
        held_[i].clear();
        try {
            picture = decoded(files::InputFile(files::Reader(parts.file), layer), is_motion);
        } catch (const files::Error& error) {
            if (is_pattern(path)) throw;
            throw std::runtime_error(error.what());
        }
        held_[i] = wanted;
        if (is_guide) warn_of_guide_range(traits, picture);
    }
    return guides_;
}

}  // namespace upres::cli
