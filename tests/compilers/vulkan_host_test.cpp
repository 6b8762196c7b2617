// What the Vulkan host must get right for drivers that forgive less than lavapipe does.
#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <gpu/host.hpp>
#include <gpu/spirv.hpp>
#include <optional>
#include <upres/shaders/source.hpp>

namespace upres::test {
namespace {

/// Sets an environment variable while it lives.
class Setting {
public:
    Setting(const char* name, const std::string& value) : name_(name) {
        if (const char* const before = std::getenv(name)) before_ = before;
        setenv(name, value.c_str(), 1);
    }
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;
    ~Setting() { before_ ? setenv(name_, before_->c_str(), 1) : unsetenv(name_); }

private:
    const char* name_;
    std::optional<std::string> before_;
};

/// The format of each storage image that the SPIR-V declares, where 0 is Unknown.
std::vector<std::uint32_t> storage_formats(const std::vector<std::uint32_t>& words) {
    constexpr std::uint32_t op_type_image = 25;
    constexpr std::uint32_t without_sampler = 2;
    std::vector<std::uint32_t> formats;
    for (std::size_t at = 5; at < words.size(); at += words[at] >> 16U) {
        const bool stores = (words[at] & 0xffffU) == op_type_image && words[at + 7] == without_sampler;
        if (stores) formats.push_back(words[at + 8]);
    }
    return formats;
}

}  // namespace

TEST_CASE("a compute shader's destination has no stated format") {
    const ShaderTarget target{GENERATE(ShaderLanguage::hlsl, ShaderLanguage::glsl), ShaderStage::compute};
    const Shader shader = GENERATE(Shader::rcas, Shader::downsample_gbuffer);
    CHECK(storage_formats(gpu::compile_spirv(shader_source(shader, target), target)) == std::vector<std::uint32_t>{0});
}

TEST_CASE("a device is chosen by a part of its name") {
    const std::string name = gpu::make_vulkan_host({})->device_name();
    const Setting part("UPRES_VULKAN_DEVICE", name.substr(1, 6));
    CHECK_THAT(gpu::make_vulkan_host({})->device_name(), Catch::Contains(name.substr(1, 6)));
    const Setting absent("UPRES_VULKAN_DEVICE", "abacus");
    CHECK_THROWS_WITH(gpu::make_vulkan_host({}), Catch::Contains("'abacus'") && Catch::Contains(name));
}

TEST_CASE("a portability driver is found", "[ci]") {
    // Lavapipe, under a manifest that marks it as MoltenVK's does.
    const std::filesystem::path manifest = std::filesystem::absolute("portability_icd.json");
    std::ofstream(manifest) << R"({"file_format_version": "1.0.1", "ICD": {"library_path": "libvulkan_lvp.so",
                                   "api_version": "1.2.0", "is_portability_driver": true}})";
    const Setting drivers("VK_ICD_FILENAMES", manifest.string());
    CHECK_THAT(gpu::make_vulkan_host({})->device_name(), Catch::Contains("llvmpipe"));
}

}  // namespace upres::test
