#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfMultiPartInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfStandardAttributes.h>

#include <functional>

#include "shell.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using Names = std::vector<std::string>;
using Values = std::vector<float>;

struct Part {
    std::vector<std::string> channels;
    std::string name = "main";
    Imath::Box2i data = {{0, 0}, {0, 0}};
    Imath::Box2i frame = {{0, 0}, {0, 0}};
    Imf::Compression compression = Imf::ZIP_COMPRESSION;
};

/// The channels are flat, and hold 1, 2, 3 and so on in the order given.
void put_exr(const std::vector<Part>& parts, const std::function<void(Imf::Header&)>& add_attributes = {}) {
    std::vector<Imf::Header> headers;
    for (const Part& part : parts) {
        Imf::Header& header = headers.emplace_back(part.frame, part.data);
        header.setName(part.name);
        header.setType(Imf::SCANLINEIMAGE);
        if (add_attributes) add_attributes(header);
        header.compression() = part.compression;
        for (const std::string& channel : part.channels) header.channels().insert(channel, Imf::Channel(Imf::FLOAT));
    }
    Imf::MultiPartOutputFile file("in.exr", headers.data(), static_cast<int>(headers.size()));
    std::vector<Values> planes;
    int index = 0;
    for (const Part& part : parts) {
        Imf::FrameBuffer buffer;
        for (const std::string& channel : part.channels) {
            const Imath::V2i size = part.data.size() + Imath::V2i(1);
            planes.emplace_back(size.x * size.y, static_cast<float>(planes.size() + 1));
            buffer.insert(channel, Imf::Slice::Make(Imf::FLOAT, planes.back().data(), part.data));
        }
        Imf::OutputPart output(file, index++);
        output.setFrameBuffer(buffer);
        output.writePixels(part.data.size().y + 1);
    }
}

upres::files::InputFile opened(const std::string& name, const Names& usual = {}) {
    return upres::files::InputFile(upres::files::Reader("in.exr"), {name, true, usual});
}

Values layer(const std::string& name = "", const Names& usual = {}) {
    return values_of(opened(name, usual).decode().view());
}

TEST_CASE_METHOD(Folder, "an EXR gives its main or only layer, or the one that is named") {
    put_exr({{{"R", "G", "B", "A", "Z", "light.r", "light.g", "light.b"}}});
    CHECK(layer() == Values{1, 2, 3, 4});
    CHECK(layer("Z") == Values{5});
    CHECK(layer("A") == Values{4});
    CHECK(layer("light") == Values{6, 7, 8});
    CHECK_THROWS_WITH(layer("fog"), "in.exr has no layer fog: it has R, G, B, A, Z, light");

    put_exr({{{"View.Mist.whatever"}}});
    CHECK(layer() == Values{1});

    put_exr({{{"View.Normal.X", "View.Normal.Y", "View.Normal.Z", "View.Depth.Z", "flow.u", "flow.v"}}});
    CHECK(layer("View.Normal") == Values{1, 2, 3});
    CHECK(layer("flow") == Values{5, 6});
    CHECK_THROWS_WITH(layer(), Contains("--layer: View.Depth, View.Normal, flow"));

    put_exr({{{"Z", "light.R", "light.G", "light.B"}}});
    CHECK_THROWS_WITH(layer(), Contains("--layer: Z, light"));

    put_exr({{{"R", "G", "B"}, "beauty"}, {{"Z"}, "depth"}});
    CHECK(layer("depth") == Values{4});
    CHECK_THROWS_WITH(layer(), Contains("--layer: beauty, depth"));
}

TEST_CASE_METHOD(Folder, "a layer needs no prefix where that is clear") {
    const Names depth{"Z", "Depth"};
    put_exr(
        {{{"View.Normal.X", "View.Normal.Y", "View.Normal.Z", "View.Mist.Z", "View.Depth.Z", "View.NoisyDepth.Z"}}});
    CHECK(layer("normal") == Values{1, 2, 3});
    CHECK(layer("Normal.Y") == Values{2});
    CHECK(layer("", depth) == Values{5});
    CHECK(layer("Mist", depth) == Values{4});
    CHECK_THROWS_WITH(layer("Z"), Contains("several layers that end in Z"));

    put_exr({{{"Near.Depth.Z", "Far.Depth.Z"}}});
    CHECK_THROWS_WITH(layer("", depth), Contains("in full: Far.Depth, Near.Depth"));
    put_exr({{{"View.Normal.X", "View.Normal.Y", "View.Normal.Z", "View.AO.Y"}}});
    CHECK_THROWS_WITH(layer("", depth), Contains("pick one"));
    put_exr({{{"X", "Y", "Z"}, "normal"}, {{"Z"}, "distance"}});
    CHECK(layer("", depth) == Values{4});
}

TEST_CASE_METHOD(Folder, "an EXR passes on its channels' names, its primaries and its pixels' aspect") {
    const Imf::Chromaticities aces({0.7347F, 0.2653F}, {0, 1}, {0.0001F, -0.077F}, {0.32168F, 0.33767F});
    const auto written = [&](const Names& names, int channels) {
        put_exr({{names}}, [&](Imf::Header& header) {
            header.pixelAspectRatio() = 1.1F;
            Imf::addChromaticities(header, aces);
        });
        const auto result = noise({2, 2}, channels, upres::Scalar::f32, 1);
        upres::files::WriteOptions options;
        options.metadata = carried(opened("").description(), static_cast<int>(names.size()), result.view());
        upres::files::write_image("in.exr", result.view(), options);
        const Imf::MultiPartInputFile file("in.exr");
        CHECK(file.header(0).pixelAspectRatio() == 1.1F);
        CHECK((Imf::chromaticities(file.header(0)) == aces));
        CHECK(layer() == values_of(result.view()));
        return opened("").description().metadata.channel_names;
    };
    const Names vectors{"View.Vector.X", "View.Vector.Y", "View.Vector.Z", "View.Vector.W"};
    CHECK(written(vectors, 4) == vectors);
    CHECK(written(vectors, 2) == Names{"View.Vector.X", "View.Vector.Y"});
    CHECK(written({"Z"}, 1) == Names{"Z"});
    CHECK(written({"AO.R", "AO.G", "AO.B"}, 1) == Names{"AO.Y"});
    CHECK(written({"fog.V"}, 3) == Names{"fog.R", "fog.G", "fog.B"});
}

TEST_CASE_METHOD(Folder, "an EXR is read as its display window, in any compression") {
    put_exr({{{"Y"}, "cropped", {{6, -2}, {6, -2}}, {{5, -2}, {7, -2}}}});
    CHECK(layer() == Values{0, 1, 0});
    put_exr({{{"Y"}, "overscan", {{-3, -3}, {4, 3}}, {{0, 0}, {1, 0}}}});
    CHECK(layer() == Values{1, 1});
    const Imath::Box2i window{{0, 0}, {39, 39}};
    for (const auto compression : {Imf::PIZ_COMPRESSION, Imf::PXR24_COMPRESSION, Imf::DWAA_COMPRESSION}) {
        put_exr({{{"R", "G", "B"}, "main", window, window, compression}});
        CHECK(layer().back() == Approx(3).epsilon(0.01));
    }
    const std::string whole = contents("in.exr");
    for (std::size_t length = 4; length < whole.size(); length += 7) {
        put("in.exr", whole.substr(0, length));
        CHECK_THROWS_WITH(layer(), Contains("cut short"));
    }
}

TEST_CASE_METHOD(Folder, "each file of a command may be a layer of one EXR") {
    put_exr({{{"R", "G", "B", "Z", "ao.Y", "normal.X", "normal.Y", "normal.Z"}}});
    for (const std::string arguments :
         {"in.exr:ao out.exr --depth in.exr --normals in.exr:normal", "in.exr out.exr --layer ao --depth in.exr:Z"}) {
        CHECK(warnings_of("depth-aware " + arguments).empty());
        CHECK(values_of(read("out.exr").view()).at(0) == Approx(5));
    }
    CHECK_THAT(run("bilinear in.exr out.exr --layer fog").err, Contains("has no layer fog"));
}

TEST_CASE_METHOD(Folder, "an EXR holds what was written, in floats or halves") {
    const auto image = noise({5, 40}, GENERATE(1, 2, 3, 4), upres::Scalar::f32, 1);
    upres::files::write_image("in.exr", image.view().flipped());
    CHECK(layer() == values_of(image.view().flipped()));
    upres::files::write_image("in.exr", image.view(), {16});
    CHECK(layer() == values_of(upres::files::converted(image.view(), upres::Scalar::f16).view()));
}

TEST_CASE_METHOD(Folder, "an EXR's alpha is premultiplied, and halves warn of what they cannot hold") {
    upres::files::write_image("in.exr", noise({5, 5}, 4, upres::Scalar::f32, 1).view());
    const std::string by_default = run("easu in.exr -").out;
    CHECK((by_default == run("easu in.exr - --alpha premultiplied").out));
    CHECK((by_default != run("easu in.exr - --alpha straight").out));

    const float far = 1e5F;
    upres::files::write_image("in.exr", upres::view(&far, 1, 1, 1));
    CHECK_THAT(warnings_of("bilinear in.exr out.exr --bits 16"), Contains("65504") && Contains("--bits"));
}

}  // namespace
