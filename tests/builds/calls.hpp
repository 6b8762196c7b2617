// Every filter, with its defaults and with the options that take other code.
#pragma once

#include <upres/upres.hpp>

namespace builds {

struct Inputs {
    upres::ConstView rgba8, rgb16, half_motion, colour, signal, motion, guide8, guide, depth, low_depth;
};

enum class Output { low, high, doubled, threaded };

struct Call {
    const char* name;
    Output size;
    int channels;
    upres::Scalar scalar;
    upres::Status (*run)(const Inputs& in, const upres::View& out, const upres::Execution& how);
};

/// The same bytes, read as another format.
template <class View>
static View as(upres::Format format, const View& image) {
    return upres::view(image.data, format, image.width, image.height, image.row_stride);
}

/// Static, as files built with different flags must not share this code. Only the library's is under test.
template <class Visit>
static void for_each_call(Visit visit) {
    using namespace upres;
    using In = const Inputs&;
    using Out = const View&;
    using How = const Execution&;
    visit({"fsr", Output::high, 4, Scalar::u8, [](In in, Out out, How how) { return fsr(in.rgba8, out, {}, how); }});
    visit({"fsr on two threads", Output::threaded, 3, Scalar::u8, [](In in, Out out, How how) {
               Execution both = how;
               both.threads = 2;
               return fsr(in.rgb16, out, {}, both);
           }});
    visit({"fsr, not finite", Output::high, 4, Scalar::f32, [](In in, Out out, How how) {
               return fsr(in.colour, out, {{}, Alpha::premultiplied, false, false, 0.5F, true}, how);
           }});
    visit({"neural", Output::high, 4, Scalar::u8,
           [](In in, Out out, How how) { return neural(in.rgba8, out, {}, how); }});
    visit({"neural at 2x", Output::doubled, 3, Scalar::u8,
           [](In in, Out out, How how) { return neural(in.rgba8.narrowed(0, 3), out, {}, how); }});
    visit({"neural, not finite", Output::high, 4, Scalar::f32, [](In in, Out out, How how) {
               return neural(in.colour, out, {{}, Alpha::premultiplied}, how);
           }});
    visit({"fsr at 2x", Output::doubled, 4, Scalar::u8,
           [](In in, Out out, How how) { return fsr(in.rgba8, out, {}, how); }});
    visit({"neural, bgrx8 to argb8", Output::doubled, 4, Scalar::u8, [](In in, Out out, How how) {
               return neural(as(Format::bgrx8, in.rgba8), as(Format::argb8, out), {}, how);
           }});
    visit({"fsr, from rgb10a2", Output::high, 4, Scalar::u8,
           [](In in, Out out, How how) { return fsr(as(Format::rgb10a2, in.rgba8), out, {}, how); }});
    visit({"easu, from r11g11b10f", Output::high, 3, Scalar::u8,
           [](In in, Out out, How how) { return easu(as(Format::r11g11b10f, in.rgba8), out, {}, how); }});
    visit({"neural, from a larger source", Output::low, 3, Scalar::u8,
           [](In in, Out out, How how) { return neural(in.guide8, out, {}, how); }});
    visit({"bilinear, from a larger source", Output::low, 3, Scalar::f32,
           [](In in, Out out, How how) { return bilinear(in.guide, out, {}, how); }});
    visit({"easu, HDR", Output::high, 3, Scalar::f32, [](In in, Out out, How how) {
               return easu(in.rgb16, out, {{}, Alpha::straight, true}, how);
           }});
    visit({"easu, mobile", Output::high, 3, Scalar::u16, [](In in, Out out, How how) {
               return easu(in.colour.narrowed(0, 3), out, {{}, Alpha::straight, false, true}, how);
           }});
    visit({"rcas", Output::low, 1, Scalar::f32, [](In in, Out out, How how) { return rcas(in.signal, out, {}, how); }});
    visit({"bilinear", Output::high, 2, Scalar::f32,
           [](In in, Out out, How how) { return bilinear(in.motion, out, {}, how); }});
    visit({"bilinear, half", Output::high, 2, Scalar::f16,
           [](In in, Out out, How how) { return bilinear(in.half_motion, out, {}, how); }});
    visit({"joint_bilateral", Output::high, 2, Scalar::f32,
           [](In in, Out out, How how) { return joint_bilateral(in.motion, {in.guide}, out, {}, how); }});
    visit({"multistep", Output::high, 1, Scalar::f32,
           [](In in, Out out, How how) { return multistep(in.signal, {in.guide8}, out, {}, how); }});
    visit({"multistep, noise", Output::high, 1, Scalar::f32, [](In in, Out out, How how) {
               MultistepOptions options;
               options.noise = 0.05F;
               return multistep(in.signal, {in.guide}, out, options, how);
           }});
    visit({"side_window", Output::high, 1, Scalar::f32,
           [](In in, Out out, How how) { return side_window(in.signal, {in.guide}, out, {}, how); }});
    visit({"side_window, median", Output::high, 2, Scalar::f32, [](In in, Out out, How how) {
               SideWindowOptions options;
               options.kernel = WindowKernel::median;
               return side_window(in.motion, {in.guide8}, out, options, how);
           }});
    visit({"depth_aware", Output::high, 1, Scalar::f32, [](In in, Out out, How how) {
               return depth_aware(in.signal, {in.depth, in.guide}, {in.low_depth}, out, {}, how);
           }});
    visit({"depth_aware, reversed", Output::high, 4, Scalar::u8, [](In in, Out out, How how) {
               DepthAwareOptions options;
               options.depth_encoding.kind = DepthKind::reversed;
               return depth_aware(in.rgba8, {in.depth}, {}, out, options, how);
           }});
    visit({"depth_aware_noisy", Output::high, 1, Scalar::f32, [](In in, Out out, How how) {
               return depth_aware_noisy(in.signal, {in.depth}, {in.low_depth}, out, {}, how);
           }});
    visit({"downsample_gbuffer", Output::low, 1, Scalar::f32, [](In in, Out out, How how) {
               return downsample_gbuffer({in.depth}, out, {}, {{}, {}, DepthPick::checkerboard}, how);
           }});
}

}  // namespace builds
