#include "system.hpp"

// Other systems' tools read every source file, and have no windows.h.
#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

// After windows.h, which it needs.
#include <shellapi.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

#include "streams.hpp"

namespace upres::files {
namespace {

std::wstring unfinished_file;

BOOL WINAPI remove_and_end(DWORD) {
    remove_unfinished_file();
    return FALSE;  // the next handler ends the program
}

}  // namespace

std::vector<std::string> utf8_arguments(int, char**) {
    static const UINT code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(code_page); });
    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int i = 0; i < count; ++i) arguments.push_back(name_of(wide[i]));
    LocalFree(wide);
    return arguments;
}

std::vector<std::string> expand_wildcards(const std::string& pattern) {
    const std::filesystem::path path = path_of(pattern);
    if (name_of(path.filename()).find_first_of("*?") == std::string::npos) return {pattern};
    WIN32_FIND_DATAW found;
    const HANDLE search = FindFirstFileW(path.c_str(), &found);
    if (search == INVALID_HANDLE_VALUE) return {pattern};
    std::vector<std::string> names;
    do {
        const bool is_folder = (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
        if (!is_folder) names.push_back(name_of(path.parent_path() / found.cFileName));
    } while (FindNextFileW(search, &found) != 0);
    FindClose(search);
    std::sort(names.begin(), names.end());
    return names.empty() ? std::vector{pattern} : names;
}

std::FILE* open_file(const std::string& name, Access access) {
    const std::filesystem::path path = path_of(name);
    if (access != Access::create) {
        std::FILE* file = _wfopen(path.c_str(), access == Access::read ? L"rb" : L"wb");
        if (file == nullptr && errno == EINVAL) errno = ENOENT;  // as for a wildcard that matched nothing
        return file;
    }
    // msvcrt.dll's fopen has no "x", and remove_if_interrupted() must be able to delete the file while it is open.
    const HANDLE file = CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_DELETE, nullptr, CREATE_NEW,
                                    FILE_ATTRIBUTE_NORMAL, nullptr);
    if (file != INVALID_HANDLE_VALUE) {
        return _fdopen(_open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_WRONLY | _O_BINARY), "wb");
    }
    const DWORD cause = GetLastError();
    errno = cause == ERROR_FILE_EXISTS ? EEXIST : cause == ERROR_PATH_NOT_FOUND ? ENOENT : EACCES;
    return nullptr;
}

void prepare_stream(std::FILE* stream) { _setmode(_fileno(stream), _O_BINARY); }

/// _isatty() would count NUL as one.
bool is_terminal(std::FILE* stream) {
    DWORD mode = 0;
    return GetConsoleMode(reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))), &mode) != 0;
}

std::optional<FileIdentity> identity_of(const std::string& name) {
    const HANDLE file = CreateFileW(path_of(name).c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                    nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    if (file == INVALID_HANDLE_VALUE) return {};
    BY_HANDLE_FILE_INFORMATION information = {};
    GetFileInformationByHandle(file, &information);
    CloseHandle(file);
    const std::uint64_t index = std::uint64_t{information.nFileIndexHigh} << 32U | information.nFileIndexLow;
    if (index == 0) return {};
    return FileIdentity(information.dwVolumeSerialNumber, index);
}

void remove_unfinished_file() { DeleteFileW(unfinished_file.c_str()); }

void remove_if_interrupted(const std::string& name) {
    SetConsoleCtrlHandler(remove_and_end, FALSE);
    unfinished_file = path_of(name).native();
    if (!name.empty()) SetConsoleCtrlHandler(remove_and_end, TRUE);
}

}  // namespace upres::files
#endif
