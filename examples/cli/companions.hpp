// The files that flags name beside each input: its guide, its depth and so on.
#pragma once

#include <string>
#include <vector>

#include "pictures.hpp"

namespace upres::cli {

/// One input of a job.
struct Item {
    std::string name;  ///< With its layer, if it was given one.
    std::string
        stem;  ///< What {} stands for: its name, or its path under the folder that was given, less its extension.
    bool is_from_folder = false;
};

/// Whether a flag's path has a {}, and is not just the name of a file.
bool is_pattern(const std::string& path);

/// The path that a flag gives for this input.
std::string path_for(const std::string& path, const Item& item);

/// A flag that names a file, and what it was given.
struct NamedFile {
    std::string flag;
    std::string path;
};

/// Those that are read. The normals that downsample-gbuffer writes are not among them.
std::vector<NamedFile> companions_of(const Job& job);

/// Holds one input's companions at a time. A file that the next input shares is not read again.
class Companions {
public:
    /// The job must outlive it.
    explicit Companions(const Job& job);

    /// Throws files::Error for a bad file of this input's own. A bad one that all share throws std::runtime_error,
    /// which ends the job.
    const Guides& read(const Item& item, files::FileFormat input_format);

private:
    const Job& job_;
    Guides guides_;
    std::vector<std::string> held_;  ///< For each kind of companion, the file and layer that `guides_` has.
};

}  // namespace upres::cli
