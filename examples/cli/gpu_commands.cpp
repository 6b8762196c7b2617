#include "gpu_commands.hpp"

#include <cstdio>
#include <upres/shader_plans.hpp>

#include "gpu_job.hpp"

namespace upres::cli {
namespace {

bool is_mobile(const FilterOptions& options) {
    if (const auto* fsr = std::get_if<FsrOptions>(&options)) return fsr->mobile;
    const auto* easu = std::get_if<EasuOptions>(&options);
    return easu != nullptr && easu->mobile;
}

/// Opens its device for the first file, and keeps it and its pipelines for the rest.
class GpuRunner {
public:
    GpuRunner(std::string name, ShaderLanguage language) : name_(std::move(name)), language_(language) {}

    template <class Call>
    RunReport operator()(const Call& call) {
        try {
            const bool vulkan = language_ == ShaderLanguage::glsl || language_ == ShaderLanguage::hlsl;
            if (!host_) host_ = vulkan ? gpu::make_vulkan_host({language_}) : gpu::make_gl_host(language_);
            return run(call);
        } catch (const std::runtime_error& error) {
            throw std::runtime_error("--gpu " + name_ + ": " + error.what());
        }
    }

private:
    RunReport run(const Invocation& invocation) {
        // Only --mobile asks for speed at the cost of precision.
        ShaderTarget target = host_->target();
        target.fp16 = target.fp16 && is_mobile(invocation.options);
        target.sampler = target.sampler && is_mobile(invocation.options);

        GpuJob job(invocation);
        const auto plan = std::make_unique<ShaderPlan>();
        RunReport report{job.plan(*plan, target), backend()};
        if (report.status.ok()) report.milliseconds = job.run(*host_, *plan);
        return report;
    }

    RunReport run(const TemporalCall& call) {
        ShaderTarget target = host_->target();
        target.sampler = false;
        if (call.starts_shot) history_ = {};

        std::vector<gpu::Texture> textures;
        ShaderImages images;
        images.source = add_texture(textures, call.frame.colour);
        images.depth = add_texture(textures, call.frame.depth);
        images.motion = add_texture(textures, call.frame.motion);
        images.reactive = add_texture(textures, call.frame.reactive);
        images.destination = add_texture(textures, call.destination);
        images.history = history_;
        const auto plan = std::make_unique<ShaderPlan>();
        RunReport report{plan_passes(*plan, images, call.options, target), backend()};
        if (!report.status.ok()) return report;

        history_ = {};  // a run that throws may have lost it
        report.milliseconds = host_->run(*plan, textures);
        history_ = plan->history;
        gpu::convert(textures.back().view_of(images.destination), call.destination);
        return report;
    }

    [[nodiscard]] std::string backend() const { return name_ + " on " + host_->device_name(); }

    std::string name_;
    ShaderLanguage language_;
    std::shared_ptr<gpu::Host> host_;
    ShaderHistory history_;
};

template <class AnyRunner>
void add_choice_of_host(Command& command, AnyRunner& runner) {
    const std::vector<std::string> names = {"glsl", "hlsl", "gl", "gles"};
    command.choice("--gpu", names, "Run the shaders: as Vulkan compute, or as OpenGL or OpenGL ES fragment passes",
                   [&runner, names](std::size_t index) {
                       constexpr ShaderLanguage languages[] = {ShaderLanguage::glsl, ShaderLanguage::hlsl,
                                                               ShaderLanguage::glsl330, ShaderLanguage::essl};
                       runner = GpuRunner(names[index], languages[index]);
                   });
}

struct ShaderRequest {
    std::string name;
    bool list = false;
    bool body = false;
};

int print(const std::string& text) {
    if (std::fputs(text.c_str(), stdout) >= 0 && std::fflush(stdout) == 0) return 0;
    throw std::runtime_error("the standard output cannot be written");
}

int print_shader(const ShaderRequest& request) {
    if (request.list != request.name.empty()) throw UsageError("shader takes either a NAME or --list");
    std::string names;
    for (int index = 0; index < shader_count; ++index) {
        for (const ShaderStage stage : {ShaderStage::compute, ShaderStage::fragment, ShaderStage::vertex}) {
            for (int language = 0; language <= static_cast<int>(ShaderLanguage::essl); ++language) {
                const auto shader = static_cast<Shader>(index);
                ShaderTarget target{static_cast<ShaderLanguage>(language), stage};
                if (!has_shader(shader, target)) continue;
                names += shader_name(shader, target) + "\n";
                if (shader_name(shader, target) != request.name) continue;
                if (request.body) target.stage = ShaderStage::body;
                if (!has_shader(shader, target)) throw UsageError("--body is given, but " + request.name + " has none");
                return print(shader_source(shader, target));
            }
        }
    }
    if (!request.list) throw UsageError("'" + request.name + "' is not a shader: see 'upres shader --list'");
    return print(names);
}

}  // namespace

void add_gpu_flag(Command& command, Runner& runner) { add_choice_of_host(command, runner); }

void add_gpu_flag(Command& command, TemporalRunner& runner) { add_choice_of_host(command, runner); }

Command shader_command() {
    const auto request = std::make_shared<ShaderRequest>();
    Command command{"shader",
                    "Print a shader as HLSL or GLSL",
                    {"upres shader --list", "upres shader easu.comp.hlsl > easu.hlsl",
                     "upres shader depth_aware.frag.glsl --body > depth_aware.glsl"},
                    [request] { return print_shader(*request); }};
    command.text("NAME", "", "One of the names that --list prints", request->name);
    command.flag("--list", "Print the name of every shader", request->list);
    command.flag("--body", "Print the filter's functions alone, to paste into a shader of your own", request->body);
    return command;
}

}  // namespace upres::cli
