#pragma once

#include <filesystem>

namespace pru::capture {

/// Throws InputError unless the file is whole, in one of apitrace's three containers. apitrace
/// itself stops at a cut with a warning or with none, and aborts on what is not a capture.
void check_container(const std::filesystem::path& path);

}  // namespace pru::capture
