// What an engine relies on besides the pixels: layouts, bindings, fetch counts, and bodies that paste anywhere.
#include <catch2/catch.hpp>
#include <cstddef>
#include <fstream>
#include <gpu/spirv.hpp>
#include <map>
#include <sstream>
#include <upres/shaders.hpp>

#include "film.hpp"
#include "hosts.hpp"
#include "trial.hpp"

namespace upres::test {
namespace {

using Numbers = std::map<std::string, std::size_t>;

std::string read_text(const std::string& path) {
    std::ifstream file(UPRES_SOURCE_DIR "/" + path);
    REQUIRE(file.is_open());
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

struct Reflection {
    Numbers offsets;  ///< By "Struct.member".
    Numbers bindings;
};

Reflection reflect(const std::vector<std::uint32_t>& words) {
    enum : std::uint32_t { op_name = 5, op_member_name = 6, op_decorate = 71, op_member_decorate = 72 };
    enum : std::uint32_t { binding = 33, offset = 35 };
    std::map<std::uint32_t, std::string> names;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> members;
    Reflection found;
    for (std::size_t at = 5; at < words.size(); at += words[at] >> 16U) {
        const std::uint32_t op = words[at] & 0xffffU;
        const std::uint32_t* const operands = words.data() + at + 1;
        if (op == op_name) names[operands[0]] = reinterpret_cast<const char*>(operands + 1);
        if (op == op_member_name) members[{operands[0], operands[1]}] = reinterpret_cast<const char*>(operands + 2);
        if (op == op_decorate && operands[1] == binding) found.bindings[names[operands[0]]] = operands[2];
        if (op == op_member_decorate && operands[2] == offset) {
            found.offsets[names[operands[0]] + "." + members[{operands[0], operands[1]}]] = operands[3];
        }
    }
    return found;
}

#define UPRES_AT(Type, member) \
    { "Upres" #Type "." #member, offsetof(Shader##Type, member) }

Numbers offsets_in_cpp() {
    // clang-format off
    return {{"UpresBlock.upres_pass", 0},
            UPRES_AT(Grid, whole), UPRES_AT(Grid, step), UPRES_AT(Grid, start), UPRES_AT(Grid, divisor),
            UPRES_AT(Grid, residue), UPRES_AT(Grid, reciprocal),
            UPRES_AT(Signal, scale), UPRES_AT(Signal, invalid_from), UPRES_AT(Signal, invalid_to),
            UPRES_AT(Signal, invalid_above), UPRES_AT(Signal, limit), UPRES_AT(Signal, guide_scale),
            UPRES_AT(Signal, hole_bits), UPRES_AT(Signal, dither),
            UPRES_AT(BilateralWeights, sigma_space), UPRES_AT(BilateralWeights, sigma_range),
            UPRES_AT(BilateralWeights, range_floor), UPRES_AT(BilateralWeights, sigma_value),
            UPRES_AT(DepthEncoding, near_plane), UPRES_AT(DepthEncoding, near_over_far),
            UPRES_AT(DepthEncoding, far_plane), UPRES_AT(DepthEncoding, greatest),
            UPRES_AT(DepthWeights, sigma_depth), UPRES_AT(DepthWeights, normal_power), UPRES_AT(DepthWeights, radius),
            UPRES_AT(DepthWeights, classic_scale),
            UPRES_AT(Constants, grid), UPRES_AT(Constants, footprints), UPRES_AT(Constants, signal),
            UPRES_AT(Constants, bilateral_weights), UPRES_AT(Constants, depth_encoding),
            UPRES_AT(Constants, depth_weights), UPRES_AT(Constants, noise_offset), UPRES_AT(Constants, sharpness),
            UPRES_AT(Constants, copies), UPRES_AT(Constants, destination), UPRES_AT(Constants, source),
            UPRES_AT(Constants, guide), UPRES_AT(Constants, low_guide), UPRES_AT(Constants, depth),
            UPRES_AT(Constants, low_depth), UPRES_AT(Constants, normals), UPRES_AT(Constants, low_normals),
            UPRES_AT(Constants, low_start), UPRES_AT(Constants, noise_tile)};
    // clang-format on
}

Numbers offsets_of_all_unions() {
    Numbers all = offsets_in_cpp();
    // clang-format off
    all.insert({UPRES_AT(Temporal, source_size), UPRES_AT(Temporal, size), UPRES_AT(Temporal, ratio),
                UPRES_AT(Temporal, jitter), UPRES_AT(Temporal, motion_scale), UPRES_AT(Temporal, exposure),
                UPRES_AT(Temporal, pixel_side),
                UPRES_AT(Sampling, step), UPRES_AT(Sampling, start), UPRES_AT(Sampling, scale),
                UPRES_AT(Sampling, bias), UPRES_AT(Sampling, span), UPRES_AT(Sampling, first),
                UPRES_AT(Reprojection, x), UPRES_AT(Reprojection, y), UPRES_AT(Reprojection, w),
                UPRES_AT(Constants, temporal), UPRES_AT(Constants, sampling), UPRES_AT(Constants, reprojection),
                UPRES_AT(Constants, origin), UPRES_AT(Constants, motion), UPRES_AT(Constants, reactive),
                UPRES_AT(Constants, history), UPRES_AT(Constants, state)});
    // clang-format on
    return all;
}

/// The numbers in the cells of a shader's row of the manual's table.
std::vector<std::vector<int>> documented(const std::string& shader) {
    const std::string manual = read_text("docs/shaders.md");
    const std::size_t start = manual.find("\n| `" + shader + "` |");
    REQUIRE(start != std::string::npos);
    std::istringstream row(manual.substr(start + 2, manual.find('\n', start + 1) - start - 2));
    std::vector<std::vector<int>> cells;
    for (std::string cell; std::getline(row, cell, '|');) {
        std::istringstream text(cell);
        cells.emplace_back();
        for (int number = 0; text >> number; text.ignore(1)) cells.back().push_back(number);
    }
    return cells;
}

/// Makes a GLSL compute shader write how many fetches, samples and gathers its pixel made.
constexpr const char* counting = R"(
float fetches = 0.0;
#define texelFetch(t, p, l) (fetches += 1.0, texelFetch(t, p, l))
#define textureLod(t, p, l) (fetches += 1.0, textureLod(t, p, l))
#define textureGather(t, p) (fetches += 1.0, textureGather(t, p))
#define imageStore(i, p, v) imageStore(i, p, vec4(fetches))
)";

}  // namespace

TEST_CASE("the constant block and the slots are what SPIR-V reflection finds") {
    const ShaderTarget target = all_targets[GENERATE(0, 1)];
    Numbers bindings;
    for (const Shader shader :
         {Shader::joint_bilateral, Shader::depth_aware, Shader::depth_aware_noisy, Shader::downsample_gbuffer}) {
        ShaderVariant variant{shader};
        variant.defines.add({"UPRES_LOW_START", 1});
        const Reflection found = reflect(gpu::compile_spirv(shader_source(variant, target), target));
        CHECK(found.offsets == offsets_in_cpp());
        bindings.insert(found.bindings.begin(), found.bindings.end());
    }
    for (const Shader shader :
         {Shader::temporal_compare, Shader::temporal_weigh, Shader::temporal, Shader::camera_motion}) {
        ShaderVariant variant{shader};
        variant.defines.add({"UPRES_REACTIVE", 1});
        const Reflection found = reflect(gpu::compile_spirv(shader_source(variant, target), target));
        for (const auto& [member, offset] : found.offsets) CHECK(offset == offsets_of_all_unions().at(member));
        bindings.insert(found.bindings.begin(), found.bindings.end());
    }
    CHECK(bindings.at("") == 0);  // the block has no instance name
    for (std::size_t slot = 1; slot < shader_slot_count; ++slot) {
        CHECK(bindings.at(name_of(static_cast<ShaderSlot>(slot))) == slot);
    }
}

TEST_CASE("all bodies paste into one shader that has its own bindings and callbacks") {
    const ShaderTarget target = all_targets[GENERATE(0, 1)];
    const bool with_variants = GENERATE(false, true);
    std::string text = target.language == ShaderLanguage::glsl ? "#version 450\n" : "";
    if (with_variants) text += "#define UPRES_FP16 1\n#define UPRES_QUAD 1\n#define UPRES_PICK 3\n";
    for (int index = 0; index < shader_count; ++index) {
        const auto shader = static_cast<Shader>(index);
        const bool is_variant =
            shader == Shader::easu_mobile_fp16 || shader == Shader::rcas_fp16 || shader == Shader::depth_aware_quad;
        if (with_variants || !is_variant) text += shader_source(shader, {target.language, ShaderStage::body});
    }
    const Reflection found = reflect(gpu::compile_spirv(text + read_text("tests/shaders/engine.inc"), target));
    CHECK(found.bindings == Numbers{{"", 22}, {"atlas", 20}, {"result", 21}});
}

TEST_CASE("the manual has each shader's slots and fetches", "[ci]") {
    const auto host = make_host(all_targets[1], counting);
    std::map<Shader, int> fetches;
    for (int index = 0; index < still_shader_count; ++index) {
        const auto shader = static_cast<Shader>(index);
        if (shader == Shader::fullscreen || !can_run(*host, shader)) continue;
        const Case tested = default_case(shader);
        CAPTURE(tested.name);
        const Shape shape = tested.has(shrinking) ? Shape{{64, 64}, {32, 32}} : Shape{{16, 16}, {32, 32}};
        Trial trial(tested, shape);
        trial.fill_source([](int, int) { return glm::vec4(0.5F); });

        std::vector<int> slots;
        const Pixels counts = trial.on_gpu(*host, Framing::whole, [&](ShaderPlan& plan) {
            const ShaderBinding destination = plan.passes[plan.passes.count - 1].outputs[0];
            while (plan.passes[plan.passes.count - 1].variant.shader != shader) --plan.passes.count;
            ShaderPass& pass = plan.passes.items[plan.passes.count - 1];
            pass.outputs.items[0] = destination;  // an earlier pass may fill only its top left quarter
            for (const ShaderBinding& input : pass.inputs) slots.push_back(static_cast<int>(input.slot));
        });
        // The least of the pixels around (8, 8), as some lie on an edge.
        fetches[shader] = 1000;
        for (std::size_t x = 6; x < 12; ++x) {
            const std::size_t width = shader == Shader::downsample_gbuffer ? 16 : 32;
            fetches[shader] = std::min(fetches[shader], static_cast<int>(counts[8 * width + x].x));
        }
        std::sort(slots.begin(), slots.end());
        CHECK(documented(tested.name).at(1) == slots);
        CHECK(documented(tested.name).at(4).at(0) == fetches[shader]);
    }
    CHECK(fetches[Shader::depth_aware_quad] < fetches[Shader::depth_aware]);
}

TEST_CASE("the manual has the slots and fetches of temporal's shaders, which are at most 40 a pixel at 2x", "[ci]") {
    const auto host = make_host(all_targets[1], counting);
    Film film({"counted"}, {8, 8});
    film.draw({4, 4});
    std::map<std::string, float> fetches;
    for (int index = 0; index < 3; ++index) {
        std::string name;
        std::vector<int> slots;
        const Step counts = film.step_on_gpu(*host, Framing::whole, [&](ShaderPlan& plan) {
            ShaderPass& pass = plan.passes.items[index];
            pass.outputs = plan.passes[2].outputs;
            plan.passes.count = index + 1;
            name = shader_name(pass.variant.shader, host->target());
            for (const ShaderBinding& input : pass.inputs) slots.push_back(static_cast<int>(input.slot));
        });
        name.resize(name.find('.'));
        std::sort(slots.begin(), slots.end());
        fetches[name] = counts.destination[0].x;
        CHECK(documented(name).at(1) == slots);
        CHECK(documented(name).at(4).at(0) == static_cast<int>(fetches[name]));
    }
    CHECK((fetches.at("temporal_compare") + fetches.at("temporal_weigh")) / 4 + fetches.at("temporal") <= 40);
}

TEST_CASE("a shader packs fog as the CPU does") {
    const auto host = make_host(all_targets[1],
                                "#define imageStore(i, p, v) imageStore(i, p, upres_pack_fog("
                                "upres_source_at(p).channels.x, upres_source_at(p).channels.y, 100.0))\n");
    const auto fog_at = [](int x) {
        return FogSample{static_cast<float>(x - 5) / 240, static_cast<float>(x - 3) * 0.41F};
    };
    Trial trial(default_case(Shader::depth_aware_noisy), {{256, 1}, {256, 1}});
    trial.fill_source([&](int x, int) { return glm::vec4(fog_at(x).intensity, fog_at(x).depth, 0, 0); });
    int x = 0;
    for (const glm::vec4& stored : trial.on_gpu(*host)) {
        PackedFog packed{};
        for (int c = 0; c < 4; ++c) packed.bytes[c] = static_cast<std::uint8_t>(std::lround(stored[c] * 255));
        const PackedFog expected = pack_fog(fog_at(x++), 100);
        CHECK(packed.bytes[0] == expected.bytes[0]);
        CHECK(std::abs(unpack_fog(packed, 100).depth - unpack_fog(expected, 100).depth) < 3 * 100 / 16777215.0F);
    }
}

TEST_CASE("the grids that a shader makes for itself are the plan's") {
    struct Made {
        const char* call;
        Grid grid;
        Shape shape;
    };
    const Made made = GENERATE(Made{"upres_stretch_grid(ivec2(21, 12), ivec2(41, 18))", {}, {{21, 12}, {41, 18}}},
                               Made{"upres_blocks_grid(3)", {GridKind::blocks, 3}, {{7, 5}, {20, 15}}},
                               Made{"upres_points_grid(4)", {GridKind::points, 4}, {{6, 4}, {21, 16}}},
                               Made{"upres_jittered(upres_blocks_grid(2), vec2(0.3, -0.45))",
                                    {GridKind::stretch, 0, 0.3F, -0.45F},
                                    {{9, 8}, {18, 16}}});
    CAPTURE(made.call);

    // Each pixel gets how far a made grid puts it from where the plan's does.
    const std::string apart = std::string("#define MADE ") + made.call + R"(
#define PLACE(p, grid) vec4(upres_place_of(upres_position_of(p, grid), ivec2(0)), upres_position_of(p, grid).nearest)
#define APART(p, a, b) vec4(length(PLACE(p, a) - PLACE(p, b)))
)";
    const auto largest = [&](const std::string& distance, const Case& tested) {
        const auto host =
            make_host(all_targets[1], apart + "#define imageStore(i, p, v) imageStore(i, p, " + distance + ")\n");
        float found = 0;
        for (const glm::vec4& pixel : Trial(tested, made.shape).on_gpu(*host)) found = std::max(found, pixel.x);
        return found;
    };
    const Case enlarges{"bilinear", BilinearOptions{made.grid}};
    CHECK(largest("APART(p, MADE, upres_pass.grid)", enlarges) < 1e-5F);
    CHECK(largest("APART(p + 1, MADE, upres_pass.footprints)", enlarges) > 1);  // so the comparison can fail
    CHECK(largest("APART(p, upres_centres_of(MADE), upres_pass.grid) + "
                  "APART(p, upres_footprints_of(MADE), upres_pass.footprints)",
                  {"down", DownsampleGBufferOptions{made.grid}}) < 1e-4F);
}

TEST_CASE("the validation layers are listening") {
    const auto host = make_host(all_targets[1]);
    Trial trial(default_case(Shader::bilinear), {{2, 2}, {4, 4}});
    const auto too_many_groups = [](ShaderPlan& plan) { plan.passes.items[0].groups = {1 << 20, 0}; };
    CHECK_THROWS_WITH(trial.on_gpu(*host, Framing::whole, too_many_groups), Catch::Contains("Vulkan validation"));
}

}  // namespace upres::test
