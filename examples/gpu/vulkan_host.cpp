// Runs a plan as Vulkan compute or fragment passes. record_pass() is the heart of it.
#include <cstring>
#include <map>
#include <upres/shaders/source.hpp>

#include "host.hpp"
#include "spirv.hpp"
#include "vulkan_device.hpp"

namespace upres::gpu {
namespace {

VkDescriptorType type_of(ShaderSlot slot) {
    if (slot == ShaderSlot::constants) return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    // A combined descriptor also serves HLSL's texture and sampler of one number.
    return is_output(slot) ? VK_DESCRIPTOR_TYPE_STORAGE_IMAGE : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

/// What one run owns.
struct Frame {
    Cleanup cleanup;
    std::size_t texture_count = 0;
    std::vector<VulkanImage> images;    ///< The caller's, then the plan's scratch.
    std::vector<VulkanBuffer> staging;  ///< For the caller's.

    [[nodiscard]] const VulkanImage& image(const ShaderBinding& binding) const {
        return images.at(index_of(binding, texture_count));
    }
};

/// An image that outlives a run.
struct Scratch {
    std::unique_ptr<Cleanup> owner;
    VulkanImage image = {};
};

struct Pipeline {
    ShaderVariant variant;
    std::vector<VkFormat> formats;  ///< Of a fragment pass's attachments.
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkRenderPass render_pass = VK_NULL_HANDLE;
    VkPipeline handle = VK_NULL_HANDLE;
};

class VulkanHost final : public Host {
public:
    explicit VulkanHost(const VulkanSettings& settings) : settings_(settings), device_(settings.validate) {
        nearest_ = make_sampler(VK_FILTER_NEAREST);
        linear_ = make_sampler(VK_FILTER_LINEAR);
    }

    [[nodiscard]] ShaderTarget target() const override {
        ShaderTarget target{settings_.language, settings_.stage};
        target.fp16 = device_.has_fp16;
        target.quad = device_.has_quad;
        target.sampler = device_.filters_floats;
        return target;
    }

    [[nodiscard]] std::string device_name() const override { return device_.properties.deviceName; }

    double run(const ShaderPlan& plan, std::vector<Texture>& textures) override {
        Frame frame;
        upload(plan, textures, frame);
        const double milliseconds = device_.submit([&](VkCommandBuffer commands) {
            for (const ShaderPass& pass : plan.passes) record_pass(commands, pass, frame);
        });
        for (const ShaderSwap& pair : plan.swaps) std::swap(scratch_[pair.last], scratch_[pair.next]);
        for (const ShaderBinding& output : results_of(plan)) download(output, textures, frame);
        return milliseconds;
    }

private:
    [[nodiscard]] bool computes() const { return settings_.stage == ShaderStage::compute; }

    void record_pass(VkCommandBuffer commands, const ShaderPass& pass, Frame& frame) {
        const Pipeline& pipeline = pipeline_for(pass, frame);
        const VkPipelineBindPoint point = computes() ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
        VkDescriptorSet set = allocate_set(pipeline.set_layout, frame);
        describe(pass, frame, set);
        barrier(commands);
        vkCmdBindPipeline(commands, point, pipeline.handle);
        vkCmdBindDescriptorSets(commands, point, pipeline.layout, 0, 1, &set, 0, nullptr);
        if (computes()) {
            vkCmdDispatch(commands, extent_of(pass.groups).width, extent_of(pass.groups).height, 1);
        } else {
            draw(commands, pass, pipeline.render_pass, frame);
        }
    }

    /// Binds the pass's constants, inputs and outputs, each at its slot.
    void describe(const ShaderPass& pass, Frame& frame, VkDescriptorSet set) {
        const auto write = [&](ShaderSlot slot, const VkDescriptorBufferInfo* buffer,
                               const VkDescriptorImageInfo* image) {
            auto entry = blank<VkWriteDescriptorSet>(VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET);
            entry.dstSet = set;
            entry.dstBinding = static_cast<std::uint32_t>(slot);
            entry.descriptorCount = 1;
            entry.descriptorType = type_of(slot);
            entry.pBufferInfo = buffer;
            entry.pImageInfo = image;
            vkUpdateDescriptorSets(device_.handle, 1, &entry, 0, nullptr);
        };
        const auto bind = [&](const ShaderBinding& binding) {
            const VkDescriptorImageInfo image{binding.linear ? linear_ : nearest_, frame.image(binding).view,
                                              VK_IMAGE_LAYOUT_GENERAL};
            write(binding.slot, nullptr, &image);
        };

        const VulkanBuffer constants =
            device_.make_buffer(sizeof pass.constants, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, frame.cleanup);
        std::memcpy(constants.mapped, &pass.constants, sizeof pass.constants);
        const VkDescriptorBufferInfo block{constants.buffer, 0, VK_WHOLE_SIZE};
        write(ShaderSlot::constants, &block, nullptr);
        for (const ShaderBinding& input : pass.inputs) bind(input);
        if (!computes()) return;
        for (const ShaderBinding& output : pass.outputs) bind(output);
    }

    void draw(VkCommandBuffer commands, const ShaderPass& pass, VkRenderPass render_pass, Frame& frame) {
        const Rect rect = pass.outputs[0].image.viewport;
        std::vector<VkImageView> attachments;
        for (const ShaderBinding& output : pass.outputs) attachments.push_back(frame.image(output).view);
        auto target = blank<VkFramebufferCreateInfo>(VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO);
        target.renderPass = render_pass;
        target.attachmentCount = static_cast<std::uint32_t>(attachments.size());
        target.pAttachments = attachments.data();
        target.width = static_cast<std::uint32_t>(rect.x + rect.width);
        target.height = static_cast<std::uint32_t>(rect.y + rect.height);
        target.layers = 1;

        auto begin = blank<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
        begin.renderPass = render_pass;
        begin.framebuffer = device_.make(vkCreateFramebuffer, target, vkDestroyFramebuffer, frame.cleanup);
        begin.renderArea = {{rect.x, rect.y}, extent_of({rect.width, rect.height})};
        const auto real = [](int value) { return static_cast<float>(value); };
        const VkViewport viewport{real(rect.x), real(rect.y), real(rect.width), real(rect.height), 0, 1};
        vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdSetViewport(commands, 0, 1, &viewport);
        vkCmdSetScissor(commands, 0, 1, &begin.renderArea);
        vkCmdDraw(commands, 3, 1, 0, 0);
        vkCmdEndRenderPass(commands);
    }

    /// Sizes are constants, so a new resolution finds its pipeline here.
    const Pipeline& pipeline_for(const ShaderPass& pass, const Frame& frame) {
        Pipeline wanted{pass.variant, {}};
        for (const ShaderBinding& output : pass.outputs) {
            if (!computes()) wanted.formats.push_back(format_of(frame.image(output).scalar));
        }
        for (const Pipeline& known : pipelines_) {
            if (known.variant == wanted.variant && known.formats == wanted.formats) return known;
        }
        build_layout(pass, wanted);
        computes() ? build_compute(wanted) : build_graphics(wanted);
        cleanup_.add([this, made = wanted.handle] { vkDestroyPipeline(device_.handle, made, nullptr); });
        return pipelines_.emplace_back(wanted);
    }

    VkPipelineShaderStageCreateInfo compile(const ShaderVariant& variant, ShaderStage stage,
                                            VkShaderStageFlagBits bit) {
        const ShaderTarget target{settings_.language, stage};
        const std::vector<std::uint32_t> words =
            compile_spirv(shader_source(variant, target), target, settings_.preamble);
        auto code = blank<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
        code.codeSize = words.size() * sizeof(std::uint32_t);
        code.pCode = words.data();
        auto info = blank<VkPipelineShaderStageCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
        info.stage = bit;
        info.module = device_.make(vkCreateShaderModule, code, vkDestroyShaderModule, cleanup_);
        info.pName = "main";
        return info;
    }

    void build_layout(const ShaderPass& pass, Pipeline& pipeline) {
        std::vector<VkDescriptorSetLayoutBinding> slots;
        const auto add = [&slots](ShaderSlot slot) {
            slots.push_back({static_cast<std::uint32_t>(slot), type_of(slot), 1, VK_SHADER_STAGE_ALL, nullptr});
        };
        add(ShaderSlot::constants);
        for (const ShaderBinding& input : pass.inputs) add(input.slot);
        for (int i = 0; computes() && i < pass.outputs.count; ++i) add(pass.outputs[i].slot);

        auto set = blank<VkDescriptorSetLayoutCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO);
        set.bindingCount = static_cast<std::uint32_t>(slots.size());
        set.pBindings = slots.data();
        pipeline.set_layout = device_.make(vkCreateDescriptorSetLayout, set, vkDestroyDescriptorSetLayout, cleanup_);
        auto layout = blank<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
        layout.setLayoutCount = 1;
        layout.pSetLayouts = &pipeline.set_layout;
        pipeline.layout = device_.make(vkCreatePipelineLayout, layout, vkDestroyPipelineLayout, cleanup_);
    }

    void build_compute(Pipeline& pipeline) {
        auto info = blank<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
        info.stage = compile(pipeline.variant, ShaderStage::compute, VK_SHADER_STAGE_COMPUTE_BIT);
        info.layout = pipeline.layout;
        check(vkCreateComputePipelines(device_.handle, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline.handle),
              "build a pipeline");
    }

    /// No vertex buffer, culling, depth test or blending.
    void build_graphics(Pipeline& pipeline) {
        const VkPipelineShaderStageCreateInfo stages[] = {
            compile({Shader::fullscreen}, ShaderStage::vertex, VK_SHADER_STAGE_VERTEX_BIT),
            compile(pipeline.variant, ShaderStage::fragment, VK_SHADER_STAGE_FRAGMENT_BIT)};
        const auto vertices =
            blank<VkPipelineVertexInputStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
        auto assembly =
            blank<VkPipelineInputAssemblyStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
        assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
        auto viewport = blank<VkPipelineViewportStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
        viewport.viewportCount = viewport.scissorCount = 1;
        auto raster =
            blank<VkPipelineRasterizationStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
        raster.lineWidth = 1;
        auto samples =
            blank<VkPipelineMultisampleStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
        samples.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
        VkPipelineColorBlendAttachmentState overwrite[2] = {};
        overwrite[0].colorWriteMask = overwrite[1].colorWriteMask = 0xf;
        auto blend =
            blank<VkPipelineColorBlendStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
        blend.attachmentCount = static_cast<std::uint32_t>(pipeline.formats.size());
        blend.pAttachments = overwrite;
        const VkDynamicState rectangles[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
        auto dynamic = blank<VkPipelineDynamicStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO);
        dynamic.dynamicStateCount = 2;
        dynamic.pDynamicStates = rectangles;

        auto info = blank<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
        info.stageCount = 2;
        info.pStages = stages;
        info.pVertexInputState = &vertices;
        info.pInputAssemblyState = &assembly;
        info.pViewportState = &viewport;
        info.pRasterizationState = &raster;
        info.pMultisampleState = &samples;
        info.pColorBlendState = &blend;
        info.pDynamicState = &dynamic;
        info.layout = pipeline.layout;
        info.renderPass = pipeline.render_pass = make_render_pass(pipeline.formats);
        check(vkCreateGraphicsPipelines(device_.handle, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline.handle),
              "build a pipeline");
    }

    VkRenderPass make_render_pass(const std::vector<VkFormat>& formats) {
        constexpr VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
        const VkAttachmentReference references[] = {{0, general}, {1, general}};
        std::vector<VkAttachmentDescription> attachments;
        attachments.reserve(formats.size());
        for (const VkFormat format : formats) {
            attachments.push_back({0, format, VK_SAMPLE_COUNT_1_BIT, VK_ATTACHMENT_LOAD_OP_LOAD,
                                   VK_ATTACHMENT_STORE_OP_STORE, VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                   VK_ATTACHMENT_STORE_OP_DONT_CARE, general, general});
        }
        VkSubpassDescription subpass{};
        subpass.colorAttachmentCount = static_cast<std::uint32_t>(formats.size());
        subpass.pColorAttachments = references;
        auto info = blank<VkRenderPassCreateInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO);
        info.attachmentCount = subpass.colorAttachmentCount;
        info.pAttachments = attachments.data();
        info.subpassCount = 1;
        info.pSubpasses = &subpass;
        return device_.make(vkCreateRenderPass, info, vkDestroyRenderPass, cleanup_);
    }

    VkSampler make_sampler(VkFilter filter) {
        auto info = blank<VkSamplerCreateInfo>(VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO);
        info.magFilter = info.minFilter = filter;
        info.addressModeU = info.addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
        return device_.make(vkCreateSampler, info, vkDestroySampler, cleanup_);
    }

    VkDescriptorSet allocate_set(VkDescriptorSetLayout layout, Frame& frame) {
        const VkDescriptorPoolSize sizes[] = {{type_of(ShaderSlot::constants), 1},
                                              {type_of(ShaderSlot::destination), 2},
                                              {type_of(ShaderSlot::source), shader_slot_count}};
        auto pool = blank<VkDescriptorPoolCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO);
        pool.maxSets = 1;
        pool.poolSizeCount = 3;
        pool.pPoolSizes = sizes;
        auto info = blank<VkDescriptorSetAllocateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO);
        info.descriptorPool = device_.make(vkCreateDescriptorPool, pool, vkDestroyDescriptorPool, frame.cleanup);
        info.descriptorSetCount = 1;
        info.pSetLayouts = &layout;
        VkDescriptorSet set = VK_NULL_HANDLE;
        check(vkAllocateDescriptorSets(device_.handle, &info, &set), "allocate descriptors");
        return set;
    }

    void upload(const ShaderPlan& plan, const std::vector<Texture>& textures, Frame& frame) {
        constexpr VkBufferUsageFlags both_ways = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
        const VkImageUsageFlags written_as =
            computes() ? VK_IMAGE_USAGE_STORAGE_BIT : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
        frame.texture_count = textures.size();
        for (const Texture& texture : textures) {
            frame.images.push_back(device_.make_image(texture.size, texture.scalar, written_as, frame.cleanup));
            frame.staging.push_back(device_.make_buffer(texture.bytes.size(), both_ways, frame.cleanup));
            std::memcpy(frame.staging.back().mapped, texture.bytes.data(), texture.bytes.size());
        }
        device_.submit([&](VkCommandBuffer commands) {
            for (std::size_t i = 0; i < textures.size(); ++i) fill(commands, frame.images[i], frame.staging[i].buffer);
        });
        for (int i = 0; i < plan.scratch.count; ++i) {
            frame.images.push_back(scratch_for(plan.scratch[i], written_as, scratch_[i]));
        }
    }

    const VulkanImage& scratch_for(const ShaderImage& wanted, VkImageUsageFlags written_as, Scratch& kept) {
        if (!serves(kept.image.size, kept.image.scalar, wanted)) {
            Scratch made{std::make_unique<Cleanup>()};
            made.image = device_.make_image(wanted.size(), wanted.scalar, written_as, *made.owner);
            device_.submit([&made](VkCommandBuffer commands) { fill(commands, made.image, VK_NULL_HANDLE); });
            kept = std::move(made);
        }
        return kept.image;
    }

    void download(const ShaderBinding& output, std::vector<Texture>& textures, const Frame& frame) {
        const std::size_t i = index_of(output, frame.texture_count);
        device_.submit([&](VkCommandBuffer commands) { drain(commands, frame.images[i], frame.staging[i].buffer); });
        std::memcpy(textures[i].bytes.data(), frame.staging[i].mapped, textures[i].bytes.size());
    }

    VulkanSettings settings_;
    VulkanDevice device_;
    Cleanup cleanup_;
    VkSampler nearest_ = VK_NULL_HANDLE;
    VkSampler linear_ = VK_NULL_HANDLE;
    std::vector<Pipeline> pipelines_;
    std::map<int, Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Host> make_vulkan_host(const VulkanSettings& settings) {
    return std::make_unique<VulkanHost>(settings);
}

}  // namespace upres::gpu
