#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "system.hpp"

namespace upres::files {
namespace {

char unfinished_file[4096];

void remove_and_end(int signal) {
    remove_unfinished_file();
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

}  // namespace

std::vector<std::string> utf8_arguments(int argc, char** argv) { return {argv, argv + argc}; }

std::vector<std::string> expand_wildcards(const std::string& pattern) { return {pattern}; }

std::FILE* open_file(const std::string& name, Access access) {
    return std::fopen(name.c_str(), access == Access::read ? "rb" : access == Access::write ? "wb" : "wbx");
}

void prepare_stream([[maybe_unused]] std::FILE* stream) {
#if defined(F_SETPIPE_SZ)
    fcntl(fileno(stream), F_SETPIPE_SZ, 1 << 20);  // the most that Linux gives any user; it fails on all but a pipe
#endif
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) == 1; }

std::optional<FileIdentity> identity_of(const std::string& name) {
    struct stat status = {};
    if (stat(name.c_str(), &status) != 0 || status.st_ino == 0) return {};
    return FileIdentity(status.st_dev, status.st_ino);
}

void remove_unfinished_file() { unlink(unfinished_file); }

void remove_if_interrupted(const std::string& name) {
    std::fill(std::begin(unfinished_file), std::end(unfinished_file), '\0');
    if (name.empty() || name.size() >= sizeof unfinished_file) return;
    name.copy(unfinished_file, name.size());
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        if (std::signal(signal, remove_and_end) == SIG_IGN) std::signal(signal, SIG_IGN);  // as under nohup
    }
}

}  // namespace upres::files
