// Bytes from and to a file, or for the name "-" the standard input and output.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace upres::files {

inline constexpr std::string_view standard_stream = "-";

/// Names are UTF-8, which a path's own conversions do not assume on Windows.
std::filesystem::path path_of(const std::string& name);
std::string name_of(const std::filesystem::path& path);

struct CloseFile {
    void operator()(std::FILE* file) const;
};

using OpenFile = std::unique_ptr<std::FILE, CloseFile>;

/// Only the constructor's Error names the file: the others are worded to follow name().
class Reader {
public:
    explicit Reader(const std::string& name);
    Reader(OpenFile file, std::string name) : name_(std::move(name)), file_(std::move(file)) {}

    /// For messages.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// The next `count` bytes, or fewer at the end, which are left to be read.
    std::string_view peek(std::size_t count);

    /// Replaces `bytes` with the next `count`, or fewer at the end. It takes memory only as bytes arrive, so `count`
    /// may come from a header that lies.
    void read(std::string& bytes, std::size_t count);

private:
    std::string name_;
    OpenFile file_;
    std::string peeked_;
};

/// A file is written under a temporary name and is untouched until commit(), so no failure can damage it. A pipe or a
/// device is written directly. Every Error names the file.
class Writer {
public:
    explicit Writer(const std::string& name);
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    ~Writer();

    /// The bytes have left the program when it returns.
    void write(std::string_view bytes);

    void commit();

private:
    [[noreturn]] void fail(const std::string& cause) const;

    std::string name_;
    OpenFile file_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
};

/// What messages call an output.
std::string output_name(const std::string& name);

}  // namespace upres::files
