#include "vulkan_device.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "texture.hpp"

namespace upres::gpu {
namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL note_complaint(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                              VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                              const VkDebugUtilsMessengerCallbackDataEXT* data, void* complaints) {
    *static_cast<std::string*>(complaints) += std::string(data->pMessage) + "\n";
    return VK_FALSE;
}

template <class Item, class Function, class... Arguments>
std::vector<Item> listed(Function function, Arguments... arguments) {
    std::uint32_t count = 0;
    function(arguments..., &count, nullptr);
    std::vector<Item> items(count);
    function(arguments..., &count, items.data());
    return items;
}

bool offers(const std::vector<VkExtensionProperties>& extensions, const char* name) {
    return std::any_of(extensions.begin(), extensions.end(), [name](const VkExtensionProperties& extension) {
        return std::strcmp(extension.extensionName, name) == 0;
    });
}

int rank_of(VkPhysicalDeviceType type) {
    if (type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) return 3;
    return type == VK_PHYSICAL_DEVICE_TYPE_CPU ? 1 : 2;
}

void transition(VkCommandBuffer commands, const VulkanImage& image, VkImageLayout from, VkImageLayout to) {
    auto change = blank<VkImageMemoryBarrier>(VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER);
    change.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    change.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    change.oldLayout = from;
    change.newLayout = to;
    change.image = image.image;
    change.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                         nullptr, 0, nullptr, 1, &change);
}

VkBufferImageCopy whole_of(const VulkanImage& image) {
    const VkExtent2D extent = extent_of(image.size);
    return {0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {0, 0, 0}, {extent.width, extent.height, 1}};
}

}  // namespace

void check(VkResult result, const char* action) {
    if (result == VK_SUCCESS) return;
    std::string cause = "error " + std::to_string(result);
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER) cause = "no driver is installed (Debian: mesa-vulkan-drivers)";
    if (result == VK_ERROR_LAYER_NOT_PRESENT) cause = "the validation layers are not installed";
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY) cause = "out of memory";
    throw std::runtime_error(std::string("Vulkan could not ") + action + ": " + cause);
}

VkFormat format_of(Scalar scalar) {
    if (scalar == Scalar::u8) return VK_FORMAT_R8G8B8A8_UNORM;
    return scalar == Scalar::f16 ? VK_FORMAT_R16G16B16A16_SFLOAT : VK_FORMAT_R32G32B32A32_SFLOAT;
}

void barrier(VkCommandBuffer commands) {
    auto memory = blank<VkMemoryBarrier>(VK_STRUCTURE_TYPE_MEMORY_BARRIER);
    memory.srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT;
    memory.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT | VK_ACCESS_HOST_READ_BIT;
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &memory, 0, nullptr, 0,
                         nullptr);
}

void fill(VkCommandBuffer commands, const VulkanImage& image, VkBuffer from) {
    constexpr VkImageLayout copying = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    const VkBufferImageCopy copy = whole_of(image);
    transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, copying);
    if (from != VK_NULL_HANDLE) vkCmdCopyBufferToImage(commands, from, image.image, copying, 1, &copy);
    transition(commands, image, copying, VK_IMAGE_LAYOUT_GENERAL);
}

void drain(VkCommandBuffer commands, const VulkanImage& image, VkBuffer to) {
    constexpr VkImageLayout copying = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    const VkBufferImageCopy copy = whole_of(image);
    transition(commands, image, VK_IMAGE_LAYOUT_GENERAL, copying);
    vkCmdCopyImageToBuffer(commands, image.image, copying, to, 1, &copy);
}

VulkanDevice::VulkanDevice(bool validate) {
    create_instance(validate);
    choose_device();
    create_device();
}

void VulkanDevice::create_instance(bool validate) {
    const char* const layer = "VK_LAYER_KHRONOS_validation";
    const VkValidationFeatureEnableEXT hazards = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    auto features = blank<VkValidationFeaturesEXT>(VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT);
    features.enabledValidationFeatureCount = 1;
    features.pEnabledValidationFeatures = &hazards;

    auto application = blank<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
    application.apiVersion = VK_API_VERSION_1_2;
    auto info = blank<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
    info.pApplicationInfo = &application;
    std::vector<const char*> extensions;
    if (validate) {
        info.pNext = &features;
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
        extensions = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
    }
#if defined(VK_KHR_portability_enumeration)
    // The loader hides a driver that runs on another API, as MoltenVK does on Metal, unless it is asked for.
    if (offers(listed<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr),
               VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
#endif
    info.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();
    check(vkCreateInstance(&info, nullptr, &instance_), "start");
    cleanup_.add([this] { vkDestroyInstance(instance_, nullptr); });
    if (!validate) return;

    auto listener = blank<VkDebugUtilsMessengerCreateInfoEXT>(VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
    listener.messageSeverity =
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    listener.messageType =
        VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
    listener.pfnUserCallback = note_complaint;
    listener.pUserData = &complaints_;
    const auto create = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
        vkGetInstanceProcAddr(instance_, "vkCreateDebugUtilsMessengerEXT"));
    const auto destroy = reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(
        vkGetInstanceProcAddr(instance_, "vkDestroyDebugUtilsMessengerEXT"));
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    check(create(instance_, &listener, nullptr, &messenger), "listen to the validation layers");
    cleanup_.add([this, destroy, messenger] { destroy(instance_, messenger, nullptr); });
}

void VulkanDevice::choose_device() {
    constexpr VkQueueFlags wanted = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    const char* const setting = std::getenv("UPRES_VULKAN_DEVICE");
    const std::string part_of_name = setting != nullptr ? setting : "";
    std::string usable;
    int best = 0;
    for (VkPhysicalDevice candidate : listed<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance_)) {
        VkPhysicalDeviceProperties own;
        VkPhysicalDeviceFeatures features;
        vkGetPhysicalDeviceProperties(candidate, &own);
        vkGetPhysicalDeviceFeatures(candidate, &features);
        if (own.apiVersion < VK_API_VERSION_1_2 || features.shaderStorageImageWriteWithoutFormat == VK_FALSE) continue;
        usable += (usable.empty() ? "" : "; ") + std::string(own.deviceName);
        if (std::strstr(own.deviceName, part_of_name.c_str()) == nullptr) continue;
        const auto families = listed<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, candidate);
        for (std::uint32_t i = 0; i < families.size() && rank_of(own.deviceType) > best; ++i) {
            if ((families[i].queueFlags & wanted) != wanted) continue;
            best = rank_of(own.deviceType);
            physical_ = candidate;
            properties = own;
            family_ = i;
        }
    }
    if (best > 0) return;
    if (!part_of_name.empty() && !usable.empty()) {
        throw std::runtime_error("UPRES_VULKAN_DEVICE is '" + part_of_name + "', but the devices are: " + usable);
    }
    throw std::runtime_error("no device has Vulkan 1.2 and shaderStorageImageWriteWithoutFormat");
}

void VulkanDevice::create_device() {
    auto subgroups = blank<VkPhysicalDeviceSubgroupProperties>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES);
    auto all_properties = blank<VkPhysicalDeviceProperties2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
    all_properties.pNext = &subgroups;
    vkGetPhysicalDeviceProperties2(physical_, &all_properties);
    has_quad = (subgroups.supportedOperations & VK_SUBGROUP_FEATURE_QUAD_BIT) != 0;

    VkFormatProperties floats;
    vkGetPhysicalDeviceFormatProperties(physical_, format_of(Scalar::f32), &floats);
    filters_floats = (floats.optimalTilingFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) != 0;

    auto halves = blank<VkPhysicalDeviceShaderFloat16Int8Features>(
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_FLOAT16_INT8_FEATURES);
    auto features = blank<VkPhysicalDeviceFeatures2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    features.pNext = &halves;
    vkGetPhysicalDeviceFeatures2(physical_, &features);
    has_fp16 = halves.shaderFloat16 == VK_TRUE;

    // The only features that the shaders ask for.
    halves.shaderInt8 = VK_FALSE;
    features.features = {};
    features.features.shaderStorageImageWriteWithoutFormat = VK_TRUE;

    const float priority = 1;
    auto queue = blank<VkDeviceQueueCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO);
    queue.queueFamilyIndex = family_;
    queue.queueCount = 1;
    queue.pQueuePriorities = &priority;
    auto info = blank<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
    info.pNext = &features;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    // A driver that has this extension may only be used with it.
    const char* const subset = "VK_KHR_portability_subset";
    if (offers(listed<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physical_, nullptr), subset)) {
        info.enabledExtensionCount = 1;
        info.ppEnabledExtensionNames = &subset;
    }
    check(vkCreateDevice(physical_, &info, nullptr, &handle), "open the device");
    cleanup_.add([this] { vkDestroyDevice(handle, nullptr); });
    vkGetDeviceQueue(handle, family_, 0, &queue_);
}

VkDeviceMemory VulkanDevice::allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags,
                                      Cleanup& owner) const {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(physical_, &memory);
    for (std::uint32_t i = 0; i < memory.memoryTypeCount; ++i) {
        if ((needs.memoryTypeBits >> i & 1U) == 0 || (memory.memoryTypes[i].propertyFlags & flags) != flags) continue;
        auto info = blank<VkMemoryAllocateInfo>(VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO);
        info.allocationSize = needs.size;
        info.memoryTypeIndex = i;
        return make(vkAllocateMemory, info, vkFreeMemory, owner);
    }
    throw std::runtime_error("Vulkan has no memory of the kind that is needed");
}

VulkanBuffer VulkanDevice::make_buffer(std::size_t bytes, VkBufferUsageFlags usage, Cleanup& owner) const {
    auto info = blank<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
    info.size = bytes;
    info.usage = usage;
    VulkanBuffer made{make(vkCreateBuffer, info, vkDestroyBuffer, owner), nullptr};
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(handle, made.buffer, &needs);
    VkDeviceMemory memory =
        allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, owner);
    check(vkBindBufferMemory(handle, made.buffer, memory, 0), "bind a buffer");
    check(vkMapMemory(handle, memory, 0, VK_WHOLE_SIZE, 0, &made.mapped), "map a buffer");
    return made;
}

VulkanImage VulkanDevice::make_image(Size size, Scalar scalar, VkImageUsageFlags written_as, Cleanup& owner) const {
    const VkPhysicalDeviceLimits& limits = properties.limits;
    std::uint32_t longest = limits.maxImageDimension2D;
    if (written_as == VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT) {
        longest = std::min({longest, limits.maxFramebufferWidth, limits.maxFramebufferHeight});
    }
    require_fit(size, static_cast<int>(longest));
    auto info = blank<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
    info.imageType = VK_IMAGE_TYPE_2D;
    info.format = format_of(scalar);
    info.extent = {extent_of(size).width, extent_of(size).height, 1};
    info.mipLevels = info.arrayLayers = 1;
    info.samples = VK_SAMPLE_COUNT_1_BIT;
    info.usage =
        written_as | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    VkImage image = make(vkCreateImage, info, vkDestroyImage, owner);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(handle, image, &needs);
    check(vkBindImageMemory(handle, image, allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, owner), 0),
          "bind an image");

    auto whole = blank<VkImageViewCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO);
    whole.image = image;
    whole.viewType = VK_IMAGE_VIEW_TYPE_2D;
    whole.format = info.format;
    whole.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    return {image, make(vkCreateImageView, whole, vkDestroyImageView, owner), size, scalar};
}

double VulkanDevice::submit(const std::function<void(VkCommandBuffer)>& record) {
    Cleanup owner;
    auto pool = blank<VkCommandPoolCreateInfo>(VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO);
    pool.queueFamilyIndex = family_;
    auto wanted = blank<VkCommandBufferAllocateInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO);
    wanted.commandPool = make(vkCreateCommandPool, pool, vkDestroyCommandPool, owner);
    wanted.commandBufferCount = 1;
    VkCommandBuffer commands = VK_NULL_HANDLE;
    check(vkAllocateCommandBuffers(handle, &wanted, &commands), "allocate commands");

    const auto begin = blank<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    check(vkBeginCommandBuffer(commands, &begin), "record commands");
    record(commands);
    barrier(commands);
    check(vkEndCommandBuffer(commands), "record commands");

    auto batch = blank<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
    batch.commandBufferCount = 1;
    batch.pCommandBuffers = &commands;
    const auto start = std::chrono::steady_clock::now();
    check(vkQueueSubmit(queue_, 1, &batch, VK_NULL_HANDLE), "submit commands");
    check(vkQueueWaitIdle(queue_), "run commands");
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    if (!complaints_.empty()) throw std::runtime_error("Vulkan validation: " + std::exchange(complaints_, {}));
    return time.count();
}

}  // namespace upres::gpu
