// What differs between Windows and POSIX. Names are UTF-8 on both.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace upres::files {

/// The program's arguments in UTF-8, which on Windows those of main() are not. It sets the console to UTF-8 too.
std::vector<std::string> utf8_arguments(int argc, char** argv);

/// On Windows, whose shells leave wildcards to the program, the names that match, sorted. Otherwise, or if none
/// matches, the pattern itself.
std::vector<std::string> expand_wildcards(const std::string& pattern);

enum class Access {
    read,
    write,   ///< To what exists, such as a named pipe.
    create,  ///< Fails if the name is taken.
};

/// In binary mode. Null, with errno set, on failure.
std::FILE* open_file(const std::string& name, Access access);

/// Readies a stream for images: binary, and if it is a pipe, with room for large writes.
void prepare_stream(std::FILE* stream);

bool is_terminal(std::FILE* stream);

/// The same for every name of one file, whether they differ in case or go through a link.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;

/// Empty if there is no such file, or its file system does not number them.
std::optional<FileIdentity> identity_of(const std::string& name);

/// Removes this file if a signal such as Ctrl-C ends the program. It replaces the last name; an empty one clears it.
void remove_if_interrupted(const std::string& name);

/// Removes that file now, for a program that must end without unwinding. It takes no memory.
void remove_unfinished_file();

/// `wanted`, or for 0 the number of cores.
inline int thread_count(int wanted) {
    return wanted > 0 ? wanted : static_cast<int>(std::thread::hardware_concurrency());
}

}  // namespace upres::files
