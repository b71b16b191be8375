#include "pru/io/output/stats.hpp"

#include <fmt/core.h>

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#include <cmath>

#include "pru/core/version.hpp"

namespace pru::io {
namespace {

// Boost would write 0.125 as 1.25E-1.
std::string json_text(const boost::json::value& value, const std::string& indent) {
  if (const double* number = value.if_double()) {
    return std::isfinite(*number) ? fmt::format("{}", *number) : "null";
  }
  if (!value.is_object()) return boost::json::serialize(value);
  std::string text;
  for (const auto& member : value.get_object()) {
    text +=
        fmt::format("{}\n{}  {}: {}", text.empty() ? "" : ",", indent,
                    boost::json::serialize(member.key()), json_text(member.value(), indent + "  "));
  }
  return fmt::format("{{{}\n{}}}", text, indent);
}

}  // namespace

std::string to_json(const RunStats& stats) {
  boost::json::object members;
  members["format_version"] = kStatsFormatVersion;
  members["pru_version"] = version();
  members["engine"] = stats.engine;
  members["points"] = stats.points;
  members["invalid"] = stats.invalid;
  members["clipped"] = stats.clipped();
  for (std::size_t n = 0; n < Counters::kCount; ++n) {
    const std::string name = Counters::name(n);
    const bool needs_clock = name != "discarded" && name != "quads" && name != "fragments";
    if (name != "points" && (stats.timed || !needs_clock)) members[name] = stats.counters[n];
  }
  if (stats.timed && !stats.config.has_rtl_rates()) members["cycles_are_predicted"] = true;
  members["seconds"] = stats.seconds;
  for (const auto& member : stats.extra) {
    std::visit([&](const auto& value) { members[member.first] = value; }, member.second);
  }
  boost::json::object& config = members["config"].emplace_object();
  for (const ConfigKey& key : config_keys()) {
    std::visit([&](auto field) { config[key.name] = stats.config.*field; }, key.field);
    if (!key.words().empty()) config[key.name] = key.text(key.get(stats.config));
  }
  return json_text(members, "") + '\n';
}

}  // namespace pru::io
