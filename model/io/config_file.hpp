#pragma once

#include "pru/core/config.hpp"
#include "pru/io/text/source.hpp"

namespace pru::io {

/// Sets the keys that a file of `key = value` lines names, and leaves the others alone. `#` and
/// `//` start comments, and a line `format = 1` may state the version of this syntax.
/// Throws InputError with file and line, and then leaves `config` as it was.
/// False if the file has no such line.
bool read_config_file(const Source& source, Config& config);

/// The text of such a file, with its format and every key.
std::string to_config_file(const Config& config);

}  // namespace pru::io
