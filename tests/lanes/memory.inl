// The operations that move numbers between lanes, or convert them on the way to memory and back.

inline void check_narrow_ints(Judge& judge, std::int32_t first) {
    std::int32_t values[lanes];
    for (int i = 0; i < lanes; ++i) values[i] = (first + 4099 * i) & 0xffff;
    Unaligned bytes(lanes);
    Unaligned words(2 * lanes);
    store_u8(bytes.data(), load_ints(values) & 0xff);
    store_u16(words.data(), load_ints(values));
    judge.compare("store_u8 stays inside", 1, bytes.is_intact());
    judge.compare("store_u16 stays inside", 1, words.is_intact());

    const Stored from_bytes = load_u8(bytes.data());
    const Stored from_words = load_u16(words.data());
    const Stored from_halves = load_halves(words.data());
    for (int i = 0; i < lanes; ++i) {
        judge.compare("store_u8", bytes.at<std::uint8_t>(i), values[i] & 0xff);
        judge.compare("store_u16", words.at<std::uint16_t>(i), values[i]);
        judge.compare("load_u8", from_bytes.each[i], bytes.at<std::uint8_t>(i));
        judge.compare("load_u16", from_words.each[i], words.at<std::uint16_t>(i));
        judge.compare("load_halves", from_halves.each[i], half_value(words.at<std::uint16_t>(i)), values[i]);
    }
}

/// `value` goes into one lane, and must be stored as the half whose bits are `wanted`.
inline void check_stored_half(Judge& judge, float value, std::uint32_t wanted) {
    const auto lane = static_cast<int>(wanted % lanes);
    for (const float sign : {1.0F, -1.0F}) {
        float values[lanes] = {};
        values[lane] = sign * value;
        Unaligned halves(2 * lanes);
        store_halves(halves.data(), load(values));
        judge.compare("store_halves", half_value(halves.at<std::uint16_t>(lane)), sign * half_value(wanted), value);
        judge.compare("store_halves stays inside", 1, halves.is_intact());
    }
}

inline void check_rounding_to_halves(Judge& judge) {
    constexpr std::uint32_t infinity = 0x7c00;
    for (std::uint32_t bits = 0; bits < infinity; ++bits) {
        const float tie = (half_value(bits) + (bits + 1 < infinity ? half_value(bits + 1) : 65536)) / 2;
        check_stored_half(judge, half_value(bits), bits);
        check_stored_half(judge, std::nextafter(tie, 0.0F), bits);
        check_stored_half(judge, tie, bits + bits % 2);
        check_stored_half(judge, std::nextafter(tie, INFINITY), bits + 1);
    }
    check_stored_half(judge, 1e-30F, 0);
    check_stored_half(judge, 3e38F, infinity);
    check_stored_half(judge, INFINITY, infinity);
    check_stored_half(judge, NAN, infinity + 1);
}

inline void check_triples(Judge& judge) {
    std::uint8_t pixels[4 * lanes];
    for (int i = 0; i < 4 * lanes; ++i) pixels[i] = static_cast<std::uint8_t>(255 - 3 * i);
    Unaligned triples(3 * lanes);
    store_triples(triples.data(), load_ints(pixels));
    judge.compare("store_triples stays inside", 1, triples.is_intact());

    const std::vector<std::byte> exact(triples.data(), triples.data() + 3 * lanes);  // ASan sees a read past it
    const Stored loaded = load_triples(exact.data());
    for (int i = 0; i < 3 * lanes; ++i) {
        judge.compare("store_triples", triples.at<std::uint8_t>(i), pixels[i / 3 * 4 + i % 3], i);
        judge.compare("load_triples", byte_at(loaded.each[i / 3], i % 3), triples.at<std::uint8_t>(i), i);
    }
}

/// Numbers that all differ. They are NaNs, whose bits a move must keep too.
inline std::vector<float> marked_row(int count) {
    std::vector<float> row;
    row.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) row.push_back(Lane(0x7fc00000 + i).f);
    return row;
}

template <int Channels>
void check_zips(Judge& judge) {
    const std::vector<float> row = marked_row(Channels * lanes);
    const float* const numbers = row.data();
    Floats unzipped[Channels];
    Floats zipped[Channels];
    for (int c = 0; c < Channels; ++c) unzipped[c] = zipped[c] = load(numbers + c * lanes);
    unzip(unzipped);
    zip(zipped);
    for (int i = 0; i < Channels * lanes; ++i) {
        const int pixel = i / Channels;
        const int channel = i % Channels;
        judge.compare("unzip", Stored(unzipped[channel]).each[pixel], Lane(numbers[i]).u, Channels);
        judge.compare("zip", Stored(zipped[i / lanes]).each[i % lanes], Lane(numbers[channel * lanes + pixel]).u,
                      Channels);
    }
}

UPRES_INLINE void compare_gathered(Judge& judge, const char* operation, const Stored& result, const float* row,
                                   const std::int32_t* indices) {
    for (int i = 0; i < lanes; ++i) judge.compare(operation, result.each[i], Lane(row[indices[i]]).u, i, indices[i]);
}

/// With indices that ascend evenly, and end `span` after they start.
inline void check_row_gather(Judge& judge, int span) {
    const std::vector<float> marked = marked_row(span + 3 * lanes + 4);
    const float* const row = marked.data();
    std::int32_t indices[lanes];
    for (int i = 0; i < lanes; ++i) indices[i] = 3 + i * span / std::max(lanes - 1, 1);
    const RowGather pick(indices);
    compare_gathered(judge, "gather", gather(row, indices), row, indices);
    compare_gathered(judge, "RowGather", pick(row), row, indices);
    if (span >= lanes) return;

    Floats both[2];
    pick.pairs(row, both);
    compare_gathered(judge, "RowGather::nearby", pick.nearby(row), row, indices);
    for (int k = 0; k < 2; ++k) compare_gathered(judge, "RowGather::pairs", both[k], row + k, indices);

    float top[4 * lanes + 4];
    float bottom[4 * lanes + 4];
    float blend[4 * lanes + 4];
    for (int i = 0; i < 4 * lanes + 4; ++i) {
        top[i] = static_cast<float>(i);
        bottom[i] = static_cast<float>(i * i);
        blend[i] = 0.75F * top[i] + 0.25F * bottom[i];
    }
    pick.pairs(top, bottom, 0.25F, both);
    for (int k = 0; k < 2; ++k) compare_gathered(judge, "RowGather::pairs, blended", both[k], blend + k, indices);
}

inline void check_patch_gather(Judge& judge, int width, int rows) {
    constexpr int first = 5;
    constexpr int stride = 9 * lanes;
    constexpr int apart = lanes + 1;
    const std::vector<float> plane = marked_row(rows * stride + first + 2 * lanes);
    std::int32_t indices[4 * apart];
    for (int i = 0; i < 4 * apart; ++i) indices[i] = first + (rows - 1 - i % rows) * stride + width - 1 - i * 7 % width;
    Floats values[4];
    PatchGather(indices, apart, first, width, rows, stride)(plane.data(), values);
    for (int k = 0; k < 4; ++k) compare_gathered(judge, "PatchGather", values[k], plane.data(), indices + k * apart);
}

inline void check_memory(Judge& judge) {
    for (std::int32_t first = 0; first < 65536; ++first) check_narrow_ints(judge, first);
    check_rounding_to_halves(judge);
    check_triples(judge);
    check_zips<2>(judge);
    check_zips<3>(judge);
    if constexpr (backend == upres::Backend::avx2) check_zips<4>(judge);  // the others build it from pairs
    for (int span = 0; span <= 3 * lanes; ++span) check_row_gather(judge, span);
    for (int width = 1; width <= 3 * lanes; ++width) {
        for (int rows = 1; rows <= 10; ++rows) check_patch_gather(judge, width, rows);
    }
}
