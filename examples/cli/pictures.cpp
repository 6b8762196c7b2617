#include "pictures.hpp"

#include "command.hpp"
#include "files/files.hpp"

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

LayeredName split_layer(const std::string& name) {
    const std::size_t colon = name.rfind(':');
    std::error_code ignored;
    if (colon == std::string::npos || std::filesystem::exists(files::path_of(name), ignored)) return {name, ""};
    const std::string file = name.substr(0, colon);
    const bool is_exr = files::written_as(files::name_of(files::path_of(file).extension())) == files::FileFormat::exr;
    return is_exr ? LayeredName{file, name.substr(colon + 1)} : LayeredName{name, ""};
}

}  // namespace upres::cli
