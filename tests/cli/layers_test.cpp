// What the command does with a renderer's EXR files: which file gets which layer, and what becomes of alpha.
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfOutputFile.h>

#include "shell.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using upres::Scalar;
using Values = std::vector<float>;

/// Noise in the passes that Blender writes.
void put_passes(const std::string& name, int side) {
    const std::vector<std::string> channels = {"AO.R",     "AO.G",       "AO.B",       "Depth.Z",   "Normal.X",
                                               "Normal.Y", "Normal.Z",   "Vector.X",   "Vector.Y",  "Vector.Z",
                                               "Vector.W", "Combined.R", "Combined.G", "Combined.B"};
    Imf::Header header(side, side);
    Imf::FrameBuffer buffer;
    std::vector<Values> planes;
    for (const std::string& channel : channels) {
        planes.push_back(values_of(noise({side, side}, 1, Scalar::f32, static_cast<unsigned>(planes.size())).view()));
        header.channels().insert("ViewLayer." + channel, Imf::Channel(Imf::FLOAT));
        buffer.insert("ViewLayer." + channel, Imf::Slice::Make(Imf::FLOAT, planes.back().data(), header.dataWindow()));
    }
    Imf::OutputFile file(name.c_str(), header);
    file.setFrameBuffer(buffer);
    file.writePixels(side);
}

std::string output_of(const std::string& arguments) {
    CHECK(warnings_of(arguments).empty());
    return contents("out.pfm");
}

TEST_CASE_METHOD(Folder, "--layer is the input's, and the other files find their usual layers") {
    put_passes("low.exr", 4);
    put_passes("high.exr", 8);
    CHECK(
        (output_of("depth-aware low.exr out.pfm --layer AO --depth high.exr --low-depth low.exr --normals high.exr") ==
         output_of("depth-aware low.exr:ViewLayer.AO out.pfm --depth high.exr:ViewLayer.Depth "
                   "--low-depth low.exr:ViewLayer.Depth --normals high.exr:ViewLayer.Normal")));

    CHECK((output_of("multistep low.exr out.pfm --layer AO --guide high.exr") ==
           output_of("multistep low.exr:AO out.pfm --guide high.exr:Combined")));

    // Where the input has no layers, it can only mean those of the other files.
    upres::files::write_image("low.pfm", noise({4, 4}, 1, Scalar::f32, 1).view());
    CHECK((output_of("multistep low.pfm out.pfm --guide high.exr --layer Normal") ==
           output_of("multistep low.pfm out.pfm --guide high.exr:Normal")));

    CHECK(warnings_of("temporal low.exr a --jitters halton --layer AO --depth {}.exr --vectors {}.exr").empty());
    CHECK(read("a/low.exr").view().channels == 3);
}

TEST_CASE_METHOD(Folder, "the advice for a Vector pass leads to a format that holds it") {
    put_passes("in.exr", 4);
    for (const std::string extension : {"flo", "pfm", "png", "jpg"}) {
        CHECK_THAT(run("bilinear in.exr:Vector out." + extension + (extension == "flo" ? "" : " --motion")).err,
                   Contains("use .exr or .npy") && !Contains("alpha"));
    }
    CHECK(warnings_of("bilinear in.exr:Vector out.npy --motion").empty());
    CHECK_THAT(warnings_of("bilinear in.exr:Vector out.flo --motion"), Contains("the first 2 of the 4"));
    CHECK(values_of(read("out.flo").view()) == values_of(read("out.npy").view().narrowed(0, 2)));
}

TEST_CASE_METHOD(Folder, "alpha is converted between an EXR and a PNG, unless --alpha is given") {
    const std::string filter = GENERATE("neural", "fsr --hdr", "bilinear");
    CAPTURE(filter);
    const auto first_pixel = [&](const std::string& from, const std::string& to, const std::string& flags = "") {
        CHECK(warnings_of(filter + " " + from + " " + to + " --scale 1 " + flags).empty());
        return values_of(read(to).view());
    };
    const Values faint{0.01F, 0.006F, 0.002F, 0.01F};
    upres::files::write_image("in.exr", upres::view(faint.data(), 1, 1, 4));
    CHECK(first_pixel("in.exr", "out.png", "--bits 8") == Values{255, 153, 51, 3});
    CHECK(first_pixel("in.exr", "raw.png", "--bits 8 --alpha independent") == Values{3, 2, 1, 3});
    CHECK_THAT(first_pixel("in.exr", "same.exr"), Catch::Approx(faint).epsilon(1e-4F));
    first_pixel("in.exr", "deep.png");
    CHECK_THAT(first_pixel("deep.png", "back.exr"), Catch::Approx(faint).epsilon(1e-3F));
}

}  // namespace
