// A workspace that sufficed for the last release still does. ./run builds this file against both sets of headers.
//
//     workspace measure > FILE    prints the bytes that each of many calls needs, or 0 where it is refused
//     workspace check < FILE      makes each call in just that many bytes
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <random>
#include <upres/upres.hpp>
#include <vector>

namespace {

using namespace upres;

constexpr unsigned calls_a_filter = 600;
constexpr const char* filters[] = {"bilinear",
                                   "easu",
                                   "rcas",
                                   "fsr",
                                   "joint_bilateral",
                                   "multistep",
                                   "side_window",
                                   "depth_aware",
                                   "depth_aware_noisy",
                                   "downsample_gbuffer"};
enum Filter { Bilinear, Easu, Rcas, Fsr, Bilateral, Multistep, SideWindow, DepthAware, Noisy, Downsample };

/// One call, whose arguments all follow from its number.
class Call {
public:
    explicit Call(unsigned number) : random_(number), filter_(number % std::size(filters)) {
        how_.backend = all_backends[below(std::size(all_backends))];
        // Few calls are large enough to take several threads, as those take long.
        const bool large = below(12) == 0 && how_.backend != Backend::reference;
        high_ = large ? Size{one_of({300, 700}), 340} : Size{one_of({1, 7, 33, 130, 257, 700}), one_of({1, 5, 18})};
        if (large) how_.threads = one_of({2, 3, 8});
        if (below(4) == 0)
            how_.region = Rect{high_.width / 3, high_.height / 3, (high_.width + 1) / 2, (high_.height + 1) / 2};

        const int quarters = one_of({4, 5, 6, 8, 8, 8, 12, 16, 32, 64, 400});
        low_ = {(4 * high_.width + quarters - 1) / quarters, (4 * high_.height + quarters - 1) / quarters};
        if (below(8) == 0) low_.width = high_.width;
        if (below(8) == 0) grid_.jitter_x = grid_.jitter_y = -0.25F;
        if (below(4) == 0 && quarters % 4 == 0) grid_ = {one_of({GridKind::blocks, GridKind::points}), quarters / 4};
        channels_ = one_of({1, 2, 3, 4});
    }

    Status run(Workspace& workspace) {
        how_.workspace = &workspace;
        switch (filter_) {
            case Bilinear: return call(bilinear<>, signal<BilinearOptions>());
            case Easu: return call(easu<>, EasuOptions{grid_, alpha(), coin(), coin()});
            case Fsr: return call(fsr<>, FsrOptions{grid_, alpha(), coin(), coin(), 1.0F, coin()});
            case Rcas: low_ = high_; return call(rcas<>, RcasOptions{1.0F, coin(), alpha(), coin()});
            case Bilateral: return run_bilateral();
            case Multistep: return run_multistep();
            case SideWindow: return run_side_window();
            case DepthAware: return run_depth_aware();
            case Noisy: return run_noisy();
            default: return run_downsample();
        }
    }

    /// The inputs, then the results.
    [[nodiscard]] const std::vector<std::vector<unsigned char>>& images() const { return images_; }

    void describe() const {
        std::printf("%s, %d channels, %dx%d to %dx%d, %s, %d threads", filters[filter_], channels_, low_.width,
                    low_.height, high_.width, high_.height, name_of(how_.backend), how_.threads);
    }

private:
    std::size_t below(std::size_t count) { return random_() % count; }
    bool coin() { return below(2) == 0; }
    Alpha alpha() { return one_of({Alpha::straight, Alpha::premultiplied, Alpha::independent}); }

    template <class T>
    T one_of(std::initializer_list<T> choices) {
        return choices.begin()[below(choices.size())];
    }

    /// Bytes under 0x3c make numbers from 0 to 1 in every scalar type.
    View image(Size size, int channels) {
        const Scalar scalar = one_of({Scalar::u8, Scalar::u16, Scalar::f16, Scalar::f32});
        auto& bytes = images_.emplace_back(size.width * size.height * channels * bytes_of(scalar));
        for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<unsigned char>(0x30 + i * i / 97 % 12);
        return view(bytes.data(), scalar, size.width, size.height, channels);
    }

    View maybe_image(Size size, int channels) { return coin() ? image(size, channels) : View{}; }

    template <class Function, class Options, class... Guides>
    Status call(Function filter, const Options& options, const Guides&... guides) {
        const View source = image(low_, channels_);
        return filter(source, guides..., image(high_, channels_), options, how_);
    }

    template <class Options>
    Options signal() {
        Options options;
        options.grid = grid_;
        if (coin()) options.holes.invalid = 0.0F;
        options.motion = coin() && channels_ == 2;
        return options;
    }

    template <class Function, class Options>
    Status call_guided(Function filter, Options options) {
        options.self_guided = below(4) == 0;
        const int channels = options.self_guided ? channels_ : one_of({1, 3, 4});
        return call(filter, options, Guide{image(high_, channels), maybe_image(low_, channels)});
    }

    Status run_bilateral() {
        auto options = signal<JointBilateralOptions>();
        options.classic = below(4) == 0;
        if (!options.classic) options.radius = one_of({1, 2, 3, 4});
        return call_guided(joint_bilateral<>, options);
    }

    Status run_multistep() {
        auto options = signal<MultistepOptions>();
        options.classic = below(4) == 0;
        if (!options.classic && coin()) options.radius = one_of({1, 2, 3, 4});
        if (!options.classic && coin()) options.noise = 0.05F;
        return call_guided(multistep<>, options);
    }

    Status run_side_window() {
        auto options = signal<SideWindowOptions>();
        options.classic = coin();
        options.kernel =
            one_of({WindowKernel::adaptive, WindowKernel::box, WindowKernel::gaussian, WindowKernel::median});
        return call_guided(side_window<>, options);
    }

    template <class Function, class Options>
    Status call_with_depth(Function filter, Options options, bool normals) {
        options.classic = coin();
        options.depth_encoding.kind = one_of({DepthKind::linear, DepthKind::standard, DepthKind::reversed});
        const GBuffer high{image(high_, 1), normals ? image(high_, 3) : View{}};
        const GBuffer low{maybe_image(low_, 1), normals ? maybe_image(low_, 3) : View{}};
        return call(filter, options, high, low);
    }

    Status run_depth_aware() {
        const auto options = signal<DepthAwareOptions>();
        return call_with_depth(depth_aware<>, options, coin());
    }

    Status run_noisy() {
        auto options = signal<DepthAwareNoisyOptions>();
        options.radius = one_of({0.0F, 1.0F, 3.1F, 8.0F, 16.0F});
        options.dither = coin();
        options.low_start = maybe_image(low_, 1);
        return call_with_depth(depth_aware_noisy<>, options, false);
    }

    Status run_downsample() {
        const bool normals = coin();
        const DepthPick pick = one_of({DepthPick::point, DepthPick::nearest, DepthPick::checkerboard});
        const GBuffer high{image(high_, 1), normals ? image(high_, 3) : View{}};
        const View low_depth = image(low_, 1);
        how_.region = {};
        return downsample_gbuffer(high, low_depth, normals ? image(low_, 3) : View{}, {grid_, {}, pick}, how_);
    }

    std::mt19937 random_;
    std::size_t filter_;
    Execution how_;
    Size high_;
    Size low_;
    Grid grid_;
    int channels_;
    std::vector<std::vector<unsigned char>> images_;
};

/// The release tells it only in the message of a call that had too little.
unsigned long long bytes_needed(unsigned number) {
    Workspace none(nullptr, 0);
    const Status status = Call(number).run(none);
    if (status.code() != StatusCode::out_of_memory) return 0;
    return std::strtoull(std::strpbrk(status.message(), "0123456789"), nullptr, 10);
}

bool suffices(unsigned number, std::size_t bytes) {
    constexpr std::size_t margin = 64;
    constexpr unsigned char untouched = 0xa5;
    std::vector<unsigned char> memory(bytes + 2 * margin, untouched);
    unsigned char* const start = memory.data() + number / std::size(filters) % margin;  // every alignment in turn
    Workspace tight(start, bytes);
    Workspace roomy;
    Call in_tight(number);
    Call in_roomy(number);
    const Status status = in_tight.run(tight);

    const char* fault = nullptr;
    if (!status.ok()) {
        fault = status.message();
    } else if (std::count(start + bytes, start + bytes + margin, untouched) != margin) {
        fault = "it wrote past the workspace";
    } else if (!in_roomy.run(roomy).ok() || in_roomy.images() != in_tight.images()) {
        fault = "the result differs from that with a workspace that grows";
    }
    if (fault == nullptr) return true;
    std::printf("FAILED call %u (", number);
    in_tight.describe();
    std::printf(") in %zu bytes: %s\n", bytes, fault);
    return false;
}

int check() {
    unsigned held[std::size(filters)] = {};
    unsigned failed = 0;
    char line[32];
    for (unsigned number = 0; std::fgets(line, sizeof line, stdin) != nullptr; ++number) {
        const std::size_t bytes = std::strtoull(line, nullptr, 10);
        if (bytes > 0) ++(suffices(number, bytes) ? held[number % std::size(filters)] : failed);
    }
    for (std::size_t i = 0; i < std::size(filters); ++i) std::printf("%s: %u calls hold\n", filters[i], held[i]);
    // Some calls are refused, those on backends that this CPU lacks among them. Too many would leave a filter untested.
    return failed == 0 && *std::min_element(std::begin(held), std::end(held)) > calls_a_filter / 4 ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc == 2 && std::strcmp(argv[1], "check") == 0) return check();
    if (argc != 2 || std::strcmp(argv[1], "measure") != 0) {
        std::puts("usage: workspace measure|check");
        return 2;
    }
    for (unsigned i = 0; i < calls_a_filter * std::size(filters); ++i) std::printf("%llu\n", bytes_needed(i));
    return 0;
}
