// Ambient occlusion at half resolution, from a reversed-Z depth buffer, with no halo around an object.
#include <cmath>
#include <cstdio>
#include <glm/vec3.hpp>
#include <upres/depth_aware.hpp>
#include <upres/downsample_gbuffer.hpp>
#include <vector>

namespace {

constexpr int width = 640;
constexpr int height = 360;
constexpr float near_plane = 0.1F;

/// Stands in for the G-buffer pass: a disc 2 m away, before a wall at 10 m.
std::vector<float> draw_depth() {
    std::vector<float> depth;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            depth.push_back(near_plane / (std::hypot(x - 320, y - 180) < 99 ? 2.0F : 10.0F));
    }
    return depth;
}

/// Stands in for the costly pass: the disc is in the open, and the wall is shaded.
std::vector<float> compute_ao(std::vector<float> depth) {
    for (float& value : depth) value = near_plane / value < 5 ? 1.0F : 0.3F;
    return depth;
}

}  // namespace

int main() {
    const std::vector<float> depth = draw_depth();
    const std::vector<glm::vec3> normals(depth.size(), glm::vec3(0, 0, 1));
    std::vector<float> low_depth(depth.size() / 4);
    std::vector<glm::vec3> low_normals(depth.size() / 4);
    std::vector<float> ao(depth.size());

    const upres::GBuffer high{upres::view(depth.data(), width, height, 1), upres::view(normals.data(), width, height)};
    const upres::View low_depth_view = upres::view(low_depth.data(), width / 2, height / 2, 1);
    const upres::View low_normals_view = upres::view(low_normals.data(), width / 2, height / 2);

    // On the points grid, texel i is pixel 2i both on the way down and on the way up, so nothing shifts.
    upres::DepthAwareOptions options;
    options.grid.kind = upres::GridKind::points;
    options.depth_encoding = {upres::DepthKind::reversed, near_plane};

    upres::Status status =
        upres::downsample_gbuffer(high, low_depth_view, low_normals_view, {options.grid, options.depth_encoding});
    if (status.ok()) {
        const std::vector<float> low_ao = compute_ao(low_depth);
        status =
            upres::depth_aware(upres::view(low_ao.data(), width / 2, height / 2, 1), high,
                               {low_depth_view, low_normals_view}, upres::view(ao.data(), width, height, 1), options);
    }

    const std::vector<float> truth = compute_ao(depth);
    int wrong = 0;
    for (std::size_t i = 0; i < ao.size(); ++i) wrong += std::abs(ao[i] - truth[i]) < 1.0F / 255 ? 0 : 1;
    std::printf("%s: %d pixels differ from AO at full size\n", status.message(), wrong);
    return status.ok() && wrong == 0 ? 0 : 1;
}
