#include "frames.hpp"

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb_image.h>

#include <cstdlib>
#include <map>
#include <opencv2/imgproc.hpp>
#include <stdexcept>
#include <string>

#include "scene/scene.hpp"

namespace bench {
namespace {

template <class Texel>
cv::Mat copy_of(const scene::Image<Texel>& image) {
    const upres::ConstView view = image.view();
    return cv::Mat(view.height, view.width, CV_32FC(view.channels), const_cast<std::byte*>(view.data)).clone();
}

/// Repeated and not resized, so that it keeps its own density of detail.
cv::Mat tiled_picture(const char* path, cv::Size size) {
    int width = 0;
    int height = 0;
    stbi_uc* const pixels = stbi_load(path, &width, &height, nullptr, 3);
    if (pixels == nullptr) throw std::runtime_error(std::string(path) + ": " + stbi_failure_reason());
    const cv::Mat tiled =
        cv::repeat(cv::Mat(height, width, CV_8UC3, pixels), size.height / height + 1, size.width / width + 1);
    cv::Mat part = tiled(cv::Rect({}, size)).clone();
    stbi_image_free(pixels);
    return part;
}

cv::Mat resized(const cv::Mat& image, cv::Size size, int method) {
    cv::Mat result;
    cv::resize(image, result, size, 0, 0, method);
    return result;
}

const scene::Geometry& geometry() {
    static const scene::Geometry rendered = scene::render_geometry({size_1080p.width, size_1080p.height});
    return rendered;
}

}  // namespace

cv::Mat colour(cv::Size size) {
    const char* const path = std::getenv("UPRES_BENCH_PICTURE");
    static const cv::Mat rendered =
        path != nullptr ? cv::Mat()
                        : converted(copy_of(scene::render_colour({size_1080p.width, size_1080p.height}, 2)), CV_8U);
    static std::map<std::pair<int, int>, cv::Mat> made;
    cv::Mat& rgba = made[{size.width, size.height}];
    if (rgba.empty()) {
        cv::cvtColor(path != nullptr ? tiled_picture(path, size) : resized(rendered, size, cv::INTER_LINEAR), rgba,
                     cv::COLOR_RGB2RGBA);
    }
    return rgba;
}

cv::Mat depth(cv::Size size) { return resized(copy_of(geometry().depth), size, cv::INTER_NEAREST_EXACT); }

cv::Mat normals(cv::Size size) {
    cv::Mat biased;
    copy_of(geometry().normals).convertTo(biased, CV_8U, 127.5, 127.5);
    return resized(biased, size, cv::INTER_NEAREST_EXACT);
}

cv::Mat signal(cv::Size size) {
    cv::Mat nearness;
    cv::normalize(1 / depth(size_1080p), nearness, 0, 1, cv::NORM_MINMAX);
    return resized(nearness, size, cv::INTER_AREA);
}

cv::Mat without_alpha(const cv::Mat& rgba) {
    cv::Mat rgb;
    cv::cvtColor(rgba, rgb, cv::COLOR_RGBA2RGB);
    return rgb;
}

cv::Mat converted(const cv::Mat& image, int to, double scale) {
    cv::Mat result;
    image.convertTo(result, to, scale * (to == CV_8U ? 255 : 1) / (image.depth() == CV_8U ? 255 : 1));
    return result;
}

cv::Mat unaligned(const cv::Mat& image) {
    const cv::Mat wider(image.rows, image.cols + 3, image.type());
    cv::Mat part = wider.colRange(1, image.cols + 1);
    image.copyTo(part);
    return part;
}

}  // namespace bench
