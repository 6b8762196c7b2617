// The upres command.
#include <csignal>
#include <new>

#include "command.hpp"
#include "demo_command.hpp"
#include "files/system.hpp"
#include "filter_commands.hpp"
#include "gpu_commands.hpp"
#include "temporal_command.hpp"

constexpr const char* film_example = R"(# A film, with its sound and its colour tags:
  tags=$(ffprobe -v error -select_streams v:0 -show_streams in.mp4 |
    sed -n 's/^color_space/colorspace/p; s/^color_transfer/color_trc/p; /^color_primaries/p' | paste -sd: -)
  ffmpeg -i in.mp4 -strict -1 -f yuv4mpegpipe - | upres neural - - |
    ffmpeg -i - -i in.mp4 -map 0:v -map '1:a?' -c:a copy -vf "setparams=$tags" out.mp4)";

int main(int argc, char** argv) try {
    using namespace upres::cli;
#if defined(SIGXFSZ)
    std::signal(SIGXFSZ, SIG_IGN);  // a write past the size limit then fails like any other, and is cleaned up
#endif
    const Command program{
        "upres",
        "Upsamples what a renderer draws at low resolution.\n"
        "Reads and writes PNG, JPEG, EXR, PFM, .flo, .npy and Y4M video. Also reads BMP, TGA, PNM and HDR.\n"
        "An input may be a folder. In the path of a flag, {} stands for each input's name.",
        {"upres neural in.png out.png --scale 2", "upres fsr frames/ enlarged/ --size 3840x2160",
         "upres temporal frames/ large/ --jitters halton --depth \"z/{}.pfm\" --vectors \"motion/{}.flo\"",
         "upres multistep low.flo out.flo --guide colour.png --motion",
         // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one example, too long for a line
         "upres depth-aware low_ao.png ao.png --depth z.pfm --low-depth low_z.pfm --normals n.png --low-normals "
         "low_n.png",
         "upres neural --help", film_example}};

    std::vector<Command> commands = filter_commands();
    commands.insert(commands.begin(), temporal_command());
    commands.push_back(shader_command());
    commands.push_back(demo_command());
    return run_command_line(program, commands, upres::files::utf8_arguments(argc, argv));
} catch (const std::bad_alloc& error) {
    upres::cli::print_error(error);
    return 1;
}
