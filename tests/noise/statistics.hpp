#pragma once

#include <cmath>
#include <numeric>
#include <vector>

namespace noise_tests {

using Samples = std::vector<double>;

inline double mean(const Samples& samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

inline double covariance(const Samples& a, const Samples& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size()) - mean(a) * mean(b);
}

inline double correlation(const Samples& a, const Samples& b) {
    return covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b));
}

}  // namespace noise_tests
