#pragma once

#include <filesystem>

namespace pru::dut {

/// Whether an FST file has all its blocks. Verilator's writer reports no error, as of a full disk.
bool is_whole_fst(const std::filesystem::path& path);

}  // namespace pru::dut
