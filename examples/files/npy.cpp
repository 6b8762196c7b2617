// NumPy's .npy: a Python dictionary that gives a type and a shape, then the numbers.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

/// The dictionary from the value of `key` on.
std::string_view value_of(std::string_view dictionary, const std::string& key) {
    std::size_t at = dictionary.find(key);
    if (at != std::string_view::npos) at = dictionary.find_first_not_of("'\": ", at + key.size());
    if (at == std::string_view::npos) throw Error("is damaged: its header has no " + key);
    return dictionary.substr(at);
}

std::vector<double> lengths_in(std::string_view tuple) {
    std::vector<double> lengths;
    for (;;) {
        tuple.remove_prefix(std::min(tuple.find_first_not_of("(, L"), tuple.size()));  // Python 2 wrote 480L
        if (tuple.empty()) return lengths;
        const std::string digits(tuple.substr(0, tuple.find_first_not_of("0123456789")));
        if (digits.empty()) throw Error("is damaged: its shape is not a list of lengths");
        lengths.push_back(std::strtod(digits.c_str(), nullptr));
        tuple.remove_prefix(digits.size());
    }
}

/// Channels come last, as in OpenCV, unless only the first axis is short enough for them, as in PyTorch. Empty if the
/// array is not one image.
std::string axes_of(const std::vector<double>& lengths) {
    if (lengths.size() == 2) return "hw";
    if (lengths.size() < 3 || lengths.size() > 32) return "";
    const auto last_three = lengths.end() - 3;
    if (std::any_of(lengths.begin(), last_three, [](double length) { return length != 1; })) return "";
    const std::string batch(lengths.size() - 3, 'n');
    const auto could_be_channels = [](double length) { return length >= 1 && length <= 4; };
    if (could_be_channels(lengths.back())) return batch + "hwc";
    return could_be_channels(*last_three) ? batch + "chw" : "";
}

std::size_t length_of(char axis, Size size, int channels) {
    if (axis == 'n') return 1;
    return static_cast<std::size_t>(axis == 'c' ? channels : axis == 'h' ? size.height : size.width);
}

/// Calls visit(x, y, channel) for each number, in the order of the file.
template <class Visit>
void in_stored_order(std::string axes, Size size, int channels, Visit visit) {
    axes.erase(std::remove(axes.begin(), axes.end(), 'n'), axes.end());
    if (axes.size() == 2) axes.insert(0, "c");
    const auto length = [&](std::size_t axis) { return static_cast<int>(length_of(axes[axis], size, channels)); };
    int at[3] = {};
    const int& x = at[axes.find('w')];
    const int& y = at[axes.find('h')];
    const int& channel = at[axes.find('c')];
    const int lengths[3] = {length(0), length(1), length(2)};
    for (at[0] = 0; at[0] < lengths[0]; ++at[0]) {
        for (at[1] = 0; at[1] < lengths[1]; ++at[1]) {
            for (at[2] = 0; at[2] < lengths[2]; ++at[2]) visit(x, y, channel);
        }
    }
}

struct NpyHeader {
    ArrayForm form;
    ByteOrder order = ByteOrder::little;
    bool is_fortran = false;  ///< The first axis varies fastest.
    Size size;
    int channels = 1;
    std::string_view numbers;
};

void read_type(std::string_view type, NpyHeader& header) {
    if (starts_with(type, "[")) throw Error("holds records, not plain numbers");
    type = type.substr(0, type.find_first_of("'\""));
    const std::string_view name = type.substr(std::min(type.find_first_not_of("<>|="), type.size()));
    constexpr std::string_view names[] = {"b1", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f2", "f4", "f8"};
    if (std::find(std::begin(names), std::end(names), name) == std::end(names)) {
        throw Error("holds the type " + printable(type) + ": save it as integers or floats of up to 64 bits");
    }
    header.order = type[0] == '>' ? ByteOrder::big : ByteOrder::little;
    header.form.kind = name[0];
    header.form.bytes = static_cast<std::size_t>(name[1] - '0');
    if (name == "u1") header.form.unit = 255;
    if (name == "u2") header.form.unit = 65535;
}

NpyHeader read_npy_header(std::string_view bytes) {
    const std::size_t length_bytes = number_at(bytes, npy_signature.size(), 1) == 1 ? 2 : 4;
    const std::string_view dictionary =
        slice(bytes, 8 + length_bytes, number_at(bytes, 8, length_bytes, ByteOrder::little));
    NpyHeader header;
    read_type(value_of(dictionary, "descr"), header);
    header.is_fortran = starts_with(value_of(dictionary, "fortran_order"), "True");

    std::string_view shape = value_of(dictionary, "shape");
    shape = shape.substr(0, shape.find(')'));
    const std::vector<double> lengths = lengths_in(shape);
    const std::string& axes = header.form.axes = axes_of(lengths);
    if (axes.empty()) {
        throw Error("has the shape " + printable(shape) + "): an image is HxW, HxWxC or CxHxW, with 1 to 4 channels");
    }
    header.size = checked_size(lengths[axes.find('w')], lengths[axes.find('h')]);
    if (axes != "hw") header.channels = static_cast<int>(lengths[axes.find('c')]);
    header.numbers = bytes.substr(8 + length_bytes + dictionary.size());
    require_bytes(header.numbers, value_count(header.size, header.channels) * header.form.bytes, header.size);
    return header;
}

template <class To, class From>
To same_bits(From from) {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

double number_from(std::uint64_t bits, const ArrayForm& form) {
    if (form.kind == 'f' && form.bytes == 2)
        return static_cast<float>(same_bits<half>(static_cast<std::uint16_t>(bits)));
    if (form.kind == 'f' && form.bytes == 4) return same_bits<float>(static_cast<std::uint32_t>(bits));
    if (form.kind == 'f') return same_bits<double>(bits);
    if (form.kind != 'i') return static_cast<double>(bits);
    const std::uint64_t sign = std::uint64_t{1} << (8 * form.bytes - 1);
    return static_cast<double>(same_bits<std::int64_t>((bits ^ sign) - sign));
}

std::uint64_t bits_from(double number, const ArrayForm& form) {
    if (form.kind == 'f' && form.bytes == 2) return half(static_cast<float>(number)).bits;
    if (form.kind == 'f' && form.bytes == 4) return same_bits<std::uint32_t>(static_cast<float>(number));
    if (form.kind == 'f') return same_bits<std::uint64_t>(number);
    if (std::isnan(number)) return 0;
    const bool is_signed = form.kind == 'i';
    const double end = 2 * static_cast<double>(std::uint64_t{1} << (8 * form.bytes - (is_signed ? 2 : 1)));
    const double whole = std::clamp(std::round(number), is_signed ? -end : 0, end * (1 - 0x1p-53));
    return is_signed ? static_cast<std::uint64_t>(static_cast<std::int64_t>(whole)) : static_cast<std::uint64_t>(whole);
}

}  // namespace

Description describe_npy(std::string_view bytes) {
    const NpyHeader header = read_npy_header(bytes);
    Description description{FileFormat::npy, header.size};
    description.pairs_are_vectors = true;
    description.array = header.form;
    if (header.form.kind == 'b') description.array = {'f', 4, header.form.axes};  // a filtered mask has soft edges
    return description;
}

Image decode_npy(std::string_view bytes) {
    const NpyHeader header = read_npy_header(bytes);
    const ArrayForm& form = header.form;
    const Scalar levels = form.bytes == 1 ? Scalar::u8 : Scalar::u16;
    Image image(header.size, header.channels, form.unit == 1 ? Scalar::f32 : levels);
    const View to = image.view();
    const char* from = header.numbers.data();
    const std::string axes = header.is_fortran ? std::string(form.axes.rbegin(), form.axes.rend()) : form.axes;
    in_stored_order(axes, header.size, header.channels, [&](int x, int y, int c) {
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < form.bytes; ++i) {
            const std::size_t place = header.order == ByteOrder::little ? i : form.bytes - 1 - i;
            bits |= std::uint64_t{static_cast<unsigned char>(*from++)} << (8 * place);
        }
        set_value(to, x, y, c, static_cast<float>(number_from(bits, form) / form.unit));
    });
    return image;
}

std::string encode_npy(const ConstView& image, const ArrayForm& form) {
    const std::string axes = form.axes == "hw" && image.channels > 1 ? "hwc" : form.axes;
    std::string shape;
    for (const char axis : axes) {
        shape += (shape.empty() ? "" : ", ") + std::to_string(length_of(axis, image.size(), image.channels));
    }
    std::string dictionary = std::string("{'descr': '") + (form.bytes == 1 ? '|' : '<') + form.kind +
                             std::to_string(form.bytes) + "', 'fortran_order': False, 'shape': (" + shape + "), }";
    constexpr std::size_t alignment = 64;  // of the numbers, so that they can be mapped into memory
    constexpr std::size_t before_dictionary = 10;
    dictionary.append(alignment - 1 - (before_dictionary + dictionary.size()) % alignment, ' ') += '\n';

    std::string file = std::string(npy_signature) + '\1' + '\0';
    append_number(file, dictionary.size(), 2, ByteOrder::little);
    file += dictionary;
    file.reserve(file.size() + value_count(image.size(), image.channels) * form.bytes);
    in_stored_order(axes, image.size(), image.channels, [&](int x, int y, int c) {
        const double number = static_cast<double>(value_at(image, x, y, c)) * form.unit;
        append_number(file, bits_from(number, form), form.bytes, ByteOrder::little);
    });
    return file;
}

}  // namespace upres::files
