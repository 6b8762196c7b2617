// Frames for temporal, and what the reference and a host make of them.
#pragma once

#include <functional>
#include <string>
#include <upres/temporal.hpp>

#include "scenery.hpp"

namespace upres::test {

struct FilmCase {
    std::string name;
    TemporalOptions options = {};
    int channels = 3;
    Scalar scalar = Scalar::f32;  ///< Of the source and the destination.
    bool sampler = true;
    bool finite_inputs = false;
    bool hostile = false;  ///< NaN, infinities and extremes in every input.
    bool with_depth = true;
    bool with_motion = true;
    bool with_reactive = false;
};

/// Between them, every value of every compile-time option.
std::vector<FilmCase> film_cases();

/// All that a frame leaves behind.
struct Step {
    Pixels destination;  ///< As filtered.
    Pixels history;
    Pixels state;
};

Pixels pixels_of(const ConstView& image);

class Film {
public:
    Film(FilmCase tested, Size size) : case_(std::move(tested)), size_(size) {}

    /// Makes the next frame the current one.
    void draw(Size source_size);

    void fill_source(glm::vec4 colour);

    /// Runs the current frame through the reference, whose history then holds it.
    Step step_on_cpu();

    /// Runs it from a copy of the reference's history, or if that is empty, from textures full of NaN. Throws if a
    /// texel outside a viewport changes. `edit` sees the plan before it runs.
    Step step_on_gpu(gpu::Host& host, Framing framing, const std::function<void(ShaderPlan&)>& edit = {});

    /// Runs it from what the host has kept of the frames before, and returns the destination as filtered.
    Pixels go_on(gpu::Host& host, Framing framing);

private:
    /// Textures, and the images in them.
    struct Job {
        std::vector<gpu::Texture> textures;
        ShaderImages images;

        ShaderImage add(Size size, int channels, Scalar scalar);
        [[nodiscard]] View view_of(const ShaderImage& image);
    };

    [[nodiscard]] Job framed(Framing framing) const;
    [[nodiscard]] std::unique_ptr<ShaderPlan> plan_for(const Job& job, const gpu::Host& host) const;
    [[nodiscard]] Pixels filtered(const ConstView& destination) const;

    FilmCase case_;
    Size size_;
    int frames_ = 0;
    Job frame_;
    History history_;
    Size last_source_ = {};  ///< Of `history_`, whose pixels are in `last_`.
    Step last_;
    ShaderHistory kept_;
};

}  // namespace upres::test
