#include "streams.hpp"

#include <algorithm>
#include <cerrno>
#include <random>

#include "image.hpp"
#include "system.hpp"

namespace upres::files {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

fs::path path_of(const std::string& name) {
#if defined(__cpp_lib_char8_t)
    return std::u8string(name.begin(), name.end());
#else
    return fs::u8path(name);
#endif
}

std::string name_of(const fs::path& path) {
    const auto utf8 = path.u8string();
    return {utf8.begin(), utf8.end()};
}

std::string output_name(const std::string& name) { return name == standard_stream ? "standard output" : name; }

void CloseFile::operator()(std::FILE* file) const {
    if (file != stdin && file != stdout) std::fclose(file);
}

Reader::Reader(const std::string& name)
    : name_(name == standard_stream ? "standard input" : name),
      file_(name == standard_stream ? stdin : open_file(name, Access::read)) {
    if (!file_) throw Error(name_ + " cannot be read: " + last_error());
    if (is_terminal(file_.get())) throw Error(name_ + " is a terminal: pipe a file in, or name one");
    prepare_stream(file_.get());
}

std::string_view Reader::peek(std::size_t count) {
    if (peeked_.size() < count) {
        std::string bytes;
        read(bytes, count);
        peeked_ = std::move(bytes);
    }
    return std::string_view(peeked_).substr(0, count);
}

void Reader::read(std::string& bytes, std::size_t count) {
    constexpr std::size_t first_block = std::size_t{1} << 16U;
    std::size_t filled = std::min(count, peeked_.size());
    bytes.replace(0, filled, peeked_, 0, filled);
    peeked_.erase(0, filled);
    for (bool more = true; more && filled < count;) {
        bytes.resize(std::min(count, std::max({first_block, 2 * filled, bytes.size()})));
        filled += std::fread(&bytes[filled], 1, bytes.size() - filled, file_.get());
        if (std::ferror(file_.get()) != 0) throw Error("cannot be read: " + last_error());
        more = filled == bytes.size();
    }
    bytes.resize(filled);
}

Writer::Writer(const std::string& name) : name_(output_name(name)) {
    std::error_code ignored;
    const fs::file_status old = fs::status(path_of(name), ignored);
    if (name == standard_stream || fs::is_fifo(old) || fs::is_character_file(old)) {
        file_.reset(name == standard_stream ? stdout : open_file(name, Access::write));
        if (!file_) fail(last_error());
        if (is_terminal(file_.get())) fail("it is a terminal, so redirect it or name a file");
        prepare_stream(file_.get());
        return;
    }
    if (fs::exists(old) && !fs::is_regular_file(old)) fail("it is not a regular file");

    std::error_code cause;
    target_ = fs::exists(old) ? fs::canonical(path_of(name), cause) : path_of(name);  // so that a link stays a link
    if (cause) fail(cause.message());
    temporary_ = target_.parent_path() / (".upres-" + std::to_string(std::random_device()()) + ".tmp");
    remove_if_interrupted(name_of(temporary_));
    // Nothing may throw once the file exists, as the destructor would not run.
    file_.reset(open_file(name_of(temporary_), Access::create));
    if (!file_) fail(last_error());
    if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), ignored);
}

Writer::~Writer() {
    file_.reset();
    std::error_code ignored;
    if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void Writer::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() || std::fflush(file_.get()) != 0) {
        fail(last_error());
    }
}

void Writer::commit() {
    if (temporary_.empty()) return;
    if (std::fclose(file_.release()) != 0) fail(last_error());  // a full network disk may only show now
    std::error_code cause;
    fs::rename(temporary_, target_, cause);
    if (cause) fail(cause.message());
    temporary_.clear();
    remove_if_interrupted("");
}

void Writer::fail(const std::string& cause) const { throw Error(name_ + " cannot be written: " + cause); }

}  // namespace upres::files
