// Which files are a design's sources, and whether two checkouts have the same.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace pru::dut {

bool has_extension(const std::filesystem::path& file,
                   std::initializer_list<std::string_view> extensions);
bool is_file_list(const std::filesystem::path& file);

/// The files, and the Verilog and lists in the folders, which may also hold logs and backups.
std::vector<std::filesystem::path> sources_among(const std::vector<std::filesystem::path>& inputs);

/// Of the files' contents alone: neither their names nor their order count. Of a list, which often
/// holds the checkout's path, only its macros and parameters do.
std::string digest_of(const std::vector<std::filesystem::path>& files);

}  // namespace pru::dut
