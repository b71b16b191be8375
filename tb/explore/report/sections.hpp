// The sections of report.html. Each is empty if the findings have nothing for it.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "tb/explore/findings.hpp"
#include "tb/util/html.hpp"

namespace pru::explore {

using util::element;
using util::Html;
using Rows = std::vector<std::vector<Html>>;

inline constexpr std::array kPalette{"#2f7ed8", "#e8590c", "#2f9e44", "#ae3ec9",
                                     "#c99700", "#15aabf", "#d6336c", "#868e96"};

Html section(const std::string& title, const Html& introduction, const Html& content);
/// For util::table.
std::string right_aligned(std::size_t left, std::size_t right);
/// The cells of `first`, and then one that names each configuration.
std::vector<Html> header_of(const Findings& found, const Results& shown, std::vector<Html> first);

/// Area against error, and area against throughput.
Html front_sections(const Findings& found);

Html widths_section(const Findings& found);
Html heat_section(const Findings& found);

Html modules_section(const Findings& found, const Results& shown);
Html features_section(const Findings& found, const Result& unit);
Html cycles_section(const Findings& found, const Result& unit);

}  // namespace pru::explore
