// From a filter's result to its file.
#pragma once

#include <functional>

#include "files/files.hpp"
#include "pictures.hpp"
#include "traits.hpp"

namespace upres::cli {

/// The result of filtering one picture, on its way to one output. What it is given must outlive it.
class Result {
public:
    /// Throws files::Error if the output cannot hold these channels.
    Result(const Job& job, const Traits& traits, const Picture& source, int channels, const Output& output);

    /// Calls `filter` on an image of the type that suits the output. Only with --dither may it do so twice.
    void fill(Size size, const std::function<void(const View&)>& filter);

    /// The file, which says of the result what the source's file said of itself. Warns of what it cannot hold.
    [[nodiscard]] std::string encoded();

private:
    const Job& job_;
    const Traits& traits_;
    const Picture& source_;
    const Output& output_;
    int channels_;
    int written_channels_;
    std::optional<Scalar> levels_;       ///< The integers that it is rounded to, if the output holds integers.
    std::optional<Alpha> output_alpha_;  ///< Set if the output's format holds another kind than the source's.
    files::Image image_;
};

/// The file of the normals that downsample-gbuffer has shrunk.
std::string encoded_normals(const Job& job, const Picture& normals, const ConstView& result, const Output& output);

/// The output's name, once the folders that lead to it are there, if it asks for them.
const std::string& prepared(const Output& output);

}  // namespace upres::cli
