#include "files.hpp"

namespace upres::files {
namespace {

/// Spares reading gigabytes that would then be refused. A header is mostly short, but a JPEG's follows its metadata,
/// which can take megabytes.
void refuse_size_from_header(Reader& reader, const LayerChoice& layer) {
    for (const std::size_t length : {1U << 16U, 1U << 20U, 1U << 24U}) {
        const std::string_view start = reader.peek(length);
        if (start.size() < length) return;
        try {
            describe(start, layer);
            return;
        } catch (const SizeError&) {
            throw;
        } catch (const Error&) {
            continue;  // a file's start looks cut short: only the whole can tell
        }
    }
}

}  // namespace

FileFormat format_of(Reader& reader) {
    return naming(reader.name(), [&] { return recognise(reader.peek(recognised_bytes)); });
}

InputFile::InputFile(Reader reader, const LayerChoice& layer) : name_(reader.name()) {
    const bool is_video = format_of(reader) == FileFormat::y4m;  // which may be endless, and is refused by its start
    naming(name_, [&] {
        if (!is_video) refuse_size_from_header(reader, layer);
        reader.read(bytes_, is_video ? recognised_bytes : std::string::npos);
        description_ = describe(bytes_, layer);
    });
}

Image InputFile::decode() const {
    return naming(name_, [&] { return files::decode(bytes_, description_); });
}

FileFormat output_format(const std::string& name) {
    if (const std::optional<FileFormat> format = written_as(name_of(path_of(name).extension()))) return *format;
    throw Error(name + " cannot be written: its extension must be " + written_extensions);
}

std::string encode(FileFormat format, const ConstView& image, const WriteOptions& options) {
    switch (format) {
        case FileFormat::pfm:
            if (image.channels == 4) throw Error("cannot hold 4 channels: use .png or .exr");
            return encode_pfm(image);
        case FileFormat::flo:
            if (image.channels != 2) throw Error("holds only 2 channels: use .png or .pfm");
            return encode_flo(image);
        case FileFormat::exr:
            return encode_exr(image, options.bits == 16 ? Scalar::f16 : Scalar::f32, options.metadata,
                              options.pairs_are_vectors, options.threads);
        case FileFormat::npy: return encode_npy(image, options.array);
        case FileFormat::jpeg:
            if (image.channels % 2 == 0) throw Error("holds only grey or RGB: use .png or .exr");
            break;
        case FileFormat::png: break;
        default: throw Error("cannot hold a single image: use .png or .exr");
    }
    const bool is_jpeg = format == FileFormat::jpeg;
    const bool is_narrow = is_jpeg || options.bits == 8 || (options.bits == 0 && image.scalar == Scalar::u8);
    const Scalar scalar = is_narrow ? Scalar::u8 : Scalar::u16;
    if (image.scalar != scalar || image.pixel_stride != image.pixel_bytes()) {
        return encode(format, converted(image, scalar).view(), options);
    }
    if (is_jpeg) return encode_jpeg(image, options.metadata, options.quality);
    return encode_png(image, options.metadata, options.threads);
}

void write_image(const std::filesystem::path& path, const ConstView& image, const WriteOptions& options) {
    const std::string name = name_of(path);
    const FileFormat format = output_format(name);
    const std::string bytes = naming(name, [&] { return encode(format, image, options); });
    Writer writer(name);
    writer.write(bytes);
    writer.commit();
}

}  // namespace upres::files
