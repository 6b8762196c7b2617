#include "results.hpp"

#include "alpha.hpp"
#include "channels.hpp"
#include "command.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

using files::FileFormat;

std::optional<Scalar> levels_of(const Job& job, const Traits& traits, const Picture& source, FileFormat format) {
    const Scalar scalar = source.view().scalar;
    if (format == FileFormat::jpeg) return Scalar::u8;
    if (format == FileFormat::npy && is_integer(scalar) && !traits.exceeds_source) return scalar;
    if (format != FileFormat::png || source.is_kitti_flow) return {};
    return job.bits == 8 || (job.bits == 0 && scalar == Scalar::u8) ? Scalar::u8 : Scalar::u16;
}

/// An EXR holds premultiplied colour and a PNG straight. An array may hold either, so it is left as it is.
std::optional<Alpha> alpha_to_convert_to(const Job& job, const Traits& traits, const Picture& source,
                                         FileFormat format) {
    if (job.alpha || !traits.converts_alpha || !has_alpha(source) || source.description.format == FileFormat::npy)
        return {};
    if (source.description.is_premultiplied && format == FileFormat::png) return Alpha::straight;
    if (!source.description.is_premultiplied && format == FileFormat::exr) return Alpha::premultiplied;
    return {};
}

/// An array keeps its source's axes, units and type, but takes floats where integers might overflow.
files::ArrayForm array_form(const Traits& traits, const Picture& source) {
    files::ArrayForm form = source.description.array;
    const Scalar scalar = source.view().scalar;
    if (is_integer(scalar)) {
        const int top_level = source.description.top_level;
        form = {'u', static_cast<std::size_t>(bytes_of(scalar)), form.axes,
                top_level != 0 ? top_level : static_cast<double>(stored_one(scalar))};
    }
    if (form.kind != 'f' && traits.exceeds_source) form = {'f', sizeof(float), form.axes, form.unit};
    return form;
}

files::WriteOptions write_options(const Job& job, const Traits& traits, const Picture& source,
                                  const ConstView& result) {
    files::WriteOptions options;
    options.bits = job.bits;
    options.quality = job.quality.value_or(files::default_jpeg_quality);
    options.metadata = files::carried(source.description, source.view().channels, result);
    options.pairs_are_vectors = source.description.pairs_are_vectors || traits.motion;
    options.array = array_form(traits, source);
    options.threads = job.execution.threads;
    return options;
}

void warn_of_idle_flags(const Job& job, FileFormat format, const std::string& name) {
    if (job.quality && format != FileFormat::jpeg) {
        print_warning(name + " is no JPEG, so --quality does nothing: use a .jpg name, or --format jpg");
    }
    const bool takes_bits = format == FileFormat::png || (format == FileFormat::exr && job.bits == 16) ||
                            (format == FileFormat::jpeg && job.bits == 8);
    if (job.bits == 0 || takes_bits) return;
    const char* reason = format == FileFormat::npy    ? " keeps the input's type"
                         : format == FileFormat::jpeg ? " holds 8 bits"
                                                      : " holds floats";
    print_warning(name + reason + ", so --bits does nothing");
}

}  // namespace

Result::Result(const Job& job, const Traits& traits, const Picture& source, int channels, const Output& output)
    : job_(job),
      traits_(traits),
      source_(source),
      output_(output),
      channels_(channels),
      written_channels_(channels_to_write(source, channels, output, traits.motion)),
      levels_(levels_of(job, traits, source, output.format)),
      output_alpha_(alpha_to_convert_to(job, traits, source, output.format)) {}

void Result::fill(Size size, const std::function<void(const View&)>& filter) {
    const auto filter_to = [&](Scalar scalar) {
        image_ = files::Image(size, channels_, scalar);
        filter(image_.view());
    };
    // A result that may not fit its levels is made in floats, to see whether it does. So is one that is yet to be
    // divided by its alpha, which would magnify the rounding.
    const bool fits = traits_.clamps || (is_integer(source_.view().scalar) && !traits_.exceeds_source);
    filter_to(levels_ && fits && !output_alpha_ ? *levels_ : Scalar::f32);
    if (output_alpha_) convert_alpha(image_.view(), *output_alpha_);

    const std::string name = files::output_name(output_.name);
    if (levels_) warn_of_clipping(image_.view(), output_);
    if (!levels_ && traits_.dither) print_warning(name + " holds floats, so --dither does nothing");
    if (levels_ && !fits && traits_.dither) filter_to(*levels_);  // only the filter can dither, as it rounds
}

std::string Result::encoded() {
    const std::string name = files::output_name(output_.name);
    const ConstView result = image_.view().narrowed(0, written_channels_);
    files::WriteOptions options = write_options(job_, traits_, source_, result);
    warn_of_idle_flags(job_, output_.format, name);
    files::Image kitti_levels;
    const bool is_kitti = output_.format == FileFormat::png && source_.is_kitti_flow;
    if (is_kitti) {
        if (job_.bits == 8) throw files::Error(name + " cannot hold KITTI's flow in --bits 8");
        warn_of_overflow(result, files::kitti_flow_limit, name, "KITTI's flow", "use .flo");
        kitti_levels = files::to_kitti_flow(result);
    } else if (output_.format == FileFormat::png) {
        options.bits = levels_ == Scalar::u8 ? 8 : 16;
    } else if (output_.format == FileFormat::exr && job_.bits == 16) {
        warn_of_overflow(result, 65504, name, "a half", "leave out --bits");
    }
    return files::naming(
        name, [&] { return files::encode(output_.format, is_kitti ? kitti_levels.view() : result, options); });
}

std::string encoded_normals(const Job& job, const Picture& normals, const ConstView& result, const Output& output) {
    if (output.format == FileFormat::png || output.format == FileFormat::jpeg) {
        warn_of_clipping(result, output);
    } else if (output.format != FileFormat::npy && is_integer(normals.view().scalar)) {
        print_warning(output.name + " holds biased normals: read it with --normal-encoding biased");
    }
    files::WriteOptions options = write_options(job, {}, normals, result);
    options.pairs_are_vectors = true;
    return files::naming(output.name, [&] { return files::encode(output.format, result, options); });
}

const std::string& prepared(const Output& output) {
    const std::filesystem::path folder = files::path_of(output.name).parent_path();
    std::error_code cause;
    if (output.makes_folders && !folder.empty()) std::filesystem::create_directories(folder, cause);
    if (cause) throw files::Error(files::name_of(folder) + " cannot be made a folder: " + cause.message());
    return output.name;
}

}  // namespace upres::cli
