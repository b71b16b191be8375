// The manual's tables of registers and keys, in Markdown. scripts/generate puts them in place.
#pragma once

#include <string>

namespace pru::cli {

std::string manual_register_tables();
std::string manual_key_table();

}  // namespace pru::cli
