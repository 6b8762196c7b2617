// upres for C99, and for any language that can call C. Link upres::c; examples/c has a whole program.
//
// Every name mirrors one in C++, whose header holds the contract: neural.hpp for upres_neural, and options/neural.hpp
// for each option's meaning and range. Flags and enums are plain ints, so that every compiler lays them out alike.
#ifndef UPRES_UPRES_H
#define UPRES_UPRES_H  // NOLINTBEGIN(modernize-*,readability-identifier-naming): this is C

#include <stddef.h>
#include <stdint.h>

#ifndef UPRES_API
#define UPRES_API  // a DLL's own build marks its exports with it
#endif

#ifdef __cplusplus
extern "C" {
#endif

// clang-format off
enum upres_status_code {
    UPRES_OK, UPRES_INVALID_VIEW, UPRES_MISMATCH, UPRES_OVERLAP, UPRES_INVALID_OPTION, UPRES_UNSUPPORTED_BACKEND,
    UPRES_OUT_OF_MEMORY
};
enum upres_backend {
    UPRES_BACKEND_AUTOMATIC, UPRES_BACKEND_REFERENCE, UPRES_BACKEND_PORTABLE, UPRES_BACKEND_SSE2, UPRES_BACKEND_AVX2,
    UPRES_BACKEND_AVX512, UPRES_BACKEND_NEON
};
enum upres_scalar { UPRES_SCALAR_U8, UPRES_SCALAR_U16, UPRES_SCALAR_F16, UPRES_SCALAR_F32 };
enum upres_format {
    UPRES_FORMAT_R8, UPRES_FORMAT_RG8, UPRES_FORMAT_RGB8, UPRES_FORMAT_BGR8,
    UPRES_FORMAT_RGBA8, UPRES_FORMAT_BGRA8, UPRES_FORMAT_ARGB8, UPRES_FORMAT_ABGR8,
    UPRES_FORMAT_RGBX8, UPRES_FORMAT_BGRX8, UPRES_FORMAT_XRGB8, UPRES_FORMAT_XBGR8,
    UPRES_FORMAT_R16, UPRES_FORMAT_RG16, UPRES_FORMAT_RGB16, UPRES_FORMAT_RGBA16,
    UPRES_FORMAT_R16F, UPRES_FORMAT_RG16F, UPRES_FORMAT_RGB16F, UPRES_FORMAT_RGBA16F,
    UPRES_FORMAT_R32F, UPRES_FORMAT_RG32F, UPRES_FORMAT_RGB32F, UPRES_FORMAT_RGBA32F,
    UPRES_FORMAT_R8_SNORM, UPRES_FORMAT_RG8_SNORM, UPRES_FORMAT_RGBA8_SNORM,
    UPRES_FORMAT_R16_SNORM, UPRES_FORMAT_RG16_SNORM, UPRES_FORMAT_RGBA16_SNORM,
    UPRES_FORMAT_RGB565, UPRES_FORMAT_RGB10A2, UPRES_FORMAT_BGR10A2, UPRES_FORMAT_R11G11B10F,
    UPRES_FORMAT_D24S8, UPRES_FORMAT_S8D24
};
enum upres_alpha { UPRES_ALPHA_STRAIGHT, UPRES_ALPHA_PREMULTIPLIED, UPRES_ALPHA_INDEPENDENT };
enum upres_grid_kind { UPRES_GRID_STRETCH, UPRES_GRID_BLOCKS, UPRES_GRID_POINTS };
enum upres_window_kernel { UPRES_KERNEL_ADAPTIVE, UPRES_KERNEL_BOX, UPRES_KERNEL_GAUSSIAN, UPRES_KERNEL_MEDIAN };
enum upres_depth_kind { UPRES_DEPTH_LINEAR, UPRES_DEPTH_STANDARD, UPRES_DEPTH_REVERSED, UPRES_DEPTH_LOGARITHMIC };
enum upres_normal_encoding { UPRES_NORMAL_SIGNED_XYZ, UPRES_NORMAL_BIASED, UPRES_NORMAL_OCTAHEDRAL };
enum upres_depth_pick { UPRES_PICK_POINT, UPRES_PICK_NEAREST, UPRES_PICK_FARTHEST, UPRES_PICK_CHECKERBOARD };
enum upres_clip_depth { UPRES_CLIP_DEPTH_MINUS_ONE_TO_ONE, UPRES_CLIP_DEPTH_ZERO_TO_ONE, UPRES_CLIP_DEPTH_LINEAR };

typedef struct upres_size { int width, height; } upres_size;
typedef struct upres_rect { int x, y, width, height; } upres_rect;
typedef struct upres_float2 { float x, y; } upres_float2;
typedef struct upres_tint { float red, green, blue; } upres_tint;
typedef struct upres_fog_sample { float intensity, depth; } upres_fog_sample;
typedef struct upres_packed_fog { uint8_t bytes[4]; } upres_packed_fog;

// What C++ leaves optional. The value counts only if `given` is not 0.
typedef struct upres_optional_int { int given; int value; } upres_optional_int;
typedef struct upres_optional_float { int given; float value; } upres_optional_float;
typedef struct upres_optional_tint { int given; upres_tint value; } upres_optional_tint;
typedef struct upres_optional_rect { int given; upres_rect value; } upres_optional_rect;

/// What a call did. After a failure, nothing has been written.
typedef struct upres_status {
    int code;                  ///< UPRES_OK, or another upres_status_code.
    int backend;               ///< The UPRES_BACKEND_* that ran.
    uint64_t workspace_bytes;  ///< The smallest workspace that the call fits in.
    uint64_t history_bytes;    ///< Likewise the smallest history, for upres_temporal.
    char message[184];         ///< Names the argument and the rule that it broke, or is "ok".
} upres_status;

UPRES_API const char* upres_version(void);
UPRES_API int upres_is_supported(int backend);
UPRES_API int upres_best_backend(void);
UPRES_API const char* upres_backend_name(int backend);
UPRES_API const char* upres_format_name(int format);
UPRES_API int upres_format_bytes(int format);  ///< Of a pixel, or 0 for a value that is no format.

/// Pixels that you own; only a destination's are written. Make one with the functions below. All zeros is a view that
/// was left out.
typedef struct upres_view {
    void* data;  ///< The first byte of the top-left pixel.
    int width, height, channels;
    int scalar;  ///< UPRES_SCALAR_*
    ptrdiff_t row_stride, pixel_stride;
    upres_optional_int format;  ///< UPRES_FORMAT_*. Without one, the channels are adjacent and of type `scalar`.
} upres_view;

/// Strides are in bytes, and 0 means tightly packed. They also crop, flip (a negative one) and skip channels.
UPRES_API upres_view upres_view_of(const void* data, int format, int width, int height, ptrdiff_t row_stride);
UPRES_API upres_view upres_view_of_channels(const void* data, int scalar, int width, int height, int channels,
                                            ptrdiff_t row_stride, ptrdiff_t pixel_stride);

typedef struct upres_guide { upres_view high, low; const upres_view* mips; int mip_count; } upres_guide;
typedef struct upres_gbuffer { upres_view depth, normals; } upres_gbuffer;
typedef struct upres_frame { upres_view colour, depth, motion, reactive; } upres_frame;

/// Scratch memory kept between calls, and upres_temporal's past. Each serves one call at a time.
typedef struct upres_workspace upres_workspace;
typedef struct upres_history upres_history;

/// With (NULL, 0) they grow on the heap as calls need. Otherwise they use your memory and never grow: a dry run says
/// how much. They return NULL if there is no memory for the handle. The three after them accept NULL.
UPRES_API upres_workspace* upres_workspace_create(void* memory, size_t bytes);
UPRES_API upres_history* upres_history_create(void* memory, size_t bytes);
UPRES_API void upres_workspace_destroy(upres_workspace* workspace);
UPRES_API void upres_history_reset(upres_history* history);
UPRES_API void upres_history_destroy(upres_history* history);

typedef struct upres_task { void (*function)(void* data, int index); void* data; } upres_task;

/// Your job system. `run` calls task.function(task.data, i) for each i from 0 to count - 1, in any order and on any
/// threads, and returns when all have finished.
typedef struct upres_parallel_for {
    void (*run)(void* user, int count, upres_task task); void* user;
} upres_parallel_for;

// Options. Fill each struct with its function, as in upres_neural_defaults(&options, sizeof options), and then change
// what you need. The size tells a later library which fields this program knows. `alpha` is a UPRES_ALPHA_*, a
// grid's `kind` a UPRES_GRID_*, and so on. `threads` is the most to use, or 0 for one for each core.
typedef struct upres_execution {
    uint32_t size; int backend, threads; upres_parallel_for parallel_for; upres_optional_rect region;
    upres_workspace* workspace; int dry_run;
} upres_execution;
typedef struct upres_grid { int kind, ratio; float jitter_x, jitter_y; } upres_grid;
typedef struct upres_holes { upres_optional_float invalid, invalid_above; } upres_holes;
typedef struct upres_depth_encoding {
    int kind; float near_plane; upres_optional_float far_plane;
} upres_depth_encoding;
typedef struct upres_neural_options {
    uint32_t size; upres_grid grid; int alpha, hdr; float strength;
} upres_neural_options;
typedef struct upres_fsr_options {
    uint32_t size; upres_grid grid; int alpha, hdr, mobile; float stops; int denoise;
} upres_fsr_options;
typedef struct upres_easu_options {
    uint32_t size; upres_grid grid; int alpha, hdr, mobile;
} upres_easu_options;
typedef struct upres_rcas_options {
    uint32_t size; float stops; int denoise, alpha, hdr;
} upres_rcas_options;
typedef struct upres_bilinear_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion;
} upres_bilinear_options;
typedef struct upres_joint_bilateral_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion, self_guided, classic, radius; float sigma_space;
    upres_optional_float sigma_range;
} upres_joint_bilateral_options;
typedef struct upres_multistep_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion, self_guided, classic; upres_optional_int radius;
    upres_optional_float sigma_space, sigma_range; float noise;
} upres_multistep_options;
typedef struct upres_side_window_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion, self_guided, classic, kernel;
} upres_side_window_options;
typedef struct upres_depth_aware_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion; upres_depth_encoding depth_encoding; int classic;
    float sigma_depth; upres_optional_int normal_encoding; int normal_power;
} upres_depth_aware_options;
typedef struct upres_depth_aware_noisy_options {
    uint32_t size; upres_grid grid; upres_holes holes; int motion; upres_depth_encoding depth_encoding; int classic;
    float sigma_depth; uint32_t frame; float radius; upres_view low_start; upres_optional_tint tint; int dither, packed;
    upres_view noise_tile;
} upres_depth_aware_noisy_options;
typedef struct upres_downsample_gbuffer_options {
    uint32_t size; upres_grid grid; upres_depth_encoding depth_encoding; int pick;
} upres_downsample_gbuffer_options;
typedef struct upres_temporal_options {
    uint32_t size; upres_float2 jitter; int alpha, hdr; upres_depth_encoding depth_encoding; float history_scale;
    upres_float2 motion_scale;
} upres_temporal_options;
typedef struct upres_camera_motion_options {
    uint32_t size; upres_float2 jitter; int clip_depth, y_up;
} upres_camera_motion_options;

UPRES_API upres_status upres_execution_defaults(upres_execution* execution, size_t size);
UPRES_API upres_status upres_neural_defaults(upres_neural_options* options, size_t size);
UPRES_API upres_status upres_fsr_defaults(upres_fsr_options* options, size_t size);
UPRES_API upres_status upres_easu_defaults(upres_easu_options* options, size_t size);
UPRES_API upres_status upres_rcas_defaults(upres_rcas_options* options, size_t size);
UPRES_API upres_status upres_bilinear_defaults(upres_bilinear_options* options, size_t size);
UPRES_API upres_status upres_joint_bilateral_defaults(upres_joint_bilateral_options* options, size_t size);
UPRES_API upres_status upres_multistep_defaults(upres_multistep_options* options, size_t size);
UPRES_API upres_status upres_side_window_defaults(upres_side_window_options* options, size_t size);
UPRES_API upres_status upres_depth_aware_defaults(upres_depth_aware_options* options, size_t size);
UPRES_API upres_status upres_depth_aware_noisy_defaults(upres_depth_aware_noisy_options* options, size_t size);
UPRES_API upres_status upres_downsample_gbuffer_defaults(upres_downsample_gbuffer_options* options, size_t size);
UPRES_API upres_status upres_temporal_defaults(upres_temporal_options* options, size_t size);
UPRES_API upres_status upres_camera_motion_defaults(upres_camera_motion_options* options, size_t size);

// Filters. NULL options and execution are the defaults. `low` and `low_normals` may be NULL too.
UPRES_API upres_status upres_neural(const upres_view* source, const upres_view* destination,
    const upres_neural_options* options, const upres_execution* execution);
UPRES_API upres_status upres_fsr(const upres_view* source, const upres_view* destination,
    const upres_fsr_options* options, const upres_execution* execution);
UPRES_API upres_status upres_easu(const upres_view* source, const upres_view* destination,
    const upres_easu_options* options, const upres_execution* execution);
UPRES_API upres_status upres_rcas(const upres_view* source, const upres_view* destination,
    const upres_rcas_options* options, const upres_execution* execution);
UPRES_API upres_status upres_bilinear(const upres_view* source, const upres_view* destination,
    const upres_bilinear_options* options, const upres_execution* execution);
UPRES_API upres_status upres_joint_bilateral(const upres_view* source, const upres_guide* guide,
    const upres_view* destination, const upres_joint_bilateral_options* options, const upres_execution* execution);
UPRES_API upres_status upres_multistep(const upres_view* source, const upres_guide* guide,
    const upres_view* destination, const upres_multistep_options* options, const upres_execution* execution);
UPRES_API upres_status upres_side_window(const upres_view* source, const upres_guide* guide,
    const upres_view* destination, const upres_side_window_options* options, const upres_execution* execution);
UPRES_API upres_status upres_depth_aware(const upres_view* source, const upres_gbuffer* high, const upres_gbuffer* low,
    const upres_view* destination, const upres_depth_aware_options* options, const upres_execution* execution);
UPRES_API upres_status upres_depth_aware_noisy(const upres_view* source, const upres_gbuffer* high,
    const upres_gbuffer* low, const upres_view* destination, const upres_depth_aware_noisy_options* options,
    const upres_execution* execution);
UPRES_API upres_status upres_downsample_gbuffer(const upres_gbuffer* high, const upres_view* low_depth,
    const upres_view* low_normals, const upres_downsample_gbuffer_options* options, const upres_execution* execution);
UPRES_API upres_status upres_temporal(const upres_frame* frame, upres_history* history, const upres_view* destination,
    const upres_temporal_options* options, const upres_execution* execution);

/// A matrix is 16 floats, column by column, and multiplies column vectors: the layout of OpenGL and GLM.
UPRES_API upres_status upres_camera_motion(const upres_view* depth, const float view_projection[16],
    const float last_view_projection[16], const upres_view* motion, const upres_camera_motion_options* options,
    const upres_execution* execution);
// clang-format on

// For upres_temporal. `result` may be `projection` itself.
UPRES_API upres_float2 upres_jitter(int64_t frame, upres_size source, upres_size destination);
UPRES_API float upres_mip_bias(upres_size source, upres_size destination);
UPRES_API upres_status upres_jittered(const float projection[16], upres_float2 jitter, upres_size source, int y_up,
                                      float result[16]);

// For upres_depth_aware_noisy
UPRES_API upres_packed_fog upres_pack_fog(upres_fog_sample fog, float far_plane);
UPRES_API upres_fog_sample upres_unpack_fog(upres_packed_fog packed, float far_plane);

#ifdef __cplusplus
}
#endif
#endif  // NOLINTEND(modernize-*,readability-identifier-naming)
