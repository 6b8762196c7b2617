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
    for (const std::string& filter : filters) cells.push_back(cell(trial.result_of(filter).picture, filter));
    cells.push_back(cell(trial.truth, "truth"));
    return demo::side_by_side(cells);
}

Picture before_and_after(const Trial& trial, const std::string& filter, const std::string& signal, glm::vec2 spot,
                         int width) {
    const auto cell = [&](const std::string& of) {
        return demo::enlarged(trial.result_of(of).picture, spot, {width, 60}, 3);
    };
    return demo::stacked({demo::labelled(cell("bilinear"), signal + ": bilinear"),
                          demo::labelled(cell(filter), filter.substr(0, filter.find(',')))});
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

    write("scene.png", demo::shrunk(colour.truth, 2));
    write("hero.png", demo::side_by_side({before_and_after(colour, "fsr", "colour", {0.53F, 0.69F}, 74),
                                          before_and_after(motion, "joint_bilateral", "motion", {0.16F, 0.45F}, 74),
                                          before_and_after(ao, "depth_aware, normals", "AO", {0.19F, 0.72F}, 74),
                                          before_and_after(fog, "depth_aware_noisy", "fog", {0.28F, 0.46F}, 74)}));
    write("colour.png", compact_sheet(colour, {"bilinear", "fsr, mobile", "fsr"}, colour.spots[1]));
    write("motion.png", compact_sheet(motion, {"bilinear", "joint_bilateral", "side_window"}, motion.spots[0]));
    write("ao.png", compact_sheet(ao, {"bilinear", "depth_aware", "depth_aware, normals"}, ao.spots[0]));
    write("fog.png", compact_sheet(fog, {"bilinear", "depth_aware", "depth_aware_noisy"}, fog.spots[0]));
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
