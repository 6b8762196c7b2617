// Draws the manual's pictures into a folder. scripts/pictures runs it.
#include <cstdio>
#include <filesystem>

#include "files/files.hpp"
#include "sheet.hpp"

namespace {

using demo::Picture;
using demo::Trial;

/// One row: the chosen filters, then the truth.
Picture compact_sheet(const Trial& trial, const std::vector<std::string>& filters, glm::vec2 spot) {
    const auto cell = [&](const Picture& picture, const std::string& label) {
        return demo::labelled(demo::enlarged(picture, spot, {74, 56}, 3), label);
    };
    std::vector<Picture> cells;
    cells.reserve(filters.size() + 1);
    for (const std::string& filter : filters) {
        const std::size_t comma = filter.find(',');  // a variant follows its filter, whose name it need not repeat
        cells.push_back(cell(trial.result_of(filter).picture,
                             comma == std::string::npos ? filter : "with" + filter.substr(comma + 1)));
    }
    cells.push_back(cell(trial.truth, "truth"));
    return demo::side_by_side(cells);
}

void draw_pictures(const std::filesystem::path& folder) {
    const auto write = [&](const char* name, const Picture& picture) {
        upres::files::write_image(folder / name, picture.view());
    };
    const demo::Inputs inputs =
        demo::render_inputs(demo::frame_size, [](const std::string& step) { std::puts(step.c_str()); });
    const Trial colour = demo::colour_trial(inputs);
    const Trial motion = demo::motion_trial(inputs);
    const Trial ao = demo::ao_trial(inputs);
    const Trial fog = demo::fog_trial(inputs);

    const std::vector<std::string> colour_filters{"bilinear", "fsr", "neural"};
    const Picture view = demo::enlarged(colour.result_of("neural").picture, {0.5F, 0.72F}, {900, 230}, 1);
    write("hero.png", demo::stacked({demo::labelled(view, "drawn at half size, enlarged by neural"),
                                     compact_sheet(colour, colour_filters, {0.36F, 0.8F})}));
    write("colour.png", compact_sheet(colour, colour_filters, colour.spots[2]));
    write("motion.png", compact_sheet(motion, {"bilinear", "joint_bilateral", "side_window"}, motion.spots[0]));
    write("ao.png", compact_sheet(ao, {"bilinear", "depth_aware", "depth_aware, normals"}, ao.spots[1]));
    write("fog.png", compact_sheet(fog, {"bilinear", "depth_aware", "depth_aware_noisy"}, fog.spots[1]));
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) {
        std::fputs("usage: upres_pictures FOLDER\n", stderr);
        return 2;
    }
    try {
        draw_pictures(argv[1]);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "upres_pictures: %s\n", error.what());
        return 1;
    }
}
