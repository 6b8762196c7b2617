// Views reach pixels where they already lie, so nothing is copied or converted before a filter runs.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <glm/vec4.hpp>
#include <upres/upres.hpp>
#include <vector>

namespace {

bool padded_rows_and_a_crop() {
    std::vector<std::uint8_t> atlas(512 * 64, 90);
    std::vector<std::uint8_t> screen(200 * 100 * 3, 0);

    // RGB in 4-byte pixels, with rows 512 bytes apart, into a 64x32 viewport.
    const upres::View in = upres::view(atlas.data(), 100, 64, 3, 512, 4);
    const upres::View out = upres::view(screen.data(), 200, 100, 3);
    const upres::Status status = upres::fsr(in.cropped({8, 8, 32, 16}), out.cropped({100, 50, 64, 32}));

    return status.ok() && std::count(screen.begin(), screen.end(), 90) == 64 * 32 * 3;
}

bool bottom_up_rows() {
    const float read_back[2] = {0.0F, 1.0F};
    std::uint8_t file[4] = {};

    // OpenGL's first row is the bottom one. The scalar types may differ, too.
    const upres::ConstView in = upres::view(read_back, 1, 2, 1).flipped();
    const upres::Status status = upres::bilinear(in, upres::view(file, 1, 4, 1));

    return status.ok() && file[0] == 255 && file[3] == 0;
}

bool channels_of_glm_vectors() {
    const std::vector<glm::vec4> normals_and_depth(64 * 64, glm::vec4(0, 0, 1, 5));
    const std::vector<float> low_ao(32 * 32, 0.25F);
    std::vector<glm::vec4> lighting(64 * 64, glm::vec4(1));

    // A GLM pointer needs no channel count. One texture gives normals and depth, and AO goes to another's alpha.
    const upres::ConstView gbuffer = upres::view(normals_and_depth.data(), 64, 64);
    const upres::GBuffer high{gbuffer.narrowed(3, 1), gbuffer.narrowed(0, 3)};
    const upres::View alpha = upres::view(lighting.data(), 64, 64).narrowed(3, 1);
    const upres::Status status = upres::depth_aware(upres::view(low_ao.data(), 32, 32, 1), high, {}, alpha);

    const auto only_alpha_changed = [](glm::vec4 pixel) { return pixel.z == 1 && std::abs(pixel.w - 0.25F) < 1e-4F; };
    return status.ok() && std::all_of(lighting.begin(), lighting.end(), only_alpha_changed);
}

bool a_mistake_is_named() {
    std::uint8_t pixels[8 * 8] = {};

    const upres::View image = upres::view(pixels, 8, 8, 1);
    const upres::Status status = upres::fsr(image.cropped({0, 0, 4, 4}), image);
    if (!status.ok()) std::printf("%s\n", status.message());

    return status.code() == upres::StatusCode::overlap;
}

}  // namespace

int main() {
    return padded_rows_and_a_crop() && bottom_up_rows() && channels_of_glm_vectors() && a_mistake_is_named() ? 0 : 1;
}
