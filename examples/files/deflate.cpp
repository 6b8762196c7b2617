#include "deflate.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <queue>
#include <vector>

namespace upres::files {
namespace {

// Symbols 0 to 255 are bytes, then one ends the block, and the rest are the lengths of matches.
constexpr std::size_t end_of_block = 256;
constexpr std::size_t symbol_count = 286;
constexpr std::size_t longest_run = 258;

// Bytes are taken four at a time, and four codes must fit a 64-bit word beside the 7 bits that may be waiting in it.
constexpr std::size_t group = 4;
constexpr unsigned longest_code = 14;

using Table = std::array<std::uint32_t, symbol_count>;

/// A run's length as a symbol, and the extra bits that follow its code.
struct RunSymbol {
    std::size_t symbol;
    std::uint32_t extra;
    unsigned extra_bits;
};

RunSymbol symbol_of_run(std::size_t length) {
    if (length == longest_run) return {symbol_count - 1, 0, 0};
    const auto beyond_shortest = static_cast<std::uint32_t>(length - 3);
    unsigned extra_bits = 0;
    while (beyond_shortest >> extra_bits >= 8) ++extra_bits;
    return {end_of_block + 1 + 4 * extra_bits + (beyond_shortest >> extra_bits),
            beyond_shortest & ((1U << extra_bits) - 1), extra_bits};
}

/// Calls literals(first, count) for up to a group of bytes, and run(symbol) for repeats of the byte before.
template <class Literals, class Run>
void for_each_token(std::string_view bytes, Literals literals, Run run) {
    const auto* at = reinterpret_cast<const unsigned char*>(bytes.data());
    const auto* const end = at + bytes.size();
    const auto group_repeats = [](const unsigned char* from) { return std::memcmp(from - 1, from, group) == 0; };
    literals(at++, 1);
    for (std::size_t left = bytes.size() - 1; left >= group; left = static_cast<std::size_t>(end - at)) {
        std::size_t length = group;
        if (group_repeats(at)) {
            const std::size_t limit = std::min(left, longest_run);
            while (length + group <= limit && group_repeats(at + length)) length += group;
            while (length < limit && at[length] == at[0]) ++length;
            run(symbol_of_run(length));
        } else {
            literals(at, group);
        }
        at += length;
    }
    while (at < end) literals(at++, 1);
}

/// Huffman's code lengths. If one is too long, the counts are flattened and the tree is built again.
Table code_lengths(Table counts) {
    using Node = std::pair<std::uint64_t, std::size_t>;  // a weight, and an index that is a symbol for a leaf
    for (;;) {
        std::priority_queue<Node, std::vector<Node>, std::greater<>> lightest;
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
            if (counts[symbol] > 0) lightest.emplace(counts[symbol], symbol);
        }
        std::array<std::size_t, 2 * symbol_count> parents = {};
        for (std::size_t parent = symbol_count; lightest.size() > 1; ++parent) {
            std::uint64_t weight = 0;
            for (int child = 0; child < 2; ++child, lightest.pop()) {
                weight += lightest.top().first;
                parents[lightest.top().second] = parent;
            }
            lightest.emplace(weight, parent);
        }
        Table lengths = {};
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
            for (std::size_t node = symbol; parents[node] != 0; node = parents[node]) ++lengths[symbol];
        }
        if (*std::max_element(lengths.begin(), lengths.end()) <= longest_code) return lengths;
        for (std::uint32_t& count : counts) count = (count + 3) / 4;
    }
}

/// Deflate writes codes from their high bit, and all else from the low.
std::uint32_t reversed(std::uint32_t code, unsigned bits) {
    std::uint32_t result = 0;
    for (unsigned i = 0; i < bits; ++i) result = result << 1U | (code >> i & 1U);
    return result;
}

/// The codes that a decoder derives from these lengths, reversed for writing.
Table canonical_codes(const Table& lengths) {
    Table codes = {};
    std::uint32_t next = 0;
    for (unsigned length = 1; length <= longest_code; ++length, next *= 2) {
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
            if (lengths[symbol] == length) codes[symbol] = reversed(next++, length);
        }
    }
    return codes;
}

/// Writes up to eight bytes ahead of what it has been given.
struct BitWriter {
    char* to;
    std::uint64_t waiting = 0;
    unsigned count = 0;

    void add(std::uint64_t bits, unsigned length) {
        waiting |= bits << count;
        count += length;
    }

    void flush() {
        char word[8];  // compilers make one store of this
        for (unsigned i = 0; i < sizeof word; ++i) word[i] = static_cast<char>(waiting >> (8 * i));
        std::memcpy(to, word, sizeof word);
        to += count / 8;
        waiting >>= count & ~7U;
        count %= 8;
    }

    void put(std::uint64_t bits, unsigned length) {
        add(bits, length);
        flush();
    }
};

/// The lengths are themselves coded, here in the plainest way: four bits each, with no runs.
BitWriter write_header(char* to, const Table& lengths) {
    BitWriter out{to};
    out.put(0b100, 3);               // not the last block, and with codes of its own
    out.put(symbol_count - 257, 5);  // every symbol has a length,
    out.put(2 - 1, 5);               // as do two distances,
    out.put(19 - 4, 4);              // and all the symbols for lengths, of which the first three are for runs
    for (int i = 0; i < 19; ++i) out.put(i < 3 ? 0 : 4, 3);
    for (const std::uint32_t length : lengths) out.put(reversed(length, 4), 4);
    for (int distance = 0; distance < 2; ++distance) out.put(reversed(1, 4), 4);
    return out;
}

}  // namespace

void append_deflate_block(std::string& stream, std::string_view bytes) {
    // A table for each byte of a group, so that equal bytes need not wait for each other's count.
    Table counts[group] = {};
    for_each_token(
        bytes,
        [&](const unsigned char* first, std::size_t count) {
            for (std::size_t i = 0; i < count; ++i) ++counts[i][first[i]];
        },
        [&](const RunSymbol& run) { ++counts[0][run.symbol]; });
    ++counts[0][end_of_block];
    for (std::size_t i = 1; i < group; ++i) {
        for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) counts[0][symbol] += counts[i][symbol];
    }
    const Table lengths = code_lengths(counts[0]);
    const Table codes = canonical_codes(lengths);

    constexpr std::size_t most_bits_after_a_run = 6;
    constexpr std::size_t room_for_header_and_end = 256;
    std::size_t most_bits = 0;
    for (std::size_t symbol = 0; symbol < symbol_count; ++symbol) {
        most_bits += counts[0][symbol] * (lengths[symbol] + (symbol > end_of_block ? most_bits_after_a_run : 0));
    }
    const std::size_t start = stream.size();
    stream.resize(start + most_bits / 8 + room_for_header_and_end);

    BitWriter out = write_header(&stream[start], lengths);
    for_each_token(
        bytes,
        [&](const unsigned char* first, std::size_t count) {
            for (std::size_t i = 0; i < count; ++i) out.add(codes[first[i]], lengths[first[i]]);
            out.flush();
        },
        [&](const RunSymbol& run) {
            out.add(codes[run.symbol], lengths[run.symbol]);
            out.put(run.extra, run.extra_bits + 1);  // the last bit, 0, is the code for a distance of one byte
        });
    out.put(codes[end_of_block], lengths[end_of_block]);

    // An empty block without compression is the format's way to reach a whole byte.
    out.put(0, 3);
    out.put(0, (8 - out.count) % 8);
    out.put(0xffff0000, 32);
    stream.resize(static_cast<std::size_t>(out.to - stream.data()));
}

}  // namespace upres::files
