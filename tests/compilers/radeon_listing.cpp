// Prints the statistics and listings that a Vulkan driver has for one shader. scripts/shader-costs runs it on RADV.
//
// usage: radeon_listing BINDINGS COMPUTE.spv, or radeon_listing BINDINGS VERTEX.spv FRAGMENT.spv
// BINDINGS has a letter for each binding from 0 up: b for a uniform block, i for a storage image, t for a texture.
#include <vulkan/vulkan.h>

#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

// The process ends after one pipeline, so nothing is destroyed.
VkDevice device = VK_NULL_HANDLE;

void check(VkResult result, const std::string& action) {
    if (result != VK_SUCCESS) throw std::runtime_error("could not " + action + ": error " + std::to_string(result));
}

template <class Struct>
Struct blank(VkStructureType type) {
    Struct made{};
    made.sType = type;
    return made;
}

/// With every feature that the device has, but for the bounds checks, which an engine leaves off.
void open_device() {
    auto application = blank<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
    application.apiVersion = VK_API_VERSION_1_3;
    auto start = blank<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
    start.pApplicationInfo = &application;
    VkInstance instance = VK_NULL_HANDLE;
    check(vkCreateInstance(&start, nullptr, &instance), "start Vulkan");
    std::uint32_t count = 1;
    VkPhysicalDevice physical = VK_NULL_HANDLE;
    if (vkEnumeratePhysicalDevices(instance, &count, &physical) < 0 || count == 0) {
        throw std::runtime_error("the driver has no device");
    }

    auto listings = blank<VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR>(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR);
    auto rendering =
        blank<VkPhysicalDeviceDynamicRenderingFeatures>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES);
    auto newer = blank<VkPhysicalDeviceVulkan12Features>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    auto features = blank<VkPhysicalDeviceFeatures2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    features.pNext = &newer;
    newer.pNext = &rendering;
    rendering.pNext = &listings;
    vkGetPhysicalDeviceFeatures2(physical, &features);
    features.features.robustBufferAccess = VK_FALSE;

    const char* const extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
    auto info = blank<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
    info.pNext = &features;
    info.enabledExtensionCount = 1;
    info.ppEnabledExtensionNames = &extension;
    check(vkCreateDevice(physical, &info, nullptr, &device), "open the device");
}

VkPipelineLayout make_layout(const std::string& letters) {
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    for (const char letter : letters) {
        VkDescriptorType type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        if (letter == 'b') type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
        if (letter == 'i') type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
        bindings.push_back({static_cast<std::uint32_t>(bindings.size()), type, 1, VK_SHADER_STAGE_ALL, nullptr});
    }
    auto set_info = blank<VkDescriptorSetLayoutCreateInfo>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO);
    set_info.bindingCount = static_cast<std::uint32_t>(bindings.size());
    set_info.pBindings = bindings.data();
    VkDescriptorSetLayout set = VK_NULL_HANDLE;
    check(vkCreateDescriptorSetLayout(device, &set_info, nullptr, &set), "lay out the bindings");
    auto info = blank<VkPipelineLayoutCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO);
    info.setLayoutCount = 1;
    info.pSetLayouts = &set;
    VkPipelineLayout layout = VK_NULL_HANDLE;
    check(vkCreatePipelineLayout(device, &info, nullptr, &layout), "lay out the pipeline");
    return layout;
}

VkPipelineShaderStageCreateInfo load_stage(const std::string& path, VkShaderStageFlagBits stage) {
    std::ifstream file(path, std::ios::binary);
    std::vector<std::uint32_t> words;
    for (std::uint32_t word = 0; file.read(reinterpret_cast<char*>(&word), sizeof word);) words.push_back(word);
    if (words.empty()) throw std::runtime_error("could not read " + path);
    auto code = blank<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    code.codeSize = words.size() * sizeof words[0];
    code.pCode = words.data();
    auto info = blank<VkPipelineShaderStageCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
    info.stage = stage;
    info.pName = "main";
    check(vkCreateShaderModule(device, &code, nullptr, &info.module), "load " + path);
    return info;
}

constexpr VkPipelineCreateFlags keep_listings =
    VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR | VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR;

VkPipeline compute_pipeline(VkPipelineLayout layout, const std::string& path) {
    auto info = blank<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.flags = keep_listings;
    info.stage = load_stage(path, VK_SHADER_STAGE_COMPUTE_BIT);
    info.layout = layout;
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "build the pipeline");
    return pipeline;
}

/// Draws into RGBA16F. Without a second target, the compiler would drop the work for a second output.
VkPipeline graphics_pipeline(VkPipelineLayout layout, const std::string& vertex, const std::string& fragment) {
    const VkPipelineShaderStageCreateInfo stages[] = {load_stage(vertex, VK_SHADER_STAGE_VERTEX_BIT),
                                                      load_stage(fragment, VK_SHADER_STAGE_FRAGMENT_BIT)};
    const auto vertices =
        blank<VkPipelineVertexInputStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
    auto assembly =
        blank<VkPipelineInputAssemblyStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
    assembly.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    const VkViewport area{0, 0, 1, 1, 0, 1};
    const VkRect2D scissor{{0, 0}, {1, 1}};
    const VkPipelineViewportStateCreateInfo viewport{
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &area, 1, &scissor};
    auto raster =
        blank<VkPipelineRasterizationStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
    raster.lineWidth = 1;
    auto samples =
        blank<VkPipelineMultisampleStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
    samples.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
    VkPipelineColorBlendAttachmentState overwrite[2] = {};
    overwrite[0].colorWriteMask = overwrite[1].colorWriteMask = 0xf;
    auto blend = blank<VkPipelineColorBlendStateCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
    blend.attachmentCount = 2;
    blend.pAttachments = overwrite;
    const VkFormat formats[] = {VK_FORMAT_R16G16B16A16_SFLOAT, VK_FORMAT_R16G16B16A16_SFLOAT};
    auto target = blank<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    target.colorAttachmentCount = 2;
    target.pColorAttachmentFormats = formats;

    auto info = blank<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
    info.pNext = &target;
    info.flags = keep_listings;
    info.stageCount = 2;
    info.pStages = stages;
    info.pVertexInputState = &vertices;
    info.pInputAssemblyState = &assembly;
    info.pViewportState = &viewport;
    info.pRasterizationState = &raster;
    info.pMultisampleState = &samples;
    info.pColorBlendState = &blend;
    info.layout = layout;
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "build the pipeline");
    return pipeline;
}

template <class Function>
Function device_function(const char* name) {
    return reinterpret_cast<Function>(vkGetDeviceProcAddr(device, name));
}

/// Calls one of the extension's functions twice: for the count, and for the items.
template <class Item, class Function, class Info>
std::vector<Item> listed(Function function, const Info& info, VkStructureType type) {
    std::uint32_t count = 0;
    check(function(device, &info, &count, nullptr), "ask about the pipeline");
    std::vector<Item> items(count, blank<Item>(type));
    check(function(device, &info, &count, items.data()), "ask about the pipeline");
    return items;
}

void print_executable(VkPipeline pipeline, std::uint32_t index) {
    const VkPipelineExecutableInfoKHR info{VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, nullptr, pipeline, index};
    for (const auto& statistic : listed<VkPipelineExecutableStatisticKHR>(
             device_function<PFN_vkGetPipelineExecutableStatisticsKHR>("vkGetPipelineExecutableStatisticsKHR"), info,
             VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR)) {
        std::cout << statistic.name << ": " << statistic.value.u64 << "\n";
    }

    const auto get_listings = device_function<PFN_vkGetPipelineExecutableInternalRepresentationsKHR>(
        "vkGetPipelineExecutableInternalRepresentationsKHR");
    auto listings = listed<VkPipelineExecutableInternalRepresentationKHR>(
        get_listings, info, VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INTERNAL_REPRESENTATION_KHR);
    std::vector<std::vector<char>> texts;
    texts.reserve(listings.size());
    for (auto& listing : listings) listing.pData = texts.emplace_back(listing.dataSize + 1).data();
    auto count = static_cast<std::uint32_t>(listings.size());
    check(get_listings(device, &info, &count, listings.data()), "read the listings");
    for (const auto& listing : listings) {
        std::cout << "== " << listing.name << "\n" << static_cast<const char*>(listing.pData) << "\n";
    }
}

void print_pipeline(VkPipeline pipeline) {
    const VkPipelineInfoKHR info{VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, nullptr, pipeline};
    const auto executables = listed<VkPipelineExecutablePropertiesKHR>(
        device_function<PFN_vkGetPipelineExecutablePropertiesKHR>("vkGetPipelineExecutablePropertiesKHR"), info,
        VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR);
    for (std::uint32_t i = 0; i < executables.size(); ++i) {
        if ((executables[i].stages & VK_SHADER_STAGE_VERTEX_BIT) == 0) print_executable(pipeline, i);
    }
}

}  // namespace

int main(int argc, char** argv) {
    try {
        if (argc != 3 && argc != 4) throw std::runtime_error("give the bindings, then one or two SPIR-V files");
        open_device();
        VkPipelineLayout layout = make_layout(argv[1]);
        print_pipeline(argc == 3 ? compute_pipeline(layout, argv[2]) : graphics_pipeline(layout, argv[2], argv[3]));
    } catch (const std::exception& error) {
        std::cerr << "radeon_listing: " << error.what() << "\n";
        return 1;
    }
}
