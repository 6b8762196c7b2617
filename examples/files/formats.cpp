// Tells one format from another, and hands each to its parser.
#include "formats.hpp"

#include <cctype>

#include "bytes.hpp"

namespace upres::files {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view bytes;
    FileFormat format;
};

constexpr Signature signatures[] = {
    {png_signature, FileFormat::png}, {"\xff\xd8\xff", FileFormat::jpeg}, {flo_signature, FileFormat::flo},
    {"v/1\x01", FileFormat::exr},     {npy_signature, FileFormat::npy},   {y4m_signature, FileFormat::y4m},
    {"#?RADIANCE", FileFormat::hdr},  {"#?RGBE", FileFormat::hdr},        {"BM", FileFormat::bmp}};

/// A format that is not read, and what to do about it.
struct Foreign {
    std::size_t at;
    std::string_view bytes;
    const char* name;
    const char* cure = "convert it to PNG, or to EXR for floats";
};

constexpr const char* pipe_video = "pipe it in from 'ffmpeg -i FILE -strict -1 -f yuv4mpegpipe -'";

constexpr Foreign foreign_formats[] = {{8, "WEBP", "WebP"},
                                       {0, "II*\0"sv, "TIFF"},
                                       {0, "MM\0*"sv, "TIFF"},
                                       {0, "II+\0"sv, "BigTIFF"},
                                       {0, "MM\0+"sv, "BigTIFF"},
                                       {0, "GIF8", "GIF"},
                                       {4, "ftypavi", "AVIF"},
                                       {4, "ftyphei", "HEIC"},
                                       {4, "ftypmif1", "HEIF"},
                                       {0, "\xff\x0a", "JPEG XL"},
                                       {4, "JXL ", "JPEG XL"},
                                       {4, "jP  ", "JPEG 2000"},
                                       {0, "\xff\x4f\xff\x51", "JPEG 2000"},
                                       {0, "8BPS", "Photoshop's PSD"},
                                       {0, "DDS ", "DDS"},
                                       {1, "KTX ", "KTX"},
                                       {0, "qoif", "QOI"},
                                       {0, "SDPX", "DPX"},
                                       {0, "XPDS", "DPX"},
                                       {0, "P7\n", "PAM"},
                                       {0, "%PDF", "PDF"},
                                       {0, "PK\3\4", "ZIP or NumPy's .npz", "unpack it, or save with numpy.save"},
                                       {0, "\x1f\x8b", "gzip", "unpack it"},
                                       {4, "ftyp", "MP4 or QuickTime", pipe_video},
                                       {0, "\x1a\x45\xdf\xa3", "Matroska or WebM", pipe_video},
                                       {8, "AVI ", "AVI", pipe_video}};

}  // namespace

FileFormat recognise(std::string_view start) {
    if (start.empty()) throw Error("is empty");
    for (const Signature& signature : signatures) {
        if (starts_with(start, signature.bytes)) return signature.format;
    }
    if (start.size() > 2 && start[0] == 'P' &&
        (std::isspace(static_cast<unsigned char>(start[2])) != 0 || start[2] == '#')) {
        if (start[1] == 'F' || start[1] == 'f') return FileFormat::pfm;
        if (start[1] >= '1' && start[1] <= '6') return FileFormat::pnm;
    }
    for (const Foreign& foreign : foreign_formats) {
        if (start.size() < foreign.at || !starts_with(start.substr(foreign.at), foreign.bytes)) continue;
        throw Error(std::string("is in a format that is not read, ") + foreign.name + ": " + foreign.cure);
    }
    if (looks_like_tga(start)) return FileFormat::tga;
    for (const Signature& signature : signatures) {
        if (starts_with(signature.bytes, start)) throw Error("is cut short");
    }
    if (starts_with(start, png_signature.substr(0, 4))) throw Error("is damaged: its line endings were converted");
    throw Error("is not a PNG, JPEG, BMP, TGA, PNM, PFM, HDR, EXR, .flo, .npy or Y4M file");
}

Description describe(std::string_view bytes, const LayerChoice& layer) {
    switch (recognise(bytes)) {
        case FileFormat::png: return describe_png(bytes);
        case FileFormat::jpeg: return describe_jpeg(bytes);
        case FileFormat::pfm: return describe_pfm(bytes);
        case FileFormat::flo: return describe_flo(bytes);
        case FileFormat::pnm: return describe_pnm(bytes);
        case FileFormat::npy: return describe_npy(bytes);
        case FileFormat::exr: return describe_exr(bytes, layer);
        case FileFormat::bmp: return describe_bmp(bytes);
        case FileFormat::tga: return describe_tga(bytes);
        case FileFormat::hdr: return describe_hdr(bytes);
        case FileFormat::y4m: break;
    }
    throw Error("is Y4M video, where a single image is needed");
}

Image decode(std::string_view bytes, const Description& description) {
    switch (description.format) {
        case FileFormat::jpeg: return upright(decode_jpeg(bytes).view(), description.orientation);
        case FileFormat::pfm: return decode_pfm(bytes);
        case FileFormat::flo: return decode_flo(bytes);
        case FileFormat::pnm: return decode_pnm(bytes);
        case FileFormat::npy: return decode_npy(bytes);
        case FileFormat::exr: return decode_exr(bytes, description.layer);
        case FileFormat::bmp: return decode_bmp(bytes, description);
        case FileFormat::tga: return decode_tga(bytes, description);
        default: return decode_with_stb(bytes, description);
    }
}

FileFormat written_for(FileFormat input) {
    switch (input) {
        case FileFormat::jpeg:
        case FileFormat::bmp:
        case FileFormat::tga:
        case FileFormat::pnm: return FileFormat::png;
        case FileFormat::hdr: return FileFormat::exr;
        default: return input;
    }
}

std::string extension_of(FileFormat format) {
    constexpr const char* extensions[] = {".png", ".jpg", ".pfm", ".flo", ".bmp", ".tga",
                                          ".pnm", ".hdr", ".exr", ".npy", ".y4m"};
    return extensions[static_cast<int>(format)];
}

std::optional<FileFormat> format_named(std::string extension) {
    extension = lower_case(starts_with(extension, ".") ? extension : "." + extension);
    if (extension == ".jpeg" || extension == ".jpe" || extension == ".jfif") return FileFormat::jpeg;
    if (extension == ".pbm" || extension == ".pgm" || extension == ".ppm") return FileFormat::pnm;
    for (int index = 0; index <= static_cast<int>(FileFormat::y4m); ++index) {
        if (extension == extension_of(static_cast<FileFormat>(index))) return static_cast<FileFormat>(index);
    }
    return {};
}

std::optional<FileFormat> written_as(const std::string& extension) {
    const std::optional<FileFormat> format = format_named(extension);
    // A JPEG loses detail, so it is written only when it is asked for.
    if (format && (format == FileFormat::jpeg || written_for(*format) == format)) return format;
    return {};
}

}  // namespace upres::files
