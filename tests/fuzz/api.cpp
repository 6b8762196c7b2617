// Every filter, on every backend, with any arguments. A call succeeds and writes only its destination's region, or
// fails with a message and writes nothing.
#include "any_call.hpp"

namespace upres::test {
namespace {

Sizes any_sizes(Arguments& any) {
    Size low{any.number(1, 70), any.number(1, 12)};
    if (any.number(0, 63) == 63)
        low = any.flag() ? Size{any.number(1, 2200), any.number(1, 2)} : Size{any.number(1, 2), any.number(1, 300)};
    const bool few = low.width * low.height < 30;
    const int ratio = any.flag() ? 0 : any.number(1, few ? 20 : 3);
    const auto enlarged = [&](int side) {
        if (ratio == 0) return any.rarely() ? any.number(1, side) : side + any.number(0, few ? 100 : 30);
        return detail::max_of(side, side * ratio + any.number(1 - ratio, ratio - 1));
    };
    return {low, {enlarged(low.width), enlarged(low.height)}, ratio};
}

UPRES_UNTRACED bool is_inside(const std::uint8_t* byte, const View& view, Rect region) {
    if (view.empty()) return false;
    const View rising = view.row_stride < 0 ? view.flipped() : view;
    const auto offset = static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(byte) -
                                                    reinterpret_cast<std::uintptr_t>(rising.data));
    if (offset < 0) return false;
    const std::ptrdiff_t row = view.height == 1 ? 0 : offset / rising.row_stride;
    const std::ptrdiff_t along = offset - row * rising.row_stride;
    const std::ptrdiff_t x = along / view.pixel_stride - region.x;
    const std::ptrdiff_t y = (view.row_stride < 0 ? view.height - 1 - row : row) - region.y;
    return along % view.pixel_stride < view.pixel_bytes() && x >= 0 && x < region.width && y >= 0 && y < region.height;
}

UPRES_UNTRACED void try_call(Arguments& any, Filter filter, Execution how) {
    const Sizes sizes = any_sizes(any);
    const Call call = any_call(any, filter, sizes);
    const Size size = has(filter, writes_low_gbuffer) ? sizes.low : sizes.high;
    const View second = has(filter, writes_low_gbuffer) ? call.low_normals : View{};
    if (any.flag()) {
        const int x = any.number(0, size.width - 1);
        const int y = any.number(0, size.height - 1);
        how.region =
            Rect{any.integer(x, x), any.integer(y, y), any.integer(0, size.width - x), any.integer(0, size.height - y)};
    }
    const auto before = any.blocks();
    const Status status = descriptor_of(filter).run(call, how);
    require(status.ok() == (std::strcmp(status.message(), "ok") == 0) && status.message()[0] != '\0',
            "a failure has a message");
    const Rect region = how.region.value_or(Rect{0, 0, call.destination.width, call.destination.height});
    for (std::size_t b = 0; b < before.size(); ++b) {
        const std::vector<std::uint8_t>& block = any.blocks()[b];
        if (std::memcmp(block.data(), before[b].data(), block.size()) == 0) continue;
        require(status.ok(), "a failure writes nothing");
        for (std::size_t i = 0; i < block.size(); ++i) {
            require(block[i] == before[b][i] || is_inside(&block[i], call.destination, region) ||
                        is_inside(&block[i], second, region),
                    "only the destination's region is written");
        }
    }
}

void try_any_filter(Arguments& any) {
    static const Filters filters = filters_with(0);
    const Filter filter = filters[static_cast<std::size_t>(any.number(0, static_cast<int>(filters.size()) - 1))];

    // The caller's own memory: unaligned, dirty, and often too small.
    std::vector<std::uint8_t> memory(any.rarely() ? std::size_t{1} << any.number(1, 21) : 0, 0xff);
    Workspace workspace = memory.empty() ? Workspace() : Workspace(memory.data() + 1, memory.size() - 1);
    Execution how = any.execution();
    if (any.flag()) how.workspace = &workspace;
    try_call(any, filter, how);
}

}  // namespace
}  // namespace upres::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    upres::test::Arguments any({data, data + size});
    upres::test::try_any_filter(any);
    return 0;
}
