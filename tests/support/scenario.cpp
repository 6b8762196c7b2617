#include "scenario.hpp"

#include <cmath>
#include <limits>
#include <random>
#include <stdexcept>

namespace upres::test {
namespace {

constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

/// Draws a scenario. All its images show the same slanted patches, so that edges line up as they do in a frame.
class Drawing {
public:
    Drawing(Scenario& scenario, const Recipe& recipe)
        : to_(scenario), recipe_(recipe), random_(recipe.seed * 16 + static_cast<unsigned>(scenario.filter)) {}

    void draw() {
        const int channels = recipe_.channels.value_or(1 + below(4));
        to_.destination_size = recipe_.high;
        to_.destination_channels = channels;
        to_.destination_scalar = one_in(2) ? Scalar::f32 : scalar();
        to_.destination_layout = layout();
        if (to_.filter != Filter::rcas) draw_grid();
        if (to_.filter <= Filter::fsr) return draw_colour(channels);

        draw_signal(channels);
        if (to_.filter >= Filter::joint_bilateral && to_.filter <= Filter::side_window) draw_guides(channels);
        if (to_.filter >= Filter::depth_aware) draw_depth();
        if (to_.filter == Filter::depth_aware_noisy) draw_fog(channels);
        if (to_.filter == Filter::depth_aware || to_.filter == Filter::downsample_gbuffer) draw_normals();
    }

private:
    int below(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
    bool one_in(int count) { return below(count) == 0; }
    bool sometimes(int count) { return one_in(count) && !recipe_.plain; }
    float between(double low, double high) { return static_cast<float>(low + (high - low) * below(1001) / 1000); }
    unsigned seed() { return static_cast<unsigned>(random_()); }
    Scalar scalar() { return recipe_.plain ? Scalar::f32 : all_scalars[below(4)]; }
    Scalar source_scalar() { return recipe_.scalar.value_or(scalar()); }
    Layout layout() { return recipe_.layout.value_or(static_cast<Layout>(below(4))); }

    /// Patches of 0.1 to 0.9, with a slope and `grain` of noise on them.
    Pattern patches(Size size, unsigned palette, double grain) {
        const Size low = recipe_.low;
        const Pattern colours = noise(palette, 0.1, 0.9);
        const Pattern speckle = noise(seed(), -grain, grain);
        return [=](int x, int y, int c) {
            const double u = (x + 0.5) * low.width / size.width;
            const double v = (y + 0.5) * low.height / size.height;
            const double patch =
                colours(static_cast<int>((u + 0.37 * v) / 3.3), static_cast<int>((v + 0.21 * u) / 2.7), c);
            return patch + 0.02 * std::sin(u * 0.7 + v * 0.4 + c) + speckle(x, y, c);
        };
    }

    Image image(Size size, int channels, const Pattern& pattern) {
        const Scalar type = scalar();
        return {size, channels, pattern, type, layout()};
    }

    /// Puts each of `values` in a few places.
    void sprinkle(const Image& image, std::initializer_list<double> values) {
        for (int i = 0; !image.view().empty() && i <= image.size().width * image.size().height / 100; ++i) {
            for (const double value : values) {
                const int x = below(image.size().width);
                const int y = below(image.size().height);
                image.set(x, y, below(image.channels()), value);
            }
        }
    }

    void draw_grid() {
        if (sometimes(3)) to_.grid.kind = one_in(2) ? GridKind::blocks : GridKind::points;
        if (sometimes(4)) to_.grid.jitter_x = between(-1, 1);
        if (sometimes(4)) to_.grid.jitter_y = between(-1, 1);
    }

    void draw_colour(int channels) {
        FsrOptions& options = to_.colour;
        options = {{}, static_cast<Alpha>(below(3)), sometimes(4), one_in(3), one_in(2) ? 1 : between(0, 2), one_in(3)};
        if (one_in(3)) to_.strength = between(0, 2);
        if (options.hdr) to_.destination_scalar = one_in(4) ? Scalar::f16 : Scalar::f32;
        const Size size = to_.filter == Filter::rcas ? recipe_.high : recipe_.low;
        const Pattern base = patches(size, seed(), one_in(2) ? 0.01 : 0.2);
        const int opaque = below(3);  // nowhere, in a band, or everywhere
        const Scalar type = source_scalar();
        const Pattern pattern = [&](int x, int y, int c) {
            const double value = 1.5 * base(x, y, c) - 0.25;  // some of it clips
            if (channels % 2 == 1 || c < channels - 1)
                return options.hdr && value > 0.6 ? std::pow(1 + value, 9) : value;
            return opaque == 2 || (opaque == 1 && (y + x / 37) % 16 < 11) ? 1.0 : value;
        };
        to_.source = Image(size, channels, pattern, type, layout());
        if (sometimes(4)) sprinkle(to_.source, {nan, infinity, -infinity});
    }

    void draw_signal(int channels) {
        palette_ = seed();
        const Pattern pattern = patches(recipe_.low, palette_, 0.05);
        const Scalar type = source_scalar();
        to_.source = Image(recipe_.low, channels, pattern, type, layout());
        to_.motion = channels >= 2 && sometimes(4);
        to_.classic = one_in(4);
        if (!sometimes(3)) return;

        double mark = nan;
        if (is_integer(type) || one_in(2)) {
            mark = below(2);
            to_.holes.invalid = static_cast<float>(mark) * stored_one(type);
        }
        if (one_in(3)) to_.holes.invalid_above = 0.85F * stored_one(type);
        sprinkle(to_.source, {mark, infinity});
        for (int y = 1; y < std::min(recipe_.low.height, 10); ++y) {
            for (int x = recipe_.low.width / 2; x < std::min(recipe_.low.width, recipe_.low.width / 2 + 9); ++x) {
                to_.source.set(x, y, channels - 1, mark);
            }
        }
    }

    void draw_guides(int channels) {
        to_.self_guided = one_in(4);
        const int count = to_.self_guided ? channels : 1 + below(4);
        const unsigned palette = to_.self_guided ? palette_ : seed();
        to_.guide = image(recipe_.high, count, patches(recipe_.high, palette, 0.02));
        if (!to_.self_guided && one_in(3))
            to_.low_guide = image(recipe_.low, count, patches(recipe_.low, palette, 0.02));
        if (sometimes(5)) sprinkle(to_.guide, {nan});
        Size size = recipe_.high;
        for (int left = sometimes(3) ? 1 + below(4) : 0; left > 0; --left) {
            size = {std::max(size.width / 2, 1), std::max(size.height / 2, 1)};
            to_.mips.push_back(image(size, count, patches(size, palette, 0.02)));
        }

        to_.kernel = static_cast<WindowKernel>(one_in(3) ? 0 : below(4));
        if (one_in(3)) to_.bilateral.radius = one_in(4) ? 1 + below(8) : 1 + below(3);
        if (one_in(3)) to_.bilateral.sigma_space = between(0.3, 3);
        if (one_in(3) || to_.self_guided) to_.bilateral.sigma_range = between(0.03, 0.3);
        if (!to_.classic && one_in(3)) to_.bilateral.noise = between(0.02, 0.1) * stored_one(to_.source.view().scalar);
    }

    Image depth_image(Size size, unsigned palette, double nearer = 1) {
        const DepthEncoding& encoding = to_.depth_encoding;
        const Pattern base = patches(size, palette, 0.002);
        const Pattern pattern = [&](int x, int y, int c) {
            const double distance = base(x, y, c) * nearer;
            if (encoding.kind == DepthKind::linear) return distance;
            if (encoding.kind == DepthKind::logarithmic) return std::log1p(distance) / std::log1p(1.25);
            const double ratio = encoding.far_plane ? encoding.near_plane / *encoding.far_plane : 0;
            const double reversed = (encoding.near_plane / distance - ratio) / (1 - ratio);
            return encoding.kind == DepthKind::reversed ? reversed : 1 - reversed;
        };
        Image made = image(size, 1, pattern);
        if (sometimes(4)) sprinkle(made, {nan, infinity, 0, -1, 1});
        return made;
    }

    void draw_depth() {
        to_.depth_encoding = {static_cast<DepthKind>(below(4)), 0.03F};
        if (one_in(2) || to_.depth_encoding.kind == DepthKind::logarithmic) to_.depth_encoding.far_plane = 1.25F;
        palette_ = seed();
        to_.depth = depth_image(recipe_.high, palette_);
        if (!one_in(3)) to_.low_depth = depth_image(recipe_.low, palette_);
        if (one_in(3)) to_.occlusion.sigma_depth = to_.fog.sigma_depth = between(0.005, 0.2);
    }

    void draw_normals() {
        if (to_.filter == Filter::downsample_gbuffer) {
            to_.pick = static_cast<DepthPick>(below(4));
            to_.destination_size = recipe_.low;
            to_.destination_channels = 1;
        }
        if (one_in(3)) return;
        if (one_in(2)) to_.occlusion.normal_encoding = static_cast<NormalEncoding>(below(3));
        if (one_in(3)) to_.occlusion.normal_power = 1 + below(100);
        const int count = to_.occlusion.normal_encoding == NormalEncoding::octahedral ? 2 : 3;
        const unsigned palette = seed();
        to_.guide = image(recipe_.high, count, patches(recipe_.high, palette, 0.03));
        if (one_in(2)) to_.low_guide = image(recipe_.low, count + below(2), patches(recipe_.low, palette, 0.03));
        if (sometimes(4)) sprinkle(to_.guide, {nan, infinity, -0.5});
        if (to_.filter == Filter::downsample_gbuffer) to_.destination_channels += count;
    }

    void draw_fog(int channels) {
        DepthAwareNoisyOptions& options = to_.fog;
        options.frame = seed();
        options.dither = sometimes(2);
        if (one_in(3)) options.radius = between(0, one_in(2) ? 4 : 16);
        if (sometimes(3)) to_.low_start = depth_image(recipe_.low, palette_, 0.5);
        if (one_in(4)) to_.noise_tile = image({1 + below(70), 1 + below(9)}, 4, noise(seed()));
        options.packed = channels == 4 && to_.source.view().scalar == Scalar::u8 && sometimes(2);
        if (options.packed) {
            to_.depth_encoding.far_plane = 1.25F;
            to_.low_depth = {};
            to_.holes = {};
            to_.motion = false;
            to_.destination_channels = 1;
        }
        if (to_.destination_channels == 1 && sometimes(2)) {
            options.tint = Tint{0.9F, 0.5F, 1.0F};
            to_.destination_channels = 3;
        }
    }

    Scenario& to_;
    const Recipe& recipe_;
    std::mt19937 random_;
    unsigned palette_ = 0;
};

template <class Options>
Options with_signal(Options options, const Scenario& scenario) {
    options.grid = scenario.grid;
    options.holes = scenario.holes;
    options.motion = scenario.motion;
    return options;
}

template <class Options>
Options with_guide(Options options, const Scenario& scenario) {
    options.self_guided = scenario.self_guided;
    options.classic = scenario.classic;
    return with_signal(options, scenario);
}

template <class Options>
Options with_depth(Options options, const Scenario& scenario) {
    options.depth_encoding = scenario.depth_encoding;
    options.classic = scenario.classic;
    return with_signal(options, scenario);
}

std::string text(Size size) { return std::to_string(size.width) + "x" + std::to_string(size.height); }

}  // namespace

const char* name_of(Filter filter) {
    constexpr const char* names[] = {"neural",
                                     "easu",
                                     "rcas",
                                     "fsr",
                                     "bilinear",
                                     "joint_bilateral",
                                     "multistep",
                                     "side_window",
                                     "depth_aware",
                                     "depth_aware_noisy",
                                     "downsample_gbuffer"};
    return names[static_cast<int>(filter)];
}

Scenario::Scenario(Filter which, const Recipe& recipe)
    : filter(which),
      name(name_of(which) + (" " + text(recipe.low)) + " to " + text(recipe.high) + ", seed " +
           std::to_string(recipe.seed)) {
    Drawing(*this, recipe).draw();
    const auto note = [this](const char* what, auto value) {
        if (static_cast<int>(value) != 0) name += what + std::to_string(static_cast<int>(value));
    };
    note(" channels=", source.channels());
    note(" from=", source.view().scalar);
    note(" to=", destination_scalar);
    note(" grid=", grid.kind);
    note(" alpha=", colour.alpha);
    note(" hdr=", colour.hdr);
    note(" mobile=", colour.mobile);
    note(" self_guided=", self_guided);
    note(" classic=", classic);
    note(" noise=", bilateral.noise > 0);
    note(" kernel=", filter == Filter::side_window ? kernel : WindowKernel{});
}

Scenario Scenario::defaults(Filter which, const Image& source, Size destination) {
    Scenario scenario;
    scenario.filter = which;
    scenario.name = name_of(which);
    scenario.source = source;
    scenario.destination_size = which == Filter::rcas ? source.size() : destination;
    scenario.destination_channels = source.channels();
    scenario.destination_scalar = Scalar::f32;
    scenario.destination_layout = Layout::packed;
    (which < Filter::depth_aware ? scenario.guide : scenario.depth) = Image(destination, 1, flat(1));
    return scenario;
}

Image Scenario::make_destination() const {
    return {destination_size, destination_channels, destination_scalar, destination_layout};
}

Status Scenario::run(const View& destination, const Execution& execution) const {
    const std::vector<ConstView> mip_views(mips.begin(), mips.end());
    const Guide guides{guide, low_guide, mip_views.data(), static_cast<int>(mip_views.size())};
    switch (filter) {
        case Filter::neural: return neural(source, destination, {grid, colour.alpha, colour.hdr, strength}, execution);
        case Filter::easu: return easu(source, destination, {grid, colour.alpha, colour.hdr, colour.mobile}, execution);
        case Filter::rcas:
            return rcas(source, destination, {colour.stops, colour.denoise, colour.alpha, colour.hdr}, execution);
        case Filter::fsr:
            return fsr(source, destination,
                       {grid, colour.alpha, colour.hdr, colour.mobile, colour.stops, colour.denoise}, execution);
        case Filter::bilinear: return bilinear(source, destination, with_signal(BilinearOptions{}, *this), execution);
        case Filter::joint_bilateral: {
            JointBilateralOptions options;
            options.radius = bilateral.radius.value_or(options.radius);
            options.sigma_space = bilateral.sigma_space.value_or(options.sigma_space);
            options.sigma_range = bilateral.sigma_range;
            return joint_bilateral(source, guides, destination, with_guide(options, *this), execution);
        }
        case Filter::multistep: return multistep(source, guides, destination, with_guide(bilateral, *this), execution);
        case Filter::side_window: {
            SideWindowOptions options;
            options.kernel = kernel;
            return side_window(source, guides, destination, with_guide(options, *this), execution);
        }
        case Filter::depth_aware:
            return depth_aware(source, {depth, guide}, {low_depth, low_guide}, destination,
                               with_depth(occlusion, *this), execution);
        case Filter::depth_aware_noisy: {
            DepthAwareNoisyOptions options = with_depth(fog, *this);
            options.low_start = low_start;
            options.noise_tile = noise_tile;
            return depth_aware_noisy(source, {depth}, {low_depth}, destination, options, execution);
        }
        case Filter::downsample_gbuffer: break;
    }
    const View normals = guide.view().empty() ? View{} : destination.narrowed(1, guide.channels());
    return downsample_gbuffer({depth, guide}, destination.narrowed(0, 1), normals, {grid, depth_encoding, pick},
                              execution);
}

Image Scenario::result(Backend backend) const {
    Image destination = make_destination();
    const Status status = run(destination, on(backend));
    if (!status.ok()) throw std::runtime_error(name + ": " + status.message());
    if (status.backend() != backend) throw std::runtime_error(name + " ran on " + upres::name_of(status.backend()));
    return destination;
}

}  // namespace upres::test
