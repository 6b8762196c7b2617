// The flags of `upres temporal`.
#include "temporal_command.hpp"

#include <memory>

#include "flags.hpp"
#include "gpu_commands.hpp"
#include "temporal_job.hpp"

namespace upres::cli {
namespace {

void add_vector_scale(Command& command, Float2& scale) {
    command.option("--vector-scale", "X,Y", "Turns the vectors into the input's pixels, right and down (default 1,1)",
                   [&scale](const std::string& text) {
                       const std::vector<double> factors =
                           parse_numbers("--vector-scale", text, 2, ",", "X,Y, such as -1,1");
                       scale = {static_cast<float>(factors[0]), static_cast<float>(factors[1])};
                   });
}

}  // namespace

Command temporal_command() {
    const auto job = std::make_shared<TemporalJob>();
    Command command{
        "temporal",
        "Enlarge and anti-alias a renderer's jittered frames",
        {"upres temporal colour/ large/ --jitters jitters.csv --depth \"depth/{}.pfm\" --vectors \"motion/{}.flo\"",
         "upres temporal frames/ large/ --jitters halton --hdr --depth \"frames/{}.exr:Z\" --vectors "
         "\"frames/{}.exr:motion\""},
        [job] { return run_temporal(*job); }};
    Job& files = job->files;
    add_paths(command, files, "INPUT... FOLDER: the frames in order, or a folder of them");
    command
        .text("--jitters", "FILE|halton",
              "A line x,y for each frame: how far its picture was moved right and down, in its pixels", job->jitters)
        .required = true;
    command.text("--depth", "FILE", "Each frame's depth; {} stands for its name (default: flat)", files.depth);
    command.text("--vectors", "FILE", "How far each pixel has moved since the last frame (default: still)",
                 files.vectors);
    add_vector_scale(command, job->options.motion_scale);
    command.text("--reactive", "FILE", "A mask, 0 to 1, of where to distrust earlier frames", files.reactive);
    add_factor(command, "--scale", "S", "Enlarge the first frame's size by S; 1 only anti-aliases (default 2)",
               "as temporal does not shrink", files.scale);
    add_size(command, files);
    add_hdr_and_alpha(command, files, job->options.hdr);
    add_depth_encoding(command, job->options.depth_encoding);
    add_common_flags(command, files);
    add_gpu_flag(command, job->runner);
    return command;
}

}  // namespace upres::cli
