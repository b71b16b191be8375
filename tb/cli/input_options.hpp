#pragma once

#include "pru/io/input.hpp"
#include "tb/cli/options.hpp"
#include "tb/inputs/capture/capture.hpp"

namespace pru::cli {

/// --format, and the options of tables, point clouds and captures. They come under headings of
/// their own, so declare them last.
void declare_input_options(Options& options, io::InputOptions& input,
                           capture::ReplayOptions& replay);

/// Throws UsageError if one of those was given that has no effect on this input.
/// `with_table`: the command reads a table beside the input.
void refuse_unused_options(const Options& options, const io::CloudOptions& cloud,
                           io::InputFormat format, bool with_table);

}  // namespace pru::cli
