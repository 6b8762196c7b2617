#include "pictures.hpp"

#include "command.hpp"
#include "files/files.hpp"
#include "traits.hpp"

namespace upres::cli {

Picture decoded(const files::InputFile& file, bool is_motion) {
    Picture picture{file.name(), file.description(), file.decode()};
    if (!picture.description.warning.empty()) print_warning(picture.name + " " + picture.description.warning);
    if (is_motion && picture.description.format == files::FileFormat::png && files::is_kitti_flow(picture.view())) {
        picture.image = files::from_kitti_flow(picture.view());
        picture.is_kitti_flow = picture.description.pairs_are_vectors = true;
    }
    return picture;
}

Guides read_guides(const Job& job) {
    const auto read = [&](const std::string& name, const char* usual_layer = "", bool is_motion = false) {
        if (name.empty()) return Picture{};
        const LayeredName parts = split_layer(name);
        files::LayerChoice layer{parts.layer};
        if (layer.name.empty()) layer = {job.layer.empty() ? usual_layer : job.layer, false};
        return decoded(files::InputFile(files::Reader(parts.file), layer), is_motion);
    };
    const Traits traits = traits_of(job.options);
    const bool writes_normals = std::holds_alternative<DownsampleGBufferOptions>(job.options);
    return {read(job.guide, "", traits.motion && traits.self_guided),
            read(job.low_guide),
            read(job.depth, "Z"),
            read(job.low_depth, "Z"),
            read(job.normals),
            read(writes_normals ? "" : job.low_normals),
            read(job.low_start),
            read(job.noise_tile)};
}

LayeredName split_layer(const std::string& name) {
    const std::size_t colon = name.rfind(':');
    std::error_code ignored;
    if (colon == std::string::npos || std::filesystem::exists(files::path_of(name), ignored)) return {name, ""};
    const std::string file = name.substr(0, colon);
    const bool is_exr = files::written_as(files::name_of(files::path_of(file).extension())) == files::FileFormat::exr;
    return is_exr ? LayeredName{file, name.substr(colon + 1)} : LayeredName{name, ""};
}

}  // namespace upres::cli
