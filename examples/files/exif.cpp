// The few entries of an EXIF block that turning and resizing outdate. They are changed in place, since a camera's own
// notes hold offsets that nobody else can mend.
#include <algorithm>
#include <cmath>

#include "bytes.hpp"
#include "metadata.hpp"

namespace upres::files {
namespace {

enum class Tag : std::uint16_t {
    width = 0x100,
    height = 0x101,
    orientation = 0x112,
    x_density = 0x11a,
    y_density = 0x11b,
    density_unit = 0x128,
    camera_directory = 0x8769,
    camera_width = 0xa002,
    camera_height = 0xa003,
};

/// Where a number is stored. One that is absent takes no bytes, and reads as 0.
struct Place {
    std::size_t at = 0;
    std::size_t bytes = 0;
};

/// A count of entries, the entries, and a link to the next directory. The main one's links to the thumbnail's.
class Directory {
public:
    explicit Directory(std::string_view tiff)
        : tiff_(tiff), order_(starts_with(tiff, "II") ? ByteOrder::little : ByteOrder::big), start_(read({4, 4})) {}

    /// The one that an entry points to.
    [[nodiscard]] Directory child(Tag tag) const {
        Directory other = *this;
        other.start_ = read(value_of(tag));
        return other;
    }

    [[nodiscard]] std::uint32_t read(Place place) const {
        return holds(tiff_, place.at, place.bytes) ? number_at(tiff_, place.at, place.bytes, order_) : 0;
    }

    /// Into a copy of the structure.
    void write(std::string& copy, Place place, double value) const {
        if (!holds(copy, place.at, place.bytes)) return;
        std::string digits;
        append_number(digits, static_cast<std::uint32_t>(std::min(std::round(value), 0x1p32 - 1)), place.bytes, order_);
        copy.replace(place.at, place.bytes, digits);
    }

    /// An entry's whole number, or the offset of its fraction.
    [[nodiscard]] Place value_of(Tag tag) const {
        constexpr std::uint32_t short_type = 3;
        for (std::size_t at = start_ + 2; at < link().at && holds(tiff_, at, entry_bytes); at += entry_bytes) {
            if (read({at, 2}) != static_cast<std::uint32_t>(tag)) continue;
            return {at + 8, read({at + 2, 2}) == short_type ? 2U : 4U};
        }
        return {};
    }

    /// 0 if there is none.
    [[nodiscard]] double fraction(Tag tag) const {
        const std::size_t at = read(value_of(tag));
        const double denominator = at == 0 ? 0 : read({at + 4, 4});
        return denominator == 0 ? 0 : read({at, 4}) / denominator;
    }

    void write_fraction(std::string& copy, Tag tag, double value) const {
        if (fraction(tag) == 0 || value == 0) return;
        const std::size_t at = read(value_of(tag));
        const double denominator = value == std::floor(value) ? 1 : 1000;
        write(copy, {at, 4}, value * denominator);
        write(copy, {at + 4, 4}, denominator);
    }

    [[nodiscard]] Place link() const {
        return start_ == 0 ? Place{} : Place{start_ + 2 + entry_bytes * read({start_, 2}), 4};
    }

private:
    static constexpr std::size_t entry_bytes = 12;

    std::string_view tiff_;
    ByteOrder order_;
    std::size_t start_;
};

}  // namespace

std::string_view tiff_of(std::string_view exif) {
    if (starts_with(exif, exif_signature)) exif.remove_prefix(exif_signature.size());
    return starts_with(exif, {"II*\0", 4}) || starts_with(exif, {"MM\0*", 4}) ? exif : "";
}

int exif_orientation(std::string_view exif) {
    const Directory main(tiff_of(exif));
    const std::uint32_t orientation = main.read(main.value_of(Tag::orientation));
    return orientation >= 1 && orientation <= 8 ? static_cast<int>(orientation) : 1;
}

PerAxis exif_density(std::string_view tiff) {
    enum Unit { absent, none, inch, centimetre };
    const Directory main(tiff);
    const std::uint32_t unit = main.read(main.value_of(Tag::density_unit));
    const double units_an_inch = unit == centimetre ? 100 * metres_an_inch : unit == none ? 0 : 1;
    return {main.fraction(Tag::x_density) * units_an_inch, main.fraction(Tag::y_density) * units_an_inch};
}

std::string resized_exif(std::string tiff, const Resizing& resizing) {
    const std::string original = tiff;
    const Directory main(original);
    const Directory camera = main.child(Tag::camera_directory);
    main.write(tiff, main.value_of(Tag::orientation), 1);
    main.write(tiff, main.value_of(Tag::width), resizing.result.width);
    main.write(tiff, main.value_of(Tag::height), resizing.result.height);
    camera.write(tiff, camera.value_of(Tag::camera_width), resizing.result.width);
    camera.write(tiff, camera.value_of(Tag::camera_height), resizing.result.height);
    const PerAxis density = resizing.grown({main.fraction(Tag::x_density), main.fraction(Tag::y_density)});
    main.write_fraction(tiff, Tag::x_density, density.x);
    main.write_fraction(tiff, Tag::y_density, density.y);
    if (resizing.orientation != 1) main.write(tiff, main.link(), 0);
    return tiff;
}

}  // namespace upres::files
