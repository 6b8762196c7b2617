#include "trial.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

namespace upres::test {
namespace {

constexpr float nan = std::numeric_limits<float>::quiet_NaN();
constexpr float infinity = std::numeric_limits<float>::infinity();

template <class Options, class... Others>
constexpr bool is_one_of = (std::is_same_v<Options, Others> || ...);

/// 0..1, and unrelated for any two arguments.
float hash(glm::vec2 place, float salt) {
    const double wave = std::sin(static_cast<double>(place.x * 127.1F + place.y * 311.7F + salt * 74.7F)) * 43758.5453;
    return static_cast<float>(wave - std::floor(wave));
}

glm::vec4 hash4(glm::vec2 place, float salt) {
    return {hash(place, salt), hash(place, salt + 1), hash(place, salt + 2), hash(place, salt + 3)};
}

// The picture is slanted tiles, crossed by thin poles. A place counts in pixels of the destination.

glm::vec2 tile_of(glm::vec2 place) {
    if (std::fmod(place.x, 19.0F) > 17.5F) return {-1, -1};
    return {std::floor((place.x + 0.4F * place.y) / 13), std::floor((place.y - 0.3F * place.x) / 11)};
}

float ripple(glm::vec2 place) { return std::sin(0.31F * place.x) * std::cos(0.23F * place.y); }

glm::vec4 colour_at(glm::vec2 place, float salt) {
    glm::vec4 colour = hash4(tile_of(place), salt) * 0.8F + hash4(place, salt) * 0.04F + 0.08F * (1 + ripple(place));
    if (hash(tile_of(place), 9) < 0.2F) colour.w = 0;
    return colour;
}

float depth_at(glm::vec2 place) {
    const float pick = hash(tile_of(place), 20);
    return pick > 0.85F ? infinity : (1 + 30 * pick) * (1 + 0.02F * ripple(place));
}

float encoded(float depth, const DepthEncoding& encoding) {
    if (encoding.kind == DepthKind::linear) return depth;
    if (encoding.kind == DepthKind::logarithmic) {
        return std::fmin(std::log1p(depth) / std::log1p(encoding.far_plane.value_or(1)), 1.0F);
    }
    const float ratio = encoding.near_plane / encoding.far_plane.value_or(infinity);
    const float nearness = std::fmax((encoding.near_plane / depth - ratio) / (1 - ratio), 0.0F);
    return encoding.kind == DepthKind::reversed ? nearness : 1 - nearness;
}

View view_of(glm::vec4& texel, int channels) { return view(&texel, 1, 1).narrowed(0, channels); }

void put(const View& image, int x, int y, glm::vec4 texel) {
    gpu::convert(view_of(texel, image.channels), image.cropped({x, y, 1, 1}));
}

/// Never a power of two, for which Mesa would compile the shader again.
Size roomier(Size size) { return {(size.width + 8) | 1, (size.height + 6) | 1}; }

/// Moves an image into a larger texture of poison.
void frame(ShaderImage& image, gpu::Texture& texture, Framing framing, int index) {
    gpu::Texture larger(roomier(texture.size), texture.scalar);
    const View all = larger.view_of({0, {0, 0, larger.size.width, larger.size.height}});
    for (int y = 0; y < all.height; ++y) {
        for (int x = 0; x < all.width; ++x) put(all, x, y, glm::vec4(framing == Framing::flipped ? nan : 5000.0F));
    }
    const View before = texture.view_of(image);
    image.viewport.x = 1 + index % 5;
    image.viewport.y = 4 - index % 3;
    image.bottom_up = framing == Framing::flipped && index % 3 != 1;
    gpu::convert(before, larger.view_of(image));
    texture = std::move(larger);
}

void require_untouched_around(ShaderImage image, gpu::Texture before, gpu::Texture& after) {
    image.channels = 4;
    gpu::convert(after.view_of(image), before.view_of(image));
    if (before.bytes != after.bytes) throw std::runtime_error("a texel outside the viewport was written");
}

}  // namespace

Trial::Trial(const Case& tested, Shape shape) : case_(tested), call_{tested.options} {
    if (std::holds_alternative<RcasOptions>(call_.options)) shape.low = shape.high;
    call_.destination = blank(shape.high, case_.channels, case_.scalar);
    const auto build = [&](auto& options) {
        using Options = std::decay_t<decltype(options)>;
        Field source = [](glm::vec2 place) { return colour_at(place, 0); };
        if constexpr (is_one_of<Options, EasuOptions, RcasOptions, FsrOptions, NeuralOptions>) {
            source = [&](glm::vec2 place) {
                glm::vec4 colour = colour_at(place, 0);
                if (case_.has(even_alpha)) colour.w = 0.7F;
                const float exposure = options.hdr ? std::exp2(8 * hash(tile_of(place), 5) - 3) : 1;
                const float factor = options.alpha == Alpha::premultiplied ? exposure * colour.w : exposure;
                if (options.hdr && hash(tile_of(place), 6) < 0.3F) colour.x -= 0.7F;  // as scRGB has
                return colour * glm::vec4(factor, factor, factor, 1);
            };
        } else if constexpr (!is_one_of<Options, DownsampleGBufferOptions>) {
            if (options.holes.invalid) {
                source = [](glm::vec2 place) {
                    const bool hole = hash(place, 7) < 0.1F || hash(tile_of(place), 7) < 0.2F;
                    return hole ? glm::vec4(0) : colour_at(place, 0);
                };
            }
        }
        if constexpr (!is_one_of<Options, DownsampleGBufferOptions>) {
            call_.source = source_ = image(shape.low, case_.channels, case_.scalar, source);
        }
        if constexpr (is_one_of<Options, JointBilateralOptions, MultistepOptions, SideWindowOptions>) {
            add_guides(shape, options.self_guided, options.motion);
        }
        if constexpr (is_one_of<Options, DepthAwareOptions, DepthAwareNoisyOptions, DownsampleGBufferOptions>) {
            add_gbuffer(shape, options.depth_encoding);
        }
        if constexpr (is_one_of<Options, DepthAwareNoisyOptions>) add_fog(shape, options);
    };
    std::visit(build, call_.options);
    if (!std::holds_alternative<DownsampleGBufferOptions>(call_.options)) return;
    call_.destination = blank(shape.low, 1, Scalar::f32);
    if (case_.has(with_normals)) call_.destination_normals = blank(shape.low, case_.guide_channels, case_.guide_scalar);
}

View Trial::blank(Size size, int channels, Scalar scalar) {
    memory_.emplace_back(static_cast<std::size_t>(size.width * size.height * channels * bytes_of(scalar)));
    return view(memory_.back().data(), scalar, size.width, size.height, channels);
}

View Trial::image(Size size, int channels, Scalar scalar, const Field& field) {
    constexpr float extremes[] = {nan, infinity, -infinity, 0, -3, 1e-42F, 2e9F, -3e38F};
    const View made = blank(size, channels, scalar);
    const glm::vec2 ratio =
        glm::vec2(call_.destination.width, call_.destination.height) / glm::vec2(size.width, size.height);
    const auto salt = static_cast<float>(memory_.size());
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const glm::vec2 place = (glm::vec2(x, y) + 0.5F) * ratio;
            glm::vec4 texel = field(place);
            if (case_.has(hostile) && hash(place, 30 + salt) < 0.02F) {
                texel[(x + y) % channels] = extremes[static_cast<int>(hash(place, 50 + salt) * 7.99F)];
            }
            put(made, x, y, texel);
        }
    }
    return made;
}

void Trial::add_guides(Shape shape, bool self_guided, bool motion) {
    const glm::vec4 scale = motion ? glm::vec4(shape.high.width, shape.high.height, 1, 1) /
                                         glm::vec4(shape.low.width, shape.low.height, 1, 1)
                                   : glm::vec4(1);
    const float contrast = case_.has(flat_guide) ? 0.05F : 1;
    const auto guide = [&](Size size) {
        return image(size, case_.guide_channels, case_.guide_scalar,
                     [&](glm::vec2 place) { return colour_at(place, self_guided ? 0 : 10) * scale * contrast; });
    };
    call_.guide.high = guide(shape.high);
    if (case_.has(low_given)) call_.guide.low = guide(shape.low);
    for (Size size = shape.high; case_.has(with_mips) && size.width > 1 && size.height > 1;) {
        size = {size.width / 2, size.height / 2};
        mips_.emplace_back(guide(size));
    }
    call_.guide.mips = mips_.data();
    call_.guide.mip_count = static_cast<int>(mips_.size());
}

void Trial::add_gbuffer(Shape shape, const DepthEncoding& encoding) {
    const auto gbuffer = [&](Size size) {
        GBuffer made{image(size, 1, Scalar::f32, [&](glm::vec2 place) {
            const float depth = case_.has(grazing) ? 100 / (3 + place.y + 0.15F * place.x) : depth_at(place);
            return glm::vec4(encoded(case_.has(negative_depth) ? -depth : depth, encoding));
        })};
        if (!case_.has(with_normals)) return made;
        made.normals = image(size, case_.guide_channels, case_.guide_scalar, [&](glm::vec2 place) {
            return is_integer(case_.guide_scalar) ? colour_at(place, 15) : colour_at(place, 15) * 2.0F - 1.0F;
        });
        return made;
    };
    call_.high = gbuffer(shape.high);
    if (case_.has(low_given)) call_.low = gbuffer(shape.low);
}

void Trial::add_fog(Shape shape, DepthAwareNoisyOptions& options) {
    if (case_.has(with_low_start)) {
        options.low_start =
            image(shape.low, 1, Scalar::f32, [](glm::vec2 place) { return colour_at(place, 25) * 8.0F; });
    }
    if (case_.has(with_own_noise)) {
        options.noise_tile = image({13, 7}, 2, Scalar::f32, [](glm::vec2 place) { return hash4(place, 40); });
    }
    if (options.packed) {
        call_.source = image(shape.low, 4, Scalar::u8, [&](glm::vec2 place) {
            const PackedFog fog = pack_fog({colour_at(place, 0).x, depth_at(place)}, *options.depth_encoding.far_plane);
            return glm::vec4(fog.bytes[0], fog.bytes[1], fog.bytes[2], fog.bytes[3]) / 255.0F;
        });
    }
    if (options.tint) call_.destination = blank(shape.high, 3, case_.scalar);
}

void Trial::fill_source(const std::function<glm::vec4(int x, int y)>& texel) {
    for (int y = 0; y < source_.height; ++y) {
        for (int x = 0; x < source_.width; ++x) put(source_, x, y, texel(x, y));
    }
}

/// It wipes the destinations, so that the next run cannot pass on this one's results.
Pixels Trial::results() {
    Pixels all;
    for (const View& image : {call_.destination, call_.destination_normals}) {
        for (int y = 0; y < image.height; ++y) {
            for (int x = 0; x < image.width; ++x) {
                gpu::convert(image.cropped({x, y, 1, 1}), view_of(all.emplace_back(0.0F), image.channels));
                put(image, x, y, glm::vec4(-7));
            }
        }
    }
    return all;
}

Pixels Trial::on_cpu() {
    const Status status = cli::run_on_cpu(call_, {Backend::reference}).status;
    if (!status.ok()) throw std::runtime_error(status.message());
    return results();
}

Pixels Trial::on_gpu(gpu::Host& host, Framing framing, const std::function<void(ShaderPlan&)>& edit) {
    cli::GpuJob job(call_);
    int index = 0;
    for (ShaderImage* image : job.given_images()) {
        const bool second_output = !call_.destination_normals.empty() && image->size() == call_.destination.size();
        if (framing != Framing::whole)
            frame(*image, job.textures[image->texture], framing, second_output ? 0 : index++);
    }

    ShaderTarget target = host.target();
    target.fp16 = target.fp16 && case_.has(use_fp16);
    target.quad = target.quad && case_.has(use_quad);
    target.gather = !case_.has(no_gather);
    target.sampler = target.sampler && !case_.has(no_sampler);
    target.finite_inputs = case_.has(finite_inputs);
    const auto plan = std::make_unique<ShaderPlan>();
    const Status status = job.plan(*plan, target);
    if (!status.ok()) throw std::runtime_error(status.message());
    for (int i = 0; i < plan->scratch.count; ++i) {  // as an engine with dynamic resolution has them
        Rect& rect = plan->scratch.items[i].viewport;
        const Size size = roomier({rect.width, rect.height});
        rect = {0, 0, size.width, size.height};
    }
    if (edit) edit(*plan);

    const std::vector<gpu::Texture> before = job.textures;
    job.run(host, *plan);
    for (const ShaderBinding& output : plan->passes[plan->passes.count - 1].outputs) {
        require_untouched_around(output.image, before[output.image.texture], job.textures[output.image.texture]);
    }
    return results();
}

}  // namespace upres::test
