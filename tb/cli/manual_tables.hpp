// The manual's tables of registers and keys, in Markdown. scripts/generate puts them in place.
#pragma once

#include <string>
#include <string_view>

namespace pru::cli {

std::string manual_register_tables();
std::string manual_key_table();

std::string manual_profile_table();
std::string manual_port_key_table();

/// Text that stays text in a cell of a Markdown table.
std::string table_cell(std::string_view text);

}  // namespace pru::cli
