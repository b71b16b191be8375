#include "pru/io/cloud/reader.hpp"

#include <algorithm>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/column_names.hpp"

namespace pru::io {
namespace {

struct FieldName {
  std::string_view name;
  CloudField field;
};

// Of two names for a field, the earlier is the surer: `r` may be a range, and `i` an index.
constexpr auto kFieldNames = std::to_array<FieldName>({
    {"x", CloudField::kX},
    {"easting", CloudField::kX},
    {"y", CloudField::kY},
    {"northing", CloudField::kY},
    {"z", CloudField::kZ},
    {"elevation", CloudField::kZ},
    {"red", CloudField::kRed},
    {"rf", CloudField::kRed},
    {"diffuse_red", CloudField::kRed},
    {"r", CloudField::kRed},
    {"green", CloudField::kGreen},
    {"gf", CloudField::kGreen},
    {"diffuse_green", CloudField::kGreen},
    {"g", CloudField::kGreen},
    {"blue", CloudField::kBlue},
    {"bf", CloudField::kBlue},
    {"diffuse_blue", CloudField::kBlue},
    {"b", CloudField::kBlue},
    {"alpha", CloudField::kAlpha},
    {"a", CloudField::kAlpha},
    {"intensity", CloudField::kIntensity},
    {"reflectance", CloudField::kIntensity},
    {"reflectivity", CloudField::kIntensity},
    {"i", CloudField::kIntensity},
    {"size", CloudField::kSize},
    {"point_size", CloudField::kSize},
    {"pointsize", CloudField::kSize},
    {"psize", CloudField::kSize},
    {"radius", CloudField::kRadius},
});

/// Its place in kFieldNames, or their count.
std::size_t rank_of_name(std::string_view name) {
  constexpr std::string_view kCloudCompare = "scalar_";
  if (same_word(name.substr(0, kCloudCompare.size()), kCloudCompare)) {
    name.remove_prefix(kCloudCompare.size());
  }
  const auto is_name = [&](const FieldName& known) { return same_word(name, known.name); };
  return std::ranges::find_if(kFieldNames, is_name) - kFieldNames.begin();
}

}  // namespace

CloudField cloud_field(std::string_view name) {
  const std::size_t rank = rank_of_name(name);
  return rank < kFieldNames.size() ? kFieldNames[rank].field : CloudField::kUnused;
}

std::span<const std::string_view> cloud_field_names() {
  static constexpr auto kNames = [] {
    std::array<std::string_view, kFieldNames.size()> names;
    std::ranges::transform(kFieldNames, names.begin(), &FieldName::name);
    return names;
  }();
  return kNames;
}

bool CloudTraits::has_position() const {
  return has(CloudField::kX) && has(CloudField::kY) && has(CloudField::kZ);
}

bool CloudTraits::has_color() const {
  return has(CloudField::kRed) && has(CloudField::kGreen) && has(CloudField::kBlue);
}

CloudField CloudTraits::claim(CloudField field) {
  if (field == CloudField::kUnused || has(field)) return CloudField::kUnused;
  fields.set(static_cast<std::size_t>(field));
  return field;
}

void CloudTraits::claim_all(std::initializer_list<CloudField> all) {
  for (const CloudField field : all) claim(field);
}

std::vector<CloudField> CloudTraits::claim(const std::vector<std::string>& names) {
  std::vector<std::pair<std::size_t, std::size_t>> ranked;
  for (std::size_t i = 0; i < names.size(); ++i) ranked.emplace_back(rank_of_name(names[i]), i);
  std::ranges::sort(ranked);
  std::vector<CloudField> claimed(names.size());
  for (const auto& [rank, i] : ranked) claimed[i] = claim(cloud_field(names[i]));
  if (const auto position = has_position() ? std::nullopt : find_position(names)) {
    std::ranges::replace_if(
        claimed, [](CloudField field) { return field <= CloudField::kZ; }, CloudField::kUnused);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      claimed[position->at[axis]] = nth_field(CloudField::kX, axis);
    }
    claim_all({CloudField::kX, CloudField::kY, CloudField::kZ});
    in_degrees = position->in_degrees;
  }
  return claimed;
}

}  // namespace pru::io
