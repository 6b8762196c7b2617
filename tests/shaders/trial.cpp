#include "trial.hpp"

#include <cmath>
#include <stdexcept>

namespace upres::test {
namespace {

template <class Options, class... Others>
constexpr bool is_one_of = (std::is_same_v<Options, Others> || ...);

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
                return lit(colour, place, {options.alpha, options.hdr});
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
    const View made = blank(size, channels, scalar);
    const glm::vec2 ratio =
        glm::vec2(call_.destination.width, call_.destination.height) / glm::vec2(size.width, size.height);
    const auto salt = static_cast<float>(memory_.size());
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const glm::vec2 place = (glm::vec2(x, y) + 0.5F) * ratio;
            glm::vec4 texel = field(place);
            if (case_.has(hostile)) spoil(texel[(x + y) % channels], place, salt);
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
    widen_scratch(*plan);
    if (edit) edit(*plan);

    const std::vector<gpu::Texture> before = job.textures;
    job.run(host, *plan);
    for (const ShaderBinding& output : plan->passes[plan->passes.count - 1].outputs) {
        require_untouched_around(output.image, before[output.image.texture], job.textures[output.image.texture]);
    }
    return results();
}

}  // namespace upres::test
