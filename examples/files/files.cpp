#include "files.hpp"

#include <cctype>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>

#include "bytes.hpp"

namespace upres::files {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};

std::error_code last_error() { return {errno, std::generic_category()}; }

[[noreturn]] void fail_to(const std::string& verb, std::error_code cause) {
    throw Error("cannot be " + verb + ": " + cause.message());
}

/// Puts the file's name before any Error from `work`.
template <class Work>
auto naming(const std::string& name, Work work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(name + " " + error.what());
    }
}

/// False at the end of the file.
bool read_more(std::FILE* file, std::string& bytes) {
    constexpr std::size_t block = 1U << 16U;
    const std::size_t had = bytes.size();
    bytes.resize(had + block);
    bytes.resize(had + std::fread(&bytes[had], 1, block, file));
    if (std::ferror(file) != 0) fail_to("read", last_error());
    return bytes.size() == had + block;
}

Description describe_start(std::string_view bytes) {
    if (bytes.empty()) throw Error("is empty");
    if (starts_with(bytes, png_signature)) return {Format::png, png_size(bytes)};
    if (starts_with(bytes, jpeg_signature)) return {Format::jpeg};
    if (starts_with(bytes, flo_signature)) return {Format::flo, flo_size(bytes)};
    const bool ends_word = bytes.size() > 2 && std::isspace(static_cast<unsigned char>(bytes[2])) != 0;
    if (ends_word && (starts_with(bytes, "PF") || starts_with(bytes, "Pf"))) return {Format::pfm, pfm_size(bytes)};
    if (starts_with(png_signature, bytes)) throw Error("is cut short");
    if (starts_with(bytes, png_signature.substr(0, 4))) throw Error("is damaged: its line endings were converted");
    throw Error("is not a PNG, JPEG, PFM or .flo file");
}

std::string encode(Format format, const ConstView& image, const PngOptions& png) {
    if (format == Format::pfm && image.channels == 4) throw Error("cannot hold 4 channels: use .png");
    if (format == Format::pfm) return encode_pfm(image);
    if (format == Format::flo && image.channels != 2) throw Error("holds only 2 channels: use .png or .pfm");
    if (format == Format::flo) return encode_flo(image);

    const Scalar scalar = png.bits == 8 || (png.bits == 0 && image.scalar == Scalar::u8) ? Scalar::u8 : Scalar::u16;
    if (image.scalar == scalar && image.pixel_stride == image.pixel_bytes())
        return encode_png(image, png.colour_chunks);
    return encode_png(converted(image, scalar).view(), png.colour_chunks);
}

/// A full disk may only show when the file is closed.
std::error_code write_and_close(std::FILE* file, std::string_view bytes) {
    std::error_code cause;
    if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size()) cause = last_error();
    if (std::fclose(file) != 0 && !cause) cause = last_error();
    return cause;
}

}  // namespace

InputFile::InputFile(const fs::path& path) : name_(path.string()) {
    naming(name_, [&] {
        const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(name_.c_str(), "rb"));
        if (!file) fail_to("read", last_error());
        bool more = read_more(file.get(), bytes_);
        description_ = describe_start(bytes_);
        while (more) more = read_more(file.get(), bytes_);
        if (description_.format == Format::png) description_ = describe_png(bytes_);
        if (description_.format == Format::jpeg) description_ = describe_jpeg(bytes_);
    });
}

Image InputFile::decode() const {
    return naming(name_, [&] {
        if (description_.format == Format::pfm) return decode_pfm(bytes_);
        if (description_.format == Format::flo) return decode_flo(bytes_);
        return decode_png_or_jpeg(bytes_, description_.orientation);
    });
}

Format output_format(const fs::path& path) {
    std::string extension = path.extension().string();
    for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    if (extension == ".png") return Format::png;
    if (extension == ".pfm") return Format::pfm;
    if (extension == ".flo") return Format::flo;
    throw Error(path.string() + " cannot be written: its extension must be .png, .pfm or .flo");
}

OutputFile::OutputFile(const fs::path& path, const ConstView& image, const PngOptions& png) : name_(path.string()) {
    const Format format = output_format(path);
    naming(name_, [&] {
        std::error_code ignored;
        target_ = fs::canonical(path, ignored);  // so that a link stays a link
        if (target_.empty()) target_ = path;
        const fs::file_status old = fs::status(target_, ignored);
        if (fs::exists(old) && !fs::is_regular_file(old)) throw Error("cannot be written: it is not a regular file");

        const std::string bytes = encode(format, image, png);
        const fs::path temporary =
            target_.parent_path() / (".upres-" + std::to_string(std::random_device()()) + ".tmp");
        std::FILE* file = std::fopen(temporary.string().c_str(), "wbx");
        if (file == nullptr) fail_to("written", last_error());
        if (fs::exists(old)) fs::permissions(temporary, old.permissions(), ignored);
        if (const std::error_code cause = write_and_close(file, bytes)) {
            fs::remove(temporary, ignored);
            fail_to("written", cause);
        }
        temporary_ = temporary;
    });
}

OutputFile::~OutputFile() {
    std::error_code ignored;
    if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::commit() {
    std::error_code cause;
    fs::rename(temporary_, target_, cause);
    if (cause) throw Error(name_ + " cannot be written: " + cause.message());
    temporary_.clear();
}

}  // namespace upres::files
