#include "pru/io/cloud/column_names.hpp"

#include <algorithm>
#include <cstdint>

#include "pru/io/cloud/reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

using NameParts = std::vector<std::string>;

/// The surest first.
enum class Naming : std::uint8_t { kLetter, kCompass, kDegrees, kInitial };

struct AxisName {
  std::size_t axis;
  Naming naming;
};

bool is_listed(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> words = split_words(list);
  return std::ranges::find(words, word) != words.end();
}

/// A word that may stand beside an axis and leave it a position, unlike `n` or `velocity`.
bool is_position_word(std::string_view word) {
  return is_listed(word,
                   "p pt pts point points pos position positions coord coords coordinate "
                   "coordinates koord loc location vertex center centre centroid cartesian "
                   "world global local map grid utm ecef gps gnss wgs84 lidar scan scalar "
                   "ellipsoid ellipsoidal ortho orthometric msl asl "
                   "m mm cm km um nm ft meter meters metre metres feet deg degrees dd");
}

/// "Pos.X" and "posx" both give "pos" and "x".
NameParts parts_of_name(std::string_view name) {
  std::string spaced = lower_case(name);
  std::ranges::replace_if(
      spaced, [](char c) { return std::string_view("_-.:/[]()'").find(c) != std::string::npos; },
      ' ');
  NameParts parts;
  for (const std::string_view word : split_words(spaced)) {
    const auto is_axis = [](char c) { return c >= 'x' && c <= 'z'; };
    std::size_t cut = word.size();
    if (is_axis(word.back()) && is_position_word(word.substr(0, cut - 1))) --cut;
    if (is_axis(word.front()) && is_position_word(word.substr(1))) cut = 1;
    parts.emplace_back(word.substr(0, cut));
    if (cut < word.size()) parts.emplace_back(word.substr(cut));
  }
  return parts;
}

std::optional<AxisName> axis_of_name(std::string_view name) {
  constexpr std::array<std::array<std::string_view, 3>, 4> kWords{{
      {"x", "y", "z"},
      {"easting east rechtswert", "northing north hochwert",
       "elevation elev ele height hgt altitude alt up höhe hoehe"},
      {"longitude lon long lng", "latitude lat", ""},
      {"e", "n", "h u"},
  }};
  NameParts parts = parts_of_name(name);
  // ParaView writes Points:0, Points:1 and Points:2.
  if (parts.size() == 2 && is_listed(parts[0], "points position") && is_listed(parts[1], "0 1 2")) {
    return AxisName{static_cast<std::size_t>(parts[1][0] - '0'), Naming::kLetter};
  }
  std::erase_if(parts, is_position_word);
  for (std::size_t naming = 0; naming < kWords.size() && parts.size() == 1; ++naming) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (is_listed(parts[0], kWords[naming][axis])) {
        return AxisName{axis, static_cast<Naming>(naming)};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<PositionColumns> find_position(const std::vector<std::string>& names) {
  std::array<std::vector<std::pair<Naming, std::size_t>>, 3> candidates;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (const auto found = axis_of_name(names[i])) {
      candidates[found->axis].emplace_back(found->naming, i);
    }
  }
  for (auto& columns : candidates) {
    std::ranges::sort(columns);
    if (columns.empty() || (columns.size() > 1 && columns[0].first == columns[1].first)) {
      return std::nullopt;
    }
  }
  const auto [x, y, z] = std::array{candidates[0][0], candidates[1][0], candidates[2][0]};
  // Beside x and y, an `h` or a `u` is more likely a hue or a velocity.
  const bool doubtful_z = z.first == Naming::kInitial && x.first == Naming::kLetter;
  if (x.first != y.first || doubtful_z) return std::nullopt;
  return PositionColumns{{x.second, y.second, z.second}, x.first == Naming::kDegrees};
}

bool is_column_word(std::string_view name) {
  const auto is_common = [](const std::string& part) {
    return is_listed(part,
                     "id idx index no nr num time timestamp t gpstime frame shot class "
                     "classification label code quality ring range distance azimuth theta phi rho "
                     "depth amplitude nx ny nz x y z");
  };
  return cloud_field(name) != CloudField::kUnused || axis_of_name(name) ||
         std::ranges::any_of(parts_of_name(name), is_common);
}

}  // namespace pru::io
