#include "compose.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "alpha.hpp"
#include "command.hpp"
#include "run_filter.hpp"
#include "traits.hpp"

namespace upres::cli {
namespace {

using files::Image;

/// What --wrap adds on each side, along one axis: the same length of the picture, in texels and in pixels.
struct Margin {
    int texels;
    int pixels;
};

/// The margin must be whole at both sizes, or the picture would shift.
Margin margin_for(int low, int high) {
    constexpr int reach = 8;  // more than any filter looks from a pixel, at either size
    const int common = std::gcd(low, high);
    const int shortest = std::min(low, high) / common;
    const int count = (reach + shortest - 1) / shortest;
    return {count * (low / common), count * (high / common)};
}

/// Fills `to` with copies of `tile`, one of which has its corner at (left, top).
void lay_tiles(const ConstView& tile, const View& to, int left, int top) {
    const auto wrapped = [](int place, int side) { return (place % side + side) % side; };
    const auto bytes = static_cast<std::size_t>(tile.pixel_bytes());
    for (int y = 0; y < to.height; ++y) {
        const int row = wrapped(y - top, tile.height);
        for (int x = 0, column = wrapped(-left, tile.width); x < to.width; ++x) {
            std::memcpy(to.pixel(x, y), tile.pixel(column, row), bytes);
            if (++column == tile.width) column = 0;
        }
    }
}

void copy_channel(const ConstView& from, int from_channel, const View& to, int to_channel) {
    lay_tiles(from.narrowed(from_channel, 1), to.narrowed(to_channel, 1), 0, 0);
}

Invocation between(Invocation call, const ConstView& source, const View& destination) {
    call.source = source;
    call.destination = destination;
    return call;
}

/// Each of its stages makes its result from one or more calls of the stage below it.
class Composition {
public:
    Composition(const Job& job, const std::string& name) : job_(job), name_(name) {}

    RunReport run(const Invocation& call, const Execution& execution) {
        in_steps(call, execution);
        keep_hidden_colour(call.source, call.destination, traits_of(call.options).alpha,
                           [&](const ConstView& colour, const View& enlarged) {
                               in_steps(between(call, colour, enlarged), execution);
                           });
        return total_;
    }

private:
    void in_steps(Invocation call, const Execution& execution) {
        if (job_.steps && grid_of(call.options)->kind != GridKind::stretch) {
            throw UsageError("--steps needs --grid stretch");
        }
        Execution whole = execution;
        whole.region = {};
        Image last;
        while (job_.steps) {
            const Size doubled{std::min(2 * call.source.width, call.destination.width),
                               std::min(2 * call.source.height, call.destination.height)};
            if (doubled == call.destination.size()) break;
            Image next(doubled, call.source.channels, Scalar::f32);
            wrapped(between(call, call.source, next.view()), whole);
            last = std::move(next);
            call.source = last.view();
            *grid_of(call.options) = {};  // the first step has taken the jitter out
        }
        wrapped(call, execution);
    }

    /// Filters the middle of a tiled picture.
    void wrapped(Invocation call, Execution execution) {
        if (!job_.wrap) return by_channel(call, execution);
        const Size low = call.source.size();
        const Size high = call.destination.size();
        const Grid* grid = grid_of(call.options);
        if (grid != nullptr && grid->kind != GridKind::stretch &&
            (high.width % low.width != 0 || high.height % low.height != 0)) {
            throw UsageError("--wrap with this --grid needs a whole ratio, or the output would not tile");
        }
        const Margin x = margin_for(low.width, high.width);
        const Margin y = margin_for(low.height, high.height);
        const auto padded = [&](const ConstView& image, int left, int top) {
            const Size size = files::naming(name_ + " with the margins of --wrap", [&] {
                return files::checked_size(image.width + 2 * left, image.height + 2 * top);
            });
            return Image(size, image.channels, image.scalar);
        };
        Image result = padded(call.destination, x.pixels, y.pixels);
        Image tiled = padded(call.source, x.texels, y.texels);
        lay_tiles(call.source, tiled.view(), x.texels, y.texels);
        const Rect middle{x.pixels, y.pixels, high.width, high.height};
        execution.region = middle;
        by_channel(between(call, tiled.view(), result.view()), execution);
        lay_tiles(result.view().cropped(middle), call.destination, 0, 0);
    }

    void by_channel(const Invocation& call, const Execution& execution) {
        const int channels = call.source.channels;
        if (!job_.per_channel || channels < 3) return once(call, execution);
        if (channels == 4) once(call, execution);  // for its alpha
        const bool has_coverage = channels == 4 && traits_of(call.options).alpha != Alpha::independent;
        for (int c = 0; c < 3; ++c) {
            if (has_coverage) {
                with_coverage(call, execution, c);
            } else {
                once(between(call, call.source.narrowed(c, 1), call.destination.narrowed(c, 1)), execution);
            }
        }
    }

    /// Filters one channel as grey with alpha, so that hidden colour does not bleed into it.
    void with_coverage(const Invocation& call, const Execution& execution, int channel) {
        Image pair(call.source.size(), 2, call.source.scalar);
        copy_channel(call.source, channel, pair.view(), 0);
        copy_channel(call.source, 3, pair.view(), 1);
        Image enlarged(call.destination.size(), 2, Scalar::f32);
        const View result = enlarged.view();
        once(between(call, pair.view(), result), execution);

        // The pair's alpha has followed this channel's edges, so it differs a little from the one that is kept.
        const bool is_premultiplied = traits_of(call.options).alpha == Alpha::premultiplied;
        for (int y = 0; y < result.height; ++y) {
            for (int x = 0; x < result.width; ++x) {
                const float own_alpha = files::value_at(result, x, y, 1);
                if (own_alpha < 1e-3F) continue;  // too faint to tell its colour, so that of the whole call stays
                const float factor = is_premultiplied ? files::value_at(call.destination, x, y, 3) / own_alpha : 1;
                files::set_value(call.destination, x, y, channel, files::value_at(result, x, y, 0) * factor);
            }
        }
    }

    void once(const Invocation& call, const Execution& execution) {
        total_.add(run_filter(job_.runner, execution, call, name_));
    }

    const Job& job_;
    const std::string& name_;
    RunReport total_;
};

}  // namespace

RunReport run_composed(const Job& job, const Execution& execution, const Invocation& call, const std::string& name) {
    return Composition(job, name).run(call, execution);
}

}  // namespace upres::cli
