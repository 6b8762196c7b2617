#include "demo_command.hpp"

#include <cstdio>
#include <filesystem>
#include <memory>
#include <upres/backend.hpp>

#include "demo/sheet.hpp"
#include "files/files.hpp"
#include "scene/draw.hpp"

namespace upres::cli {
namespace {

std::filesystem::path made_folder(std::filesystem::path folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw files::Error(folder.u8string() + " cannot be made a folder: " + error.message());
    return folder;
}

void write_inputs(const std::filesystem::path& folder, const demo::Inputs& in) {
    const auto write_pair = [&](const std::string& name, const auto& truth, const auto& low) {
        files::write_image(folder / name, truth.view());
        files::write_image(folder / ("low_" + name), low.view());
    };
    const auto biased = [](const scene::Image<glm::vec3>& normals) {
        return demo::to_picture(scene::draw(normals.size, [&](glm::ivec2 at) { return normals[at] / 2.0F + 0.5F; }));
    };
    write_pair("colour.png", in.colour, in.low_colour);
    write_pair("motion.flo", in.motion, in.low_motion);
    write_pair("disparity.pfm", in.disparity, in.low_disparity);
    write_pair("depth.pfm", in.geometry.depth, in.low_geometry.depth);
    write_pair("normals.png", biased(in.geometry.normals), biased(in.low_geometry.normals));
    write_pair("ao.png", in.ao, in.low_ao);
    write_pair("fog.png", in.fog, in.low_fog.front());

    const auto write_frame = [&](const char* kind, std::size_t number, const char* extension, const auto& image) {
        const std::string name = std::to_string(number) + extension;
        files::write_image(made_folder(folder / "frames" / kind) / name, image.view());
    };
    for (std::size_t number = 0; number < in.film.size(); ++number) {
        write_frame("colour", number, ".png", in.film[number].colour);
        write_frame("depth", number, ".pfm", in.film[number].depth);
        write_frame("motion", number, ".flo", in.film[number].motion);
    }
}

int run_demo(const std::string& name) {
    const std::filesystem::path folder = made_folder(files::path_of(name));
    const std::pair<const char*, demo::Trial (*)(const demo::Inputs&)> signals[] = {
        {"colour", demo::colour_trial},       {"aliased", demo::aliased_trial}, {"motion", demo::motion_trial},
        {"disparity", demo::disparity_trial}, {"ao", demo::ao_trial},           {"fog", demo::fog_trial}};
    const int steps = demo::rendering_steps + static_cast<int>(std::size(signals));
    int step = 0;
    const auto progress = [&](const std::string& what) {
        std::fprintf(stderr, "[%d/%d] %s\n", ++step, steps, what.c_str());
    };

    const demo::Inputs inputs = demo::render_inputs(demo::frame_size, progress);
    write_inputs(folder, inputs);
    std::vector<demo::Trial> trials;
    for (const auto& [signal, run_trial] : signals) {
        progress(std::string("upsampling ") + signal);
        trials.push_back(run_trial(inputs));
        const demo::Picture sheet = demo::comparison_sheet(trials.back());
        files::write_image(folder / (std::string("sheet_") + signal + ".png"), sheet.view());
    }

    std::printf("\nTo %dx%d, on one thread with %s:\n%s\n", demo::frame_size.width, demo::frame_size.height,
                name_of(best_backend()), demo::table_of(trials).c_str());
    std::printf("Open the sheet_*.png files in %s. The other files there are inputs for the filters' commands.\n",
                name.c_str());
    return 0;
}

}  // namespace

Command demo_command() {
    const auto folder = std::make_shared<std::string>("demo");
    Command command{"demo",
                    "Renders the sample scene and runs every filter on it.",
                    {"upres demo", "upres fsr demo/low_colour.png enlarged.png"},
                    [folder] { return run_demo(*folder); }};
    command.text("FOLDER", "", "Where the sheets and the inputs go. Default: demo.", *folder);
    return command;
}

}  // namespace upres::cli
