// FSR on a GPU, from a render size that changes each frame.
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <upres/shaders.hpp>

#include "host.hpp"

namespace {

constexpr std::uint64_t scene_texture = 0;
constexpr std::uint64_t back_buffer = 1;
constexpr upres::Size display{320, 180};

void enlarge(upres::gpu::Host& host, std::vector<upres::gpu::Texture>& textures, upres::Size rendered) {
    upres::ShaderImages images;
    images.source = {scene_texture, {0, 0, rendered.width, rendered.height}, 3, upres::Scalar::u8};
    images.destination = {back_buffer, {0, 0, display.width, display.height}, 3, upres::Scalar::u8};
    upres::FsrOptions options;
    options.stops = 0.5F;
    const upres::ShaderTarget target{upres::ShaderLanguage::glsl, upres::ShaderStage::compute};

    static upres::ShaderPlan plan;
    const upres::Status status = upres::plan_passes(plan, images, options, target);
    if (!status.ok()) throw std::runtime_error(status.message());
    host.run(plan, textures);
}

/// Fills the top left of the scene's texture. The rest keeps what earlier frames drew.
void render(upres::gpu::Texture& scene, upres::Size size, std::byte grey) {
    const upres::View part = scene.view_of({scene_texture, {0, 0, size.width, size.height}});
    for (int y = 0; y < size.height; ++y) std::fill(part.pixel(0, y), part.pixel(size.width, y), grey);
}

}  // namespace

int main() try {
    const auto host = upres::gpu::make_vulkan_host({});
    std::vector<upres::gpu::Texture> textures(2, {display, upres::Scalar::u8});
    for (const int percent : {100, 77, 50}) {
        const upres::Size rendered{display.width * percent / 100, display.height * percent / 100};
        const auto grey = static_cast<std::byte>(percent);
        render(textures[scene_texture], rendered, grey);
        enlarge(*host, textures, rendered);
        const std::vector<std::byte>& shown = textures[back_buffer].bytes;
        if (shown[shown.size() - 4] != grey) throw std::runtime_error("an earlier frame shows in the far corner");
    }
    std::printf("Enlarged three frames on %s\n", host->device_name().c_str());
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
