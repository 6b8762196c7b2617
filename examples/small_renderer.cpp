// The frame loop of a small rasteriser that has only colour, depth and two matrices. It draws a quarter of the pixels,
// and temporal() makes of them a picture that is about as close to the truth as drawing them all would be.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <glm/gtc/matrix_transform.hpp>
#include <upres/camera_motion.hpp>
#include <upres/temporal.hpp>
#include <vector>

namespace {

struct Target {
    upres::Size size;
    int channels = 1;
    std::vector<float> values = std::vector<float>(static_cast<std::size_t>(size.width * size.height * channels));

    float& at(int x, int y) {
        return values[static_cast<std::size_t>(y) * static_cast<std::size_t>(size.width) + static_cast<std::size_t>(x)];
    }
    upres::View view() { return upres::view(values.data(), size.width, size.height, channels); }
};

/// Stands in for the renderer: a field of upright triangles in shades of grey, with a depth buffer as OpenGL's.
void render(const glm::mat4& view_projection, Target& colour, Target& depth) {
    std::fill(colour.values.begin(), colour.values.end(), 0.5F);
    std::fill(depth.values.begin(), depth.values.end(), 1.0F);
    const glm::vec2 extent(colour.size.width, colour.size.height);
    const auto on_screen = [&](glm::vec3 point) {
        const glm::vec4 clip = view_projection * glm::vec4(point, 1);
        return (glm::vec3(clip.x, -clip.y, clip.z) / clip.w + 1.0F) / 2.0F * glm::vec3(extent, 1);
    };
    for (int i = 0; i < 49; ++i) {
        const glm::vec3 foot(i % 7 - 3, 0, i / 7 - 3);
        const glm::vec3 a = on_screen(foot), b = on_screen(foot + glm::vec3(0.8F, 0, 0.2F));
        const glm::vec3 c = on_screen(foot + glm::vec3(0.3F, 1.5F, 0));
        const glm::mat3 to_shares = inverse(glm::mat3(a.x, a.y, 1, b.x, b.y, 1, c.x, c.y, 1));
        const glm::ivec2 first(max(glm::vec2(min(min(a, b), c)), 0.0F));
        const glm::ivec2 last(min(glm::vec2(max(max(a, b), c)), extent - 1.0F));
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) {
                const glm::vec3 shares = to_shares * glm::vec3(glm::vec2(x, y) + 0.5F, 1);
                const float z = dot(shares, glm::vec3(a.z, b.z, c.z));
                if (std::min({shares.x, shares.y, shares.z}) < 0 || z >= depth.at(x, y)) continue;
                depth.at(x, y) = z;
                colour.at(x, y) = static_cast<float>(i * 5 % 11) / 10;
            }
        }
    }
}

/// The mean of `samples` x `samples` samples in each pixel.
Target supersampled(const glm::mat4& view_projection, upres::Size size, int samples) {
    Target colour{{size.width * samples, size.height * samples}}, depth{colour.size}, mean{size};
    render(view_projection, colour, depth);
    for (int y = 0; y < colour.size.height; ++y) {
        for (int x = 0; x < colour.size.width; ++x) {
            mean.at(x / samples, y / samples) += colour.at(x, y) / static_cast<float>(samples * samples);
        }
    }
    return mean;
}

double rms_error(const Target& picture, const Target& truth) {
    double sum = 0;
    for (std::size_t i = 0; i < truth.values.size(); ++i) sum += std::pow(picture.values[i] - truth.values[i], 2);
    return std::sqrt(sum / static_cast<double>(truth.values.size()));
}

}  // namespace

int main() {
    const upres::Size low{160, 90};
    Target colour{low}, depth{low}, motion{low, 2}, screen{{320, 180}};
    const float near_plane = 0.5F, far_plane = 50;
    const glm::mat4 projection = glm::perspective(0.8F, 16.0F / 9, near_plane, far_plane);

    upres::History history;
    upres::TemporalOptions options;
    options.depth_encoding = {upres::DepthKind::standard, near_plane, far_plane};
    glm::mat4 last_view_projection(1);

    for (int frame = 0; frame < 32; ++frame) {
        const glm::vec3 eye(0.04F * static_cast<float>(frame) - 1, 3, 8);
        const glm::mat4 camera = glm::lookAt(eye, glm::vec3(0), glm::vec3(0, 1, 0));
        const glm::mat4 view_projection = projection * camera;
        if (frame == 0) last_view_projection = view_projection;

        // Only the drawing is jittered. The matrices that give the motion are not.
        options.jitter = upres::jitter(frame, low, screen.size);
        render(upres::jittered(projection, options.jitter, low) * camera, colour, depth);
        upres::Status status =
            upres::camera_motion(depth.view(), view_projection, last_view_projection, motion.view(), {options.jitter});
        if (status)
            status = upres::temporal({colour.view(), depth.view(), motion.view()}, history, screen.view(), options);
        if (!status) {
            std::puts(status.message());
            return 1;
        }
        last_view_projection = view_projection;
    }

    const Target truth = supersampled(last_view_projection, screen.size, 4);
    const double ours = rms_error(screen, truth);
    const double native = rms_error(supersampled(last_view_projection, screen.size, 1), truth);
    std::printf("RMS error: %.4f by temporal from half size, %.4f drawn at full size\n", ours, native);
    return ours < 1.15 * native ? 0 : 1;
}
