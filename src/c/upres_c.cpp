// The functions of upres.h. Each converts its arguments, and calls the C++ function of its name.
#include <cstring>
#include <glm/gtc/type_ptr.hpp>

#include "convert.hpp"

namespace {

using namespace upres;
using namespace upres::c;
using detail::Validator;
using Image = const upres_view*;
using Geometry = const upres_gbuffer*;

upres_status to_c(const Status& from) {
    const auto code = static_cast<int>(from.code());
    upres_status to{code, static_cast<int>(from.backend()), from.workspace_bytes(), from.history_bytes(), {}};
    static_assert(sizeof to.message == Status::capacity);
    std::memcpy(to.message, from.message(), sizeof to.message);
    return to;
}

upres_status refusal(const char* message) { return to_c({StatusCode::invalid_option, message}); }

// Each struct has had one size so far. When one grows, accept its old size too, and copy only that many bytes.
void check_size(Validator& check, const char* name, std::size_t size, std::size_t known) {
    const char* const rule = "%s has a size of %zu bytes, but this library knows only %zu: call its upres_*_defaults";
    check.demand(size == known, StatusCode::invalid_option, rule, name, size, known);
}

template <class C>
upres_status fill_defaults(C* options, std::size_t size) {
    if (options == nullptr) return refusal("the struct is null");
    Validator check;
    check_size(check, "the struct", size, sizeof(C));
    if (check.ok()) *options = convert<C>(decltype(counterpart(options)){});
    // Even an unknown size is noted, so that a caller who ignores this status is refused by the filter.
    if (size >= sizeof options->size) options->size = static_cast<std::uint32_t>(size);
    return to_c(check.status());
}

/// A Guide, with the mips that it points to.
struct HeldGuide : Guide {
    explicit HeldGuide(const upres_guide& from) : Guide{to_view(from.high), to_view(from.low), {}, from.mip_count} {
        if (from.mips == nullptr || mip_count > detail::most_guide_mips) return;  // for the filter to refuse
        for (int i = 0; i < mip_count; ++i) held[i] = to_view(from.mips[i]);
        mips = held;
    }
    ConstView held[detail::most_guide_mips];
};

// Null gives empty views, which a filter refuses by name if it needs them.
View argument(Image from) { return convert_or_default<View>(from); }
GBuffer argument(Geometry from) { return convert_or_default<GBuffer>(from); }
Frame argument(const upres_frame* from) { return convert_or_default<Frame>(from); }
HeldGuide argument(const upres_guide* from) { return HeldGuide(from != nullptr ? *from : upres_guide{}); }
History& argument(upres_history* from) { return *from; }
glm::mat4 argument(const float* from) { return glm::make_mat4(from); }

/// A function that takes the filter's other arguments as C has them, and runs it.
template <class Filter, class C>
auto caller(Filter filter, const C* options, const upres_execution* execution) {
    return [=](auto... images) {
        Validator check;
        if (options != nullptr) check_size(check, "options", options->size, sizeof(C));
        if (execution != nullptr) check_size(check, "execution", execution->size, sizeof *execution);
        if (!check.ok()) return to_c(check.status());
        return to_c(filter(argument(images)..., convert_or_default<decltype(counterpart(options))>(options),
                           convert_or_default<Execution>(execution)));
    };
}

template <class Handle, class Held>
Handle* create(void* memory, std::size_t bytes) {
    return new (std::nothrow) Handle{memory == nullptr && bytes == 0 ? Held() : Held(memory, bytes)};
}

}  // namespace

const char* upres_version(void) { return UPRES_VERSION_STRING; }
int upres_is_supported(int backend) { return is_supported(static_cast<Backend>(backend)) ? 1 : 0; }
int upres_best_backend(void) { return static_cast<int>(best_backend()); }
const char* upres_backend_name(int backend) { return name_of(static_cast<Backend>(backend)); }
const char* upres_format_name(int format) { return name_of(static_cast<Format>(format)); }
int upres_format_bytes(int format) { return bytes_of(static_cast<Format>(format)); }

upres_view upres_view_of(const void* data, int format, int width, int height, ptrdiff_t row_stride) {
    return from_view(view(data, static_cast<Format>(format), width, height, row_stride), {1, format});
}

upres_view upres_view_of_channels(const void* data, int scalar, int width, int height, int channels,
                                  ptrdiff_t row_stride, ptrdiff_t pixel_stride) {
    return from_view(view(data, static_cast<Scalar>(scalar), width, height, channels, row_stride, pixel_stride));
}

upres_workspace* upres_workspace_create(void* memory, size_t bytes) {
    return create<upres_workspace, Workspace>(memory, bytes);
}
void upres_workspace_destroy(upres_workspace* workspace) { delete workspace; }

upres_history* upres_history_create(void* memory, size_t bytes) {
    return create<upres_history, History>(memory, bytes);
}
void upres_history_destroy(upres_history* history) { delete history; }
void upres_history_reset(upres_history* history) {
    if (history != nullptr) history->reset();
}

#define UPRES_DEFAULTS(name) \
    upres_status upres_##name##_defaults(upres_##name##_options* all, size_t size) { return fill_defaults(all, size); }

// A filter's two functions, from its name, its images in brackets, and their declarations.
#define UPRES_FILTER(name, images, ...)                                                                               \
    UPRES_DEFAULTS(name)                                                                                              \
    upres_status upres_##name(__VA_ARGS__, const upres_##name##_options* options, const upres_execution* execution) { \
        return caller(upres::name<>, options, execution) images;                                                      \
    }

UPRES_FILTER(neural, (in, out), Image in, Image out)
UPRES_FILTER(fsr, (in, out), Image in, Image out)
UPRES_FILTER(easu, (in, out), Image in, Image out)
UPRES_FILTER(rcas, (in, out), Image in, Image out)
UPRES_FILTER(bilinear, (in, out), Image in, Image out)
UPRES_FILTER(joint_bilateral, (in, guide, out), Image in, const upres_guide* guide, Image out)
UPRES_FILTER(multistep, (in, guide, out), Image in, const upres_guide* guide, Image out)
UPRES_FILTER(side_window, (in, guide, out), Image in, const upres_guide* guide, Image out)
UPRES_FILTER(depth_aware, (in, high, low, out), Image in, Geometry high, Geometry low, Image out)
UPRES_FILTER(depth_aware_noisy, (in, high, low, out), Image in, Geometry high, Geometry low, Image out)
UPRES_FILTER(downsample_gbuffer, (high, depth, normals), Geometry high, Image depth, Image normals)
UPRES_DEFAULTS(temporal)
UPRES_DEFAULTS(camera_motion)
upres_status upres_execution_defaults(upres_execution* all, size_t size) { return fill_defaults(all, size); }

upres_status upres_temporal(const upres_frame* frame, upres_history* history, Image out,
                            const upres_temporal_options* options, const upres_execution* execution) {
    if (history == nullptr) return refusal("history is null");
    return caller(temporal<>, options, execution)(frame, history, out);
}

upres_status upres_camera_motion(Image depth, const float now[16], const float last[16], Image motion,
                                 const upres_camera_motion_options* options, const upres_execution* execution) {
    if (now == nullptr) return refusal("view_projection is null");
    if (last == nullptr) return refusal("last_view_projection is null");
    return caller(camera_motion<float, glm::defaultp>, options, execution)(depth, now, last, motion);
}

upres_float2 upres_jitter(int64_t frame, upres_size source, upres_size destination) {
    return convert<upres_float2>(upres::jitter(frame, convert<Size>(source), convert<Size>(destination)));
}

float upres_mip_bias(upres_size source, upres_size destination) {
    return mip_bias(convert<Size>(source), convert<Size>(destination));
}

upres_status upres_jittered(const float projection[16], upres_float2 jitter, upres_size source, int y_up,
                            float result[16]) {
    if (projection == nullptr) return refusal("projection is null");
    if (result == nullptr) return refusal("result is null");
    Validator check;
    check.size("source", convert<Size>(source));
    if (!check.ok()) return to_c(check.status());
    const glm::mat4 matrix = jittered(argument(projection), convert<Float2>(jitter), convert<Size>(source), y_up != 0);
    std::memcpy(result, glm::value_ptr(matrix), 16 * sizeof(float));
    return to_c({});
}

upres_packed_fog upres_pack_fog(upres_fog_sample fog, float far_plane) {
    return detail::bit_cast<upres_packed_fog>(pack_fog(convert<FogSample>(fog), far_plane));
}

upres_fog_sample upres_unpack_fog(upres_packed_fog packed, float far_plane) {
    return convert<upres_fog_sample>(unpack_fog(detail::bit_cast<PackedFog>(packed), far_plane));
}
