// Writes into a folder the HLSL text of every variant that the agreement tests' plans use, for FXC and DXC to compile.
#include <fstream>
#include <iostream>
#include <set>
#include <upres/shaders/source.hpp>

#include "../shaders/film.hpp"
#include "../shaders/trial.hpp"

namespace upres::test {
namespace {

/// A host with every feature, which writes down the shaders that it is asked to run.
class Recorder final : public gpu::Host {
public:
    Recorder(ShaderStage stage, std::string folder) : stage_(stage), folder_(std::move(folder)) {}

    [[nodiscard]] ShaderTarget target() const override {
        ShaderTarget target{ShaderLanguage::hlsl, stage_};
        target.fp16 = target.quad = true;
        return target;
    }

    [[nodiscard]] std::string device_name() const override { return folder_; }

    double run(const ShaderPlan& plan, std::vector<gpu::Texture>& /*textures*/) override {
        for (const ShaderPass& pass : plan.passes) {
            const std::string text = shader_source(pass.variant, target());
            if (!written_.insert(text).second) continue;
            const std::string path =
                folder_ + "/" + std::to_string(written_.size()) + "-" + shader_name(pass.variant.shader, target());
            if (!(std::ofstream(path) << text << std::flush)) throw std::runtime_error("could not write " + path);
        }
        return 0;
    }

private:
    ShaderStage stage_;
    std::string folder_;
    std::set<std::string> written_;
};

}  // namespace
}  // namespace upres::test

int main(int argc, char** argv) {
    using namespace upres;
    try {
        if (argc != 2) throw std::runtime_error("give a folder");
        for (const ShaderStage stage : {ShaderStage::compute, ShaderStage::fragment}) {
            test::Recorder recorder(stage, argv[1]);
            for (const test::Case& tested : test::option_cases()) {
                // Exactly 2x has shaders of its own, and a larger ratio takes more passes.
                for (const Size high : {Size{8, 8}, Size{19, 19}}) test::Trial(tested, {{4, 4}, high}).on_gpu(recorder);
            }
            for (const test::FilmCase& tested : test::film_cases()) {
                test::Film film(tested, {8, 8});
                film.draw({4, 4});
                film.step_on_gpu(recorder, test::Framing::whole);
            }
        }
    } catch (const std::exception& error) {
        std::cerr << "hlsl_variants: " << error.what() << "\n";
        return 1;
    }
}
