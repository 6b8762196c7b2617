// Files, whatever they are called: a disk may ignore case, and a name may go through a link.
#pragma once

#include <set>
#include <string>

#include "files/streams.hpp"
#include "files/system.hpp"

namespace upres::cli {

class FileSet {
public:
    void add(const std::string& name) {
        paths_.insert(resolved(name));
        if (const auto identity = files::identity_of(name)) identities_.insert(*identity);
    }

    [[nodiscard]] bool has(const std::string& name) const {
        const auto identity = files::identity_of(name);
        return paths_.count(resolved(name)) > 0 || (identity && identities_.count(*identity) > 0);
    }

private:
    static std::filesystem::path resolved(const std::string& name) {
        std::error_code failed;
        std::filesystem::path path =
            std::filesystem::weakly_canonical(std::filesystem::absolute(files::path_of(name), failed), failed);
        if (failed) return files::path_of(name);
        return path;
    }

    std::set<std::filesystem::path> paths_;  ///< These cover files that do not exist yet, which have no identity.
    std::set<files::FileIdentity> identities_;
};

inline bool is_same_file(const std::string& a, const std::string& b) {
    FileSet set;
    set.add(a);
    return set.has(b);
}

}  // namespace upres::cli
