// As in reference/camera_motion.hpp.

template <int Lazy>
class Tile<CameraMotionPass, Lazy> {
public:
    Tile(const CameraMotionPass& pass, Arena& arena)
        : pass_(pass), columns_(take_planes(arena, 1)), depths_(take_planes(arena, 1)), out_(take_planes(arena, 2)) {}

    void run(Rect rect) const {
        const Span span{rect.x, rect.width};
        for (int x = 0; x < rect.width; ++x)
            columns_[0][x] = static_cast<float>(rect.x + x) + pass_.reprojection.origin.x;
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            load_row(pass_.depth, span, y, depths_);
            const RowWriter out = RowWriter::by_pixel(pass_.motion, span, y, out_, 2);
            run_row(static_cast<float>(y) + pass_.reprojection.origin.y, rect.width, out);
            out.finish();
        }
    }

private:
    static UPRES_INLINE Floats change(const float (&row)[4], Floats x, float y, Floats depth) {
        return mul_add(x, row[0], mul_add(depth, row[2], row[1] * y + row[3]));
    }

    void run_row(float y, int count, const RowWriter& out) const {
        const Reprojection own = pass_.reprojection;  // a copy that no store can alias
        const Floats limit = constant(constants::temporal_greatest_motion);
        for (int i = 0; i < count; i += lanes) {
            const Floats x = load(columns_[0] + i);
            const Floats stored = load_number(depths_[0] + i, 1.0F);
            const Floats depth = own.linear ? 1.0F / clamp(abs(stored), constant(constants::temporal_least_depth),
                                                           constant(constants::greatest_depth))
                                            : saturate(stored);
            const Floats w = change(own.w, x, y, depth);
            const Mask behind = w + 1.0F < constant(constants::camera_least_w);
            const Floats inverse = 1.0F / select(behind, 1.0F, w + 1.0F);
            Pixels<2> motion{{mul_sub(x, w, change(own.x, x, y, depth)), mul_sub(y, w, change(own.y, x, y, depth))}};
            UPRES_UNROLL
            for (Floats& part : motion.channel) {
                part = select(behind, limit, limit_magnitude(part * inverse, limit));
                part = select(is_nan(load_ints(depths_[0] + i)), 0.0F, part);
            }
            out.put(i, motion);
        }
    }

    const CameraMotionPass& pass_;
    Planes columns_;
    Planes depths_;
    Planes out_;
};
