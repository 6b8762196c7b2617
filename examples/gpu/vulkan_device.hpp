// The part of the Vulkan host that every engine has already: a device, memory, images and a queue.
#pragma once

#include <vulkan/vulkan.h>

#include <functional>
#include <string>
#include <upres/image.hpp>

#include "cleanup.hpp"

namespace upres::gpu {

void check(VkResult result, const char* action);

/// A zeroed Vulkan struct with its type set.
template <class Struct>
Struct blank(VkStructureType type) {
    Struct made{};
    made.sType = type;
    return made;
}

inline VkExtent2D extent_of(Size size) {
    return {static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height)};
}

VkFormat format_of(Scalar scalar);

/// Makes all writes so far visible to whatever follows. An engine's render graph is more exact.
void barrier(VkCommandBuffer commands);

struct VulkanBuffer {
    VkBuffer buffer;
    void* mapped;
};

/// Kept in VK_IMAGE_LAYOUT_GENERAL.
struct VulkanImage {
    VkImage image;
    VkImageView view;
    Size size;
    Scalar scalar;
};

/// Makes a new image ready, with the texels in `from` unless that is null.
void fill(VkCommandBuffer commands, const VulkanImage& image, VkBuffer from);

/// Copies an image out, as its last use.
void drain(VkCommandBuffer commands, const VulkanImage& image, VkBuffer to);

class VulkanDevice {
public:
    explicit VulkanDevice(bool validate);

    /// Calls a vkCreate function, and leaves it to `owner` to call the vkDestroy one.
    template <class Handle, class Info, class Destroy>
    Handle make(VkResult(VKAPI_PTR* create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                const Info& info, Destroy destroy, Cleanup& owner) const {
        Handle made = VK_NULL_HANDLE;
        check(create(handle, &info, nullptr, &made), "create an object");
        owner.add([device = handle, made, destroy] { destroy(device, made, nullptr); });
        return made;
    }

    VulkanBuffer make_buffer(std::size_t bytes, VkBufferUsageFlags usage, Cleanup& owner) const;

    /// An image to sample and to copy, which is also a storage image or a colour attachment, as `written_as` says.
    VulkanImage make_image(Size size, Scalar scalar, VkImageUsageFlags written_as, Cleanup& owner) const;

    /// Records commands, runs them and waits. Returns the milliseconds that they ran for.
    double submit(const std::function<void(VkCommandBuffer)>& record);

    VkDevice handle = VK_NULL_HANDLE;
    VkPhysicalDeviceProperties properties = {};
    bool has_fp16 = false;
    bool has_quad = false;
    bool filters_floats = false;

private:
    void create_instance(bool validate);
    void choose_device();
    void create_device();
    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags, Cleanup& owner) const;

    std::string complaints_;  ///< Of the validation layers.
    Cleanup cleanup_;
    VkInstance instance_ = VK_NULL_HANDLE;
    VkPhysicalDevice physical_ = VK_NULL_HANDLE;
    std::uint32_t family_ = 0;
    VkQueue queue_ = VK_NULL_HANDLE;
};

}  // namespace upres::gpu
