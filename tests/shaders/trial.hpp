// A case at one size: its inputs, and its results from the reference and from a host.
#pragma once

#include <cli/gpu_job.hpp>
#include <deque>
#include <functional>

#include "cases.hpp"
#include "scenery.hpp"

namespace upres::test {

/// Its Pixels are those of the destination, and then of any low normals.
class Trial {
public:
    Trial(const Case& tested, Shape shape);
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;

    void fill_source(const std::function<glm::vec4(int x, int y)>& texel);

    Pixels on_cpu();

    /// Throws if a texel outside the destination's viewport changes. `edit` sees the plan before it runs.
    Pixels on_gpu(gpu::Host& host, Framing framing = Framing::whole, const std::function<void(ShaderPlan&)>& edit = {});

private:
    using Field = std::function<glm::vec4(glm::vec2 place)>;

    View blank(Size size, int channels, Scalar scalar);
    View image(Size size, int channels, Scalar scalar, const Field& field);
    void add_guides(Shape shape, bool self_guided, bool motion);
    void add_gbuffer(Shape shape, const DepthEncoding& encoding);
    void add_fog(Shape shape, DepthAwareNoisyOptions& options);
    Pixels results();

    Case case_;
    std::deque<std::vector<std::byte>> memory_;
    std::vector<ConstView> mips_;
    View source_;
    cli::Invocation call_;
};

}  // namespace upres::test
