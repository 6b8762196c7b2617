// The benchmarks' inputs: the sample scene, at any size and in any format.
#pragma once

#include <opencv2/core.hpp>

namespace bench {

inline const cv::Size size_540p{960, 540};
inline const cv::Size size_1080p{1920, 1080};
inline const cv::Size size_1440p{2560, 1440};
inline const cv::Size size_4k{3840, 2160};

/// RGBA8, opaque. The environment variable UPRES_BENCH_PICTURE may name a picture to use in place of the scene.
cv::Mat colour(cv::Size size);

cv::Mat depth(cv::Size size);    ///< Linear, one float.
cv::Mat normals(cv::Size size);  ///< Biased RGB8.

/// One float in 0..1 with the scene's edges: inverse depth, as a stereo matcher gives.
cv::Mat signal(cv::Size size);

cv::Mat without_alpha(const cv::Mat& rgba);

/// To another OpenCV depth, where 8-bit integers are 0..1, times `scale`.
cv::Mat converted(const cv::Mat& image, int to, double scale = 1);

/// The same pixels, as a crop whose rows are aligned to no vector.
cv::Mat unaligned(const cv::Mat& image);

}  // namespace bench
