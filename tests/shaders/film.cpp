#include "film.hpp"

#include <cmath>
#include <stdexcept>
#include <upres/jitter.hpp>
#include <upres/shader_plans.hpp>

namespace upres::test {
namespace {

void require_ok(const Status& status) {
    if (!status.ok()) throw std::runtime_error(status.message());
}

glm::vec2 sides_of(Size size) { return {size.width, size.height}; }

/// As the shaders hold it: grey in all of R, G and B, and an alpha of 1 if there is none.
Pixels rgba_of(const detail::HistoryImage& image) {
    const int count = image.planes;
    Pixels pixels(static_cast<std::size_t>(image.size.width * image.size.height), glm::vec4(1));
    for (int c = 0; c < (count % 2 == 0 ? 4 : 3); ++c) {
        const Pixels plane = pixels_of(image.plane(c == 3 ? count - 1 : count < 3 ? 0 : c));
        for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i][c] = plane[i].x;
    }
    return pixels;
}

/// Puts a texture of the caller's in place of a kept one, and returns the image in it. Where `contents` leave off, it
/// holds NaN.
ShaderImage stand_in(ShaderPlan& plan, int scratch, const Pixels& contents, std::vector<gpu::Texture>& textures) {
    ShaderImage image;
    const auto rebind = [&](ShaderBinding& binding) {
        if (binding.scratch != scratch) return;
        binding.scratch = -1;
        binding.image.texture = textures.size();
        image = binding.image;
    };
    for (ShaderPass& pass : plan.passes.items) {
        for (ShaderBinding& binding : pass.inputs.items) rebind(binding);
        for (ShaderBinding& binding : pass.outputs.items) rebind(binding);
    }
    gpu::Texture& texture = textures.emplace_back(plan.scratch[scratch].size(), Scalar::f16);
    const Pixels poison(texture.bytes.size() / 8, glm::vec4(std::nanf("")));
    gpu::convert(view(poison.data(), texture.size.width, texture.size.height), texture.view_of(plan.scratch[scratch]));
    if (!contents.empty()) {
        gpu::convert(view(contents.data(), image.viewport.width, image.viewport.height), texture.view_of(image));
    }
    return image;
}

}  // namespace

std::vector<FilmCase> film_cases() {
    std::vector<FilmCase> all;
    const auto add = [&all](const char* name, int channels, bool sampler) -> FilmCase& {
        FilmCase& made = all.emplace_back(FilmCase{name});
        made.channels = channels;
        made.sampler = sampler;
        return made;
    };
    FilmCase* made = nullptr;
    for (const bool hostile : {false, true}) {
        made = &add(hostile ? "hostile straight HDR, with a mask" : "straight HDR, with a mask", 4, false);
        made->hostile = hostile;
        made->with_reactive = made->options.hdr = true;
        made->options.history_scale = 1.7F;
    }

    made = &add("hostile premultiplied, logarithmic depth", 4, true);
    made->hostile = true;
    made->options.alpha = Alpha::premultiplied;
    made->options.depth_encoding = {DepthKind::logarithmic, 0.1F, 100.0F};

    made = &add("finite grey with alpha, reversed depth, scaled motion", 2, false);
    made->finite_inputs = true;
    made->options.depth_encoding = {DepthKind::reversed, 0.1F};
    made->options.motion_scale = {-40, 25};
    made->options.history_scale = 0.8F;

    made = &add("finite bytes, standard depth", 3, true);
    made->finite_inputs = true;
    made->scalar = Scalar::u8;
    made->options.depth_encoding = {DepthKind::standard, 0.5F, 100.0F};

    made = &add("independent alpha, flat", 4, false);
    made->with_depth = false;
    made->options.alpha = Alpha::independent;

    add("grey, still", 1, false).with_motion = false;
    return all;
}

Pixels pixels_of(const ConstView& image) {
    Pixels pixels(static_cast<std::size_t>(image.width * image.height), glm::vec4(0));
    gpu::convert(image, view(pixels.data(), image.width, image.height).narrowed(0, image.channels));
    return pixels;
}

ShaderImage Film::Job::add(Size size, int channels, Scalar scalar) {
    textures.emplace_back(size, scalar);
    return {textures.size() - 1, {0, 0, size.width, size.height}, channels, scalar};
}

View Film::Job::view_of(const ShaderImage& image) {
    return image.empty() ? View{} : textures[image.texture].view_of(image);
}

void Film::draw(Size source_size) {
    TemporalOptions& options = case_.options;
    options.jitter = jitter(frames_, source_size, size_);
    const auto time = static_cast<float>(frames_++);
    const glm::vec2 ratio = sides_of(size_) / sides_of(source_size);
    const glm::vec2 pan = case_.with_motion ? glm::vec2(0.37F, -0.21F) : glm::vec2(0);

    frame_ = {};
    const auto input = [&](int channels, Scalar scalar, const std::function<glm::vec4(glm::vec2)>& field) {
        const ShaderImage image = frame_.add(source_size, channels, scalar);
        for (int y = 0; y < source_size.height; ++y) {
            for (int x = 0; x < source_size.width; ++x) {
                const glm::vec2 place =
                    (glm::vec2(x, y) + 0.5F - glm::vec2(options.jitter.x, options.jitter.y)) * ratio;
                glm::vec4 texel = field(place - time * pan);
                if (case_.hostile) spoil(texel[(x + y) % channels], place, static_cast<float>(image.texture));
                put(frame_.view_of(image), x, y, texel);
            }
        }
        return image;
    };
    ShaderImages& images = frame_.images;
    images.destination = frame_.add(size_, case_.channels, case_.scalar);
    images.source = input(case_.channels, case_.scalar, [&](glm::vec2 place) {
        return lit(colour_at(place, 0), place, {options.alpha, options.hdr});
    });
    const auto depth = [&](glm::vec2 place) {
        return glm::vec4(encoded(std::fmin(depth_at(place), 90.0F), options.depth_encoding));
    };
    const auto motion = [&](glm::vec2 place) {
        // Some tiles claim to move, so that the choice of tap matters and some of the past lies outside the image.
        const glm::vec4 own = hash4(tile_of(place), 60);
        const glm::vec2 moved = pan / ratio + (own.z < 0.3F ? 9.0F * glm::vec2(own) - 4.5F : glm::vec2(0));
        return glm::vec4(moved / glm::vec2(options.motion_scale.x, options.motion_scale.y), 0, 0);
    };
    const auto mask = [](glm::vec2 place) { return 3.0F * colour_at(place, 70) - 1.5F; };
    if (case_.with_depth) images.depth = input(1, Scalar::f32, depth);
    if (case_.with_motion) images.motion = input(2, Scalar::f32, motion);
    if (case_.with_reactive) images.reactive = input(1, Scalar::f32, mask);
}

void Film::fill_source(glm::vec4 colour) {
    const View source = frame_.view_of(frame_.images.source);
    for (int i = 0; i < source.width * source.height; ++i) put(source, i % source.width, i / source.width, colour);
}

Pixels Film::filtered(const ConstView& destination) const {
    Pixels pixels = pixels_of(destination);
    for (glm::vec4& pixel : pixels)
        pixel = as_filtered(pixel, case_.channels, {case_.options.alpha, case_.options.hdr});
    return pixels;
}

Step Film::step_on_cpu() {
    Job job = frame_;  // the frame's own destination stays blank
    const ShaderImages& images = job.images;
    const Frame views{job.view_of(images.source), job.view_of(images.depth), job.view_of(images.motion),
                      job.view_of(images.reactive)};
    require_ok(temporal(views, history_, job.view_of(images.destination), case_.options, {Backend::reference}));
    const detail::Generation left = detail::last_generation(history_);
    last_source_ = images.source.size();
    last_ = {filtered(job.view_of(images.destination)), rgba_of(left.result), rgba_of(left.state)};
    return last_;
}

Film::Job Film::framed(Framing framing) const {
    Job job = frame_;
    ShaderImages& images = job.images;
    int index = frames_;  // so each image moves about in its texture, and turns over
    for (ShaderImage* image : {&images.destination, &images.source, &images.depth, &images.motion, &images.reactive}) {
        if (framing != Framing::whole && !image->empty()) frame(*image, job.textures[image->texture], framing, index++);
    }
    return job;
}

std::unique_ptr<ShaderPlan> Film::plan_for(const Job& job, const gpu::Host& host) const {
    ShaderTarget target = host.target();
    target.sampler = case_.sampler;  // every device filters halves
    target.finite_inputs = case_.finite_inputs;
    auto plan = std::make_unique<ShaderPlan>();
    require_ok(plan_passes(*plan, job.images, case_.options, target));
    return plan;
}

Step Film::step_on_gpu(gpu::Host& host, Framing framing, const std::function<void(ShaderPlan&)>& edit) {
    Job job = framed(framing);
    if (!last_.history.empty()) {
        job.images.history = {job.images.destination, last_source_, case_.options.alpha, case_.options.hdr};
    }
    const std::unique_ptr<ShaderPlan> plan = plan_for(job, host);
    if (framing != Framing::whole) widen_scratch(*plan);
    stand_in(*plan, plan->swaps[0].last, last_.history, job.textures);
    stand_in(*plan, plan->swaps[1].last, last_.state, job.textures);
    const ShaderImage history = stand_in(*plan, plan->swaps[0].next, {}, job.textures);
    const ShaderImage state = stand_in(*plan, plan->swaps[1].next, {}, job.textures);
    if (edit) edit(*plan);

    const std::vector<gpu::Texture> before = job.textures;
    host.run(*plan, job.textures);
    for (const ShaderImage& image : {job.images.destination, history, state}) {
        require_untouched_around(image, before[image.texture], job.textures[image.texture]);
    }
    return {filtered(job.view_of(job.images.destination)), pixels_of(job.view_of(history)),
            pixels_of(job.view_of(state))};
}

Pixels Film::go_on(gpu::Host& host, Framing framing) {
    Job job = framed(framing);
    job.images.history = kept_;
    const std::unique_ptr<ShaderPlan> plan = plan_for(job, host);
    host.run(*plan, job.textures);
    kept_ = plan->history;
    return filtered(job.view_of(job.images.destination));
}

}  // namespace upres::test
