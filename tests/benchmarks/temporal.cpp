// temporal, from 540p to 1080p in RGBA8. Its time depends on the motion, so it has frames of its own.
#include <algorithm>
#include <cmath>
#include <memory>

#include "frames.hpp"
#include "harness.hpp"

namespace bench {
namespace {

/// Frame `t` of a walk between pillars, at 1.7 m/s and 60 Hz. The nearest is 2 m away.
struct Walk {
    cv::Mat_<cv::Vec4b> colour = cv::Mat_<cv::Vec4b>(size_540p);
    cv::Mat_<float> depth = cv::Mat_<float>(size_540p);
    cv::Mat_<cv::Vec2f> motion = cv::Mat_<cv::Vec2f>(size_540p);

    explicit Walk(double t) {
        const double focal = 0.8 * size_540p.width;
        for (int y = 0; y < size_540p.height; ++y) {
            for (int x = 0; x < size_540p.width; ++x) {
                const double u = (x + 0.5 - size_540p.width / 2.0) / focal;
                const double v = (y + 0.5 - size_540p.height / 2.0) / focal;
                const double z = distance(u, v, t);
                depth(y, x) = static_cast<float>(z);
                motion(y, x) = cv::Vec2d(u - (u * z + sideways) / (z + forwards), v - v * z / (z + forwards)) * focal;
                const double bands = 127 + 60 * std::sin(v * z * 23 + 3 * (z + forwards * t));
                const auto level = [&](double stripes) {
                    return bands + 60 * std::sin((u * z + sideways * t) * stripes);
                };
                colour(y, x) = cv::Vec4d(level(17), level(22), level(27), 255);
            }
        }
    }

private:
    static constexpr double sideways = 0.012;  // metres a frame
    static constexpr double forwards = 0.025;

    static double distance(double u, double v, double t) {
        double z = 1.6 / std::max(v, 0.04);  // the floor, up to a far wall
        for (int pillar = 0; pillar < 8; ++pillar) {
            const double ahead = 2 + 1.7 * pillar - forwards * t;
            const double centre = (pillar % 2 == 1 ? 1.1 : -0.9) - sideways * t;
            if (std::abs(u * ahead - centre) < 0.2) z = std::min(z, ahead);
        }
        return z;
    }
};

/// The worst case: every texel moves its own way, by up to 32 texels.
Walk scattered(Walk walk) {
    walk.motion = walk.motion.clone();
    cv::randu(walk.motion, cv::Scalar::all(-32), cv::Scalar::all(32));
    return walk;
}

/// Two frames take turns.
Case make_case(const Walk& even, const Walk& odd) {
    struct Camera {
        upres::History history;
        std::int64_t frame = 0;
    };
    const Call call = [even, odd, camera = std::make_shared<Camera>()](const upres::View& out,
                                                                       const upres::Execution& how) {
        const Walk& walk = camera->frame % 2 == 0 ? even : odd;
        const upres::Frame frame{view_of(walk.colour), view_of(walk.depth), view_of(walk.motion)};
        upres::TemporalOptions options;
        options.jitter = upres::jitter(camera->frame++, frame.colour.size(), out.size());
        return upres::temporal(frame, camera->history, out, options, how);
    };
    Case made{call, cv::Mat(size_1080p, CV_8UC4)};
    made.warm_ups = 2;  // a history has two generations to page in
    return made;
}

const Walk& walk_at(int t) {
    static const Walk frames[] = {Walk(0), Walk(1)};
    return frames[t];
}

}  // namespace

void add_temporal_benchmarks() {
    add_headline("temporal/headline", [] { return make_case(walk_at(0), walk_at(1)); });
    add_wide("temporal-random/headline", [] { return make_case(scattered(walk_at(0)), scattered(walk_at(1))); });
}

}  // namespace bench
