// Many inputs, each to a file of its own under one folder.
#pragma once

#include <functional>

#include "file_set.hpp"
#include "files/files.hpp"
#include "items.hpp"

namespace upres::cli {

/// An input whose format is known, and of which nothing else is read.
struct Input {
    explicit Input(const Item& item)
        : parts(split_layer(item.name)), reader(parts.file), format(files::format_of(reader)) {}

    /// Reads the rest, of the layer that its name or the job asks for.
    files::InputFile read(const Job& job) {
        return files::InputFile(std::move(reader), {parts.layer.empty() ? job.layer : parts.layer});
    }

    LayeredName parts;
    files::Reader reader;
    files::FileFormat format;
};

class Batch {
public:
    /// Lists the job's inputs, and writes nothing. The job must outlive it.
    explicit Batch(const Job& job);

    /// Where an input's result goes. Throws files::Error if that would replace an input, or an output claimed earlier.
    Output claim_output(const Item& item, files::FileFormat input_format);

    /// As claim_output(), for another file that this input is to write.
    void claim(const Item& item, const std::string& name);

    /// Calls `work` with each item's index. One that throws files::Error or runs out of memory is reported, and the
    /// rest go on. Returns the exit code.
    int for_each(const std::function<void(std::size_t)>& work);

    std::vector<Item> items;

private:
    const Job& job_;
    FileSet taken_;
    std::vector<std::string> just_claimed_;
};

}  // namespace upres::cli
