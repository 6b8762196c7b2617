// OpenEXR files, through the library of that name.
#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfStandardAttributes.h>
#include <ImfThreading.h>
#include <ImfVersion.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>

#include "bytes.hpp"
#include "exr_layers.hpp"
#include "formats.hpp"
#include "system.hpp"

namespace upres::files {
namespace {

class MemoryInput : public Imf::IStream {
public:
    explicit MemoryInput(std::string_view bytes) : IStream(""), bytes_(bytes) {}

    bool read(char* to, int count) override {
        if (!holds(bytes_, at_, static_cast<std::size_t>(count))) throw Iex::InputExc("It is cut short.");
        at_ += bytes_.copy(to, static_cast<std::size_t>(count), at_);
        return at_ < bytes_.size();
    }
    std::uint64_t tellg() override { return at_; }
    void seekg(std::uint64_t at) override { at_ = at; }

private:
    std::string_view bytes_;
    std::uint64_t at_ = 0;
};

class MemoryOutput : public Imf::OStream {
public:
    explicit MemoryOutput(std::string& bytes) : OStream(""), bytes_(bytes) {}

    void write(const char* from, int count) override {
        bytes_.replace(at_, static_cast<std::size_t>(count), from, static_cast<std::size_t>(count));
        at_ += static_cast<std::size_t>(count);
    }
    std::uint64_t tellp() override { return at_; }
    void seekp(std::uint64_t at) override { at_ = at; }

private:
    std::string& bytes_;
    std::uint64_t at_ = 0;
};

/// OpenEXR waits for ever on a task that it had no memory to queue. So while it runs tasks, a failed `new` ends the
/// program. Large buffers are taken beforehand, where a failure is an ordinary error.
class NewFailureEndsProgram {
public:
    NewFailureEndsProgram() = default;
    NewFailureEndsProgram(const NewFailureEndsProgram&) = delete;
    NewFailureEndsProgram& operator=(const NewFailureEndsProgram&) = delete;
    ~NewFailureEndsProgram() { std::set_new_handler(previous_); }

private:
    [[noreturn]] static void end() {
        remove_unfinished_file();
        std::fputs("upres: out of memory\n", stderr);
        std::_Exit(1);
    }

    std::new_handler previous_ = std::set_new_handler(end);
};

std::vector<Layer> parts_of(const Imf::MultiPartInputFile& file) {
    std::vector<Layer> parts;
    for (int index = 0; index < file.parts(); ++index) {
        const Imf::Header& header = file.header(index);
        Layer& part = parts.emplace_back(Layer{file.parts() > 1 ? header.name() : "", index, {}});
        for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
            part.channels.emplace_back(channel.name());
        }
    }
    return parts;
}

Metadata metadata_of(const Imf::Header& header, const Layer& layer) {
    Metadata metadata;
    metadata.channel_names = layer.channels;
    metadata.pixel_aspect = header.pixelAspectRatio();
    if (Imf::hasChromaticities(header)) {
        const auto& [red, green, blue, white] = Imf::chromaticities(header);
        metadata.chromaticities = {red.x, red.y, green.x, green.y, blue.x, blue.y, white.x, white.y};
    }
    return metadata;
}

Size size_of(const Imath::Box2i& window) {
    return checked_size(1.0 + window.max.x - window.min.x, 1.0 + window.max.y - window.min.y);
}

/// Reads the headers alone: to open the file is also to read a table that grows with the image.
void check_sizes(std::string_view bytes) {
    constexpr std::size_t version_at = 4;
    auto version = static_cast<int>(number_at(bytes, version_at, 4, ByteOrder::little));
    MemoryInput input(bytes);
    input.seekg(version_at + 4);
    do {
        Imf::Header header;
        header.readFrom(input, version);
        if (header.readsNothing()) return;  // an empty one follows the last part's
        size_of(header.dataWindow());
        size_of(header.displayWindow());
    } while (Imf::isMultiPart(version));
}

/// Calls work(file, layer), and turns the library's exceptions into ours.
template <class Work>
auto with_layer(std::string_view bytes, const LayerChoice& choice, Work work) {
    Imf::Header::setMaxTileSize(max_side, max_side);
    try {
        check_sizes(bytes);
        MemoryInput input(bytes);
        Imf::MultiPartInputFile file(input);
        return work(file, chosen_layer(parts_of(file), choice));
    } catch (const Iex::BaseExc& error) {
        const std::string_view message = error.what();
        const std::size_t no_name = message.rfind("\"\". ");  // the library starts by naming the stream
        throw Error("cannot be decoded: " + printable(message.substr(no_name == message.npos ? 0 : no_name + 4)));
    }
}

/// The display window is the frame. The data window is smaller after a cropped render, and larger with overscan.
Image framed(const ConstView& data, const Imath::Box2i& data_window, const Imath::Box2i& frame) {
    Image image(size_of(frame), data.channels, data.scalar);
    const int left = std::max(data_window.min.x, frame.min.x);
    const int right = std::min(data_window.max.x, frame.max.x);
    const int bottom = std::min(data_window.max.y, frame.max.y);
    for (int y = std::max(data_window.min.y, frame.min.y); y <= bottom && left <= right; ++y) {
        std::memcpy(image.view().pixel(left - frame.min.x, y - frame.min.y),
                    data.pixel(left - data_window.min.x, y - data_window.min.y),
                    static_cast<std::size_t>((right - left + 1) * data.pixel_stride));
    }
    return image;
}

Imf::PixelType type_of(const ConstView& image) { return image.scalar == Scalar::f16 ? Imf::HALF : Imf::FLOAT; }

Imf::FrameBuffer buffer_of(const ConstView& image, const std::vector<std::string>& names, const Imath::Box2i& window) {
    Imf::FrameBuffer buffer;
    for (int c = 0; c < image.channels; ++c) {
        buffer.insert(
            names[static_cast<std::size_t>(c)],
            Imf::Slice::Make(type_of(image), image.narrowed(c, 1).data, window,
                             static_cast<std::size_t>(image.pixel_stride), static_cast<std::size_t>(image.row_stride)));
    }
    return buffer;
}

void write_file(std::string& bytes, const Imf::Header& header, const Imf::FrameBuffer& pixels, const ConstView& image) {
    MemoryOutput output(bytes);
    Imf::OutputFile file(output, header);  // its destructor completes the bytes
    file.setFrameBuffer(pixels);
    constexpr int row_header_bytes = 8;  // rows that would grow are stored uncompressed, so this is the most they take
    bytes.reserve(bytes.size() + value_count(image.size(), image.pixel_bytes()) +
                  value_count({1, image.height}, row_header_bytes));
    const NewFailureEndsProgram while_tasks_run;
    file.writePixels(image.height);
}

}  // namespace

Description describe_exr(std::string_view bytes, const LayerChoice& layer) {
    return with_layer(bytes, layer, [](const Imf::MultiPartInputFile& file, const Layer& chosen) {
        const Imf::Header& header = file.header(chosen.part);
        if (header.hasType() && Imf::isDeepData(header.type())) throw Error("is a deep EXR: flatten it");
        if (ends_in(chosen.channels.back(), "BY")) throw Error("is an EXR of luminance and chroma: save it as RGB");
        if (!file.partComplete(chosen.part)) throw Error("is cut short");
        Description description{FileFormat::exr, size_of(header.displayWindow())};
        description.pairs_are_vectors =
            !ends_in(chosen.channels.back(), "A") && !ends_in(chosen.channels.back(), "ALPHA");
        description.is_premultiplied = true;
        description.metadata = metadata_of(header, chosen);
        description.layer = chosen.name;
        return description;
    });
}

Image decode_exr(std::string_view bytes, const std::string& layer) {
    return with_layer(bytes, {layer}, [](Imf::MultiPartInputFile& file, const Layer& chosen) {
        Imf::InputPart part(file, chosen.part);
        const Imath::Box2i window = part.header().dataWindow();
        Image data(size_of(window), static_cast<int>(chosen.channels.size()), Scalar::f32);
        part.setFrameBuffer(buffer_of(data.view(), chosen.channels, window));
        {
            const NewFailureEndsProgram while_tasks_run;
            part.readPixels(window.min.y, window.max.y);
        }
        if (window != part.header().displayWindow()) data = framed(data.view(), window, part.header().displayWindow());
        return data;
    });
}

std::string encode_exr(const ConstView& image, Scalar scalar, const Metadata& metadata, bool pairs_are_vectors,
                       int threads) {
    if (image.scalar != scalar || image.row_stride < 0) {
        return encode_exr(converted(image, scalar).view(), scalar, metadata, pairs_are_vectors, threads);
    }
    const std::vector<std::string> names = channel_names(metadata.channel_names, image.channels, pairs_are_vectors);
    const float aspect = std::clamp(static_cast<float>(metadata.pixel_aspect), 1e-6F, 1e6F);  // what OpenEXR takes
    Imf::Header header(image.width, image.height, aspect);
    if (metadata.chromaticities) {
        const std::array<float, 8>& xy = *metadata.chromaticities;
        Imf::addChromaticities(header, {{xy[0], xy[1]}, {xy[2], xy[3]}, {xy[4], xy[5]}, {xy[6], xy[7]}});
    }
    header.zipCompressionLevel() = 1;  // the low bits of filtered floats are noise, which no effort compresses
    for (const std::string& name : names) header.channels().insert(name, Imf::Channel(type_of(image)));

    const int workers = thread_count(threads);
    Imf::setGlobalThreadCount(workers > 1 ? workers : 0);
    std::string bytes;
    try {
        write_file(bytes, header, buffer_of(image, names, header.dataWindow()), image);
        // If zlib has no memory for some rows, OpenEXR stops there and reports nothing.
        MemoryInput written(bytes);
        if (!Imf::MultiPartInputFile(written).partComplete(0)) throw std::bad_alloc();
    } catch (const Iex::BaseExc& error) {
        throw Error("cannot be written: " + printable(error.what()));
    }
    return bytes;
}

}  // namespace upres::files
