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
/// No two arguments of one call may draw a number: compilers take them in different orders, and must draw alike.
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
        if (has(to_.filter, takes_grid)) draw_grid();
        if (has(to_.filter, takes_colour)) draw_colour(channels);
        if (has(to_.filter, takes_signal)) draw_signal(channels);
        if (has(to_.filter, takes_guide)) draw_guides(channels);
        if (has(to_.filter, takes_depth)) draw_depth();
        if (has(to_.filter, takes_noise)) draw_fog(channels);
        if (has(to_.filter, takes_normals)) draw_normals();
        if (has(to_.filter, keeps_history)) draw_frame();
        if (has(to_.filter, takes_cameras)) draw_cameras();
    }

private:
    int below(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
    bool one_in(int count) { return below(count) == 0; }
    bool sometimes(int count) { return one_in(count) && !recipe_.is_plain; }
    float between(double low, double high) { return static_cast<float>(low + (high - low) * below(1001) / 1000); }
    unsigned seed() { return static_cast<unsigned>(random_()); }
    Scalar scalar() { return recipe_.is_plain ? Scalar::f32 : all_scalars[below(4)]; }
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
        const Size size = has(to_.filter, keeps_size) ? recipe_.high : recipe_.low;
        const double grain = one_in(2) ? 0.01 : 0.2;
        const Pattern base = patches(size, seed(), grain);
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
        if (has(to_.filter, writes_low_gbuffer)) {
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
        if (one_in(2)) {
            const Pattern low_normals = patches(recipe_.low, palette, 0.03);
            to_.low_guide = image(recipe_.low, count + below(2), low_normals);
        }
        if (sometimes(4)) sprinkle(to_.guide, {nan, infinity, -0.5});
        if (has(to_.filter, writes_low_gbuffer)) to_.destination_channels += count;
    }

    void draw_fog(int channels) {
        DepthAwareNoisyOptions& options = to_.fog;
        options.frame = seed();
        options.dither = sometimes(2);
        if (one_in(3)) options.radius = between(0, one_in(2) ? 4 : 16);
        if (sometimes(3)) to_.low_start = depth_image(recipe_.low, palette_, 0.5);
        if (one_in(4)) {
            const Pattern turns = noise(seed());
            to_.noise_tile = image({1 + below(70), 1 + below(9)}, 4, turns);
        }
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

    void draw_frame() {
        draw_depth();
        to_.depth = {};  // a frame has only the low one
        to_.grid = {GridKind::stretch, 0, between(-1, 1), between(-1, 1)};
        if (!one_in(4)) {
            const Pattern shifts = patches(recipe_.low, palette_, 0.02);
            to_.vectors = image(recipe_.low, 2 + below(3), shifts);
        }
        for (float& scale : to_.vector_scale) scale = between(-3, 3);
        if (one_in(3)) to_.reactive = image(recipe_.low, 1, noise(seed()));
        if (sometimes(3)) to_.history_scale = between(0.5, 2);
        if (sometimes(4)) sprinkle(to_.vectors, {nan, infinity, -1000});
    }

    void draw_cameras() {
        to_.destination_channels = 2;
        to_.destination_scalar = sometimes(2) ? Scalar::f16 : Scalar::f32;
        to_.grid = {GridKind::stretch, 0, between(-1, 1), between(-1, 1)};
        to_.clip_depth = below(3);
        to_.y_up = one_in(2);
        to_.depth = image(recipe_.high, 1, patches(recipe_.high, seed(), 0.002));
        if (sometimes(4)) sprinkle(to_.depth, {nan, infinity, 1});
        for (auto& column : to_.cameras[1]) {
            for (float& entry : column) entry += between(-0.01, 0.01);
        }
    }

    Scenario& to_;
    const Recipe& recipe_;
    std::mt19937 random_;
    unsigned palette_ = 0;
};

std::string text(Size size) { return std::to_string(size.width) + "x" + std::to_string(size.height); }

}  // namespace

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
    scenario.destination_size = has(which, keeps_size) ? source.size() : destination;
    scenario.destination_channels = source.channels();
    scenario.destination_scalar = Scalar::f32;
    scenario.destination_layout = Layout::packed;
    (has(which, takes_depth) ? scenario.depth : scenario.guide) = Image(destination, 1, flat(1));
    return scenario;
}

Image Scenario::make_destination() const {
    return {destination_size, destination_channels, destination_scalar, destination_layout};
}

Call Scenario::call_with(const View& destination, const std::vector<ConstView>& mip_views) const {
    Call call;
    static_cast<Settings&>(call) = *this;
    call.source = source;
    call.destination = destination;
    call.guide = call.normals = guide;
    call.low_guide = call.low_normals = low_guide;
    call.mips = mip_views.data();
    call.mip_count = static_cast<int>(mip_views.size());
    call.depth = depth;
    call.low_depth = low_depth;
    call.low_start = low_start;
    call.noise_tile = noise_tile;
    call.vectors = vectors;
    call.reactive = reactive;
    if (has(filter, writes_low_gbuffer)) {
        call.low_depth = destination.narrowed(0, 1);
        call.low_normals = guide.view().empty() ? View{} : destination.narrowed(1, guide.channels());
    }
    return call;
}

Status Scenario::run(const View& destination, const Execution& execution) const {
    return descriptor_of(filter).run(call_with(destination, {mips.begin(), mips.end()}), execution);
}

Image Scenario::result(Backend backend) const {
    Image destination = make_destination();
    const Status status = run(destination, on(backend));
    if (!status.ok()) throw std::runtime_error(name + ": " + status.message());
    if (status.backend() != backend) throw std::runtime_error(name + " ran on " + upres::name_of(status.backend()));
    return destination;
}

std::vector<double> Scenario::comparable(const Image& image) const {
    std::vector<double> values = image.values();
    for (double& value : values) value = colour.hdr ? std::copysign(std::sqrt(std::abs(value)), value) : value;
    return values;
}

std::vector<std::size_t> Scenario::pixels_off(const std::vector<double>& truth,
                                              const std::vector<double>& values) const {
    double range = 1;  // more only with motion or HDR, or where downsampling copies a vast depth
    for (const double value : truth) range = std::isfinite(value) ? std::max(range, std::abs(value)) : range;
    double allowed = range * (destination_scalar == Scalar::f16 ? 2e-4 + 0x1p-10 : 2e-4);
    if (destination_scalar == Scalar::u8) allowed = 1.001 / 255;
    if (has(filter, keeps_history)) allowed += range * 0x1p-9;  // it is kept in halves, which may round either way

    std::vector<std::size_t> off;
    for (std::size_t i = 0; i < truth.size(); ++i) {
        const std::size_t pixel = i / static_cast<std::size_t>(destination_channels);
        const bool differs = std::isnan(truth[i]) != std::isnan(values[i]) || std::abs(truth[i] - values[i]) > allowed;
        if (differs && (off.empty() || off.back() != pixel)) off.push_back(pixel);
    }
    return off;
}

}  // namespace upres::test
