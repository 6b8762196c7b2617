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

/// Where temporal falls short, above the truth.
Picture limits_sheet() {
    constexpr float time = 14;  // The ball is in the sun.
    constexpr upres::Size size = demo::frame_size;
    const Picture truth = demo::to_picture(scene::render_colour(size, 8, time));
    const Picture result =
        demo::temporal_result(demo::render_film({size.width / 2, size.height / 2}, size, time), truth).picture;
    const std::pair<const char*, glm::vec2> limits[] = {{"a moving thin wire", {0.42F, 0.345F}},
                                                        {"just uncovered", {0.085F, 0.7F}},
                                                        {"a moving shadow", {0.53F, 0.815F}}};
    std::vector<Picture> columns;
    for (const auto& [name, spot] : limits) {
        const auto cell = [spot = spot](const Picture& picture, const char* label) {
            return demo::labelled(demo::enlarged(picture, spot, {59, 40}, 5), label);
        };
        columns.push_back(demo::stacked({cell(result, name), cell(truth, "truth")}));
    }
    return demo::side_by_side(columns);
}

void draw_pictures(const std::filesystem::path& folder) {
    const auto write = [&](const char* name, const Picture& picture) {
        upres::files::write_image(folder / name, picture.view());
    };
    const demo::Inputs inputs =
        demo::render_inputs(demo::frame_size, [](const std::string& step) { std::puts(step.c_str()); });
    const Trial colour = demo::colour_trial(inputs);
    const Trial aliased = demo::aliased_trial(inputs);
    const Trial motion = demo::motion_trial(inputs);
    const Trial ao = demo::ao_trial(inputs);
    const Trial fog = demo::fog_trial(inputs);

    const Picture view = demo::enlarged(aliased.result_of("temporal").picture, {0.5F, 0.72F}, {900, 230}, 1);
    write("hero.png", demo::stacked({demo::labelled(view, "in motion, from one ray for every four pixels, by temporal"),
                                     compact_sheet(aliased, {"bilinear", "fsr", "temporal"}, {0.36F, 0.8F})}));
    write("temporal_limits.png", limits_sheet());
    write("colour.png", compact_sheet(colour, {"bilinear", "fsr", "neural"}, colour.spots[2]));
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
