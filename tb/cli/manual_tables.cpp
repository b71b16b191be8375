#include "tb/cli/manual_tables.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "pru/check/profile_keys.hpp"
#include "pru/core/presets.hpp"
#include "pru/core/registers.hpp"
#include "tb/sim/ports/port_map.hpp"

namespace pru::cli {
namespace {

std::string register_row(Reg reg, std::string_view meaning) {
  const auto& [name, format, mask, reset] = info(reg);
  const std::string contents =
      format == RegFormat::kFloat  ? fmt::format("float32 | {}", std::bit_cast<float>(reset))
      : format == RegFormat::kPair ? fmt::format("pair | {}, {}", reset & 0xffff, reset >> 16)
                                   : fmt::format("{} bits | {:#x}", std::popcount(mask), reset);
  return fmt::format("| {:#05x} | `{}` | {} | {} |\n", address::of(reg), name, contents, meaning);
}

}  // namespace

std::string manual_register_tables() {
  std::string text = fmt::format(
      "| Address | Name | Format | After reset | Meaning |\n|---|---|---|---|---|\n"
      "| {:#05x} | `ID` | read-only | {:#x} | \"PRU\" and the version of this map. |\n"
      "| {:#05x} | `STATUS` | read-only | 1 | Bit 0 is `idle_o`. |\n"
      "| {:#05x} | `CLEAR` | reads as 0 | | A write zeroes the counters. |\n"
      "| {:#05x} | `FEATURES` | read-only | | Bits 0 to 6 are the `with_` keys, in their order. "
      "Bits 10:8 are the log2 of `max_samples`. |\n"
      "| {:#05x} | `WRITE_READY` | read-only | 1 | Bit 0 is set if the next state write will not "
      "wait. |\n"
      "| {:#05x} | `FLUSH` | reads as 0 | | A write drops the points inside. |\n",
      address::kId, kIdValue, address::kStatus, address::kClear, address::kFeatures,
      address::kWriteReady, address::kFlush);
#define PRU_REGISTER(constant, name, contents, meaning) \
  text += register_row(Reg::constant, meaning);
#include "pru/core/registers.def"
  text += fmt::format(
      "| {:#05x} + 8 n | counter n | read-only | 0 | 48 bits, the low word first. |\n\n"
      "| `CONTROL` bit | Name | Meaning |\n|---|---|---|\n",
      address::kCounters);
#define PRU_CONTROL_BIT(constant, name, meaning) \
  text += fmt::format("| {} | `{}` | {} |\n", std::countr_zero(control::constant), name, meaning);
#include "pru/core/registers.def"
  return text;
}

std::string manual_key_table() {
  constexpr std::array kKinds{"precision", "inner width", "timing", "rate", "feature", "method"};
  std::string text = "| Key | Kind | Range |";
  std::string rule = "|---|---|---|---|";
  for (const Preset& preset : kPresets) {
    text += fmt::format(" `{}` |", preset.name);
    rule += "---|";
  }
  text += " Meaning |\n" + rule + "\n";
  for (const ConfigKey& key : config_keys()) {
    text += fmt::format("| `{}` | {} | {} |", key.name,
                        kKinds.at(static_cast<std::size_t>(key.kind)), key.range());
    for (const Preset& preset : kPresets) {
      text += fmt::format(" {} |", key.text(key.get(preset.config.resolved())));
    }
    text += fmt::format(" {} |\n", key.meaning);
  }
  return text;
}

std::string manual_profile_table() {
  const check::Profile usual = check::Profile::of(Config{}.resolved());
  std::string text = "| Key | Value | Meaning | Default |\n|---|---|---|---|\n";
  for (const check::ProfileKey& key : check::profile_keys()) {
    const std::vector<std::string> values = key.print(usual);
    const bool is_short = values.size() == 1 && values[0].size() < 24;
    text += fmt::format("| `{}` | {} | {} | {} |\n", key.name,
                        key.meta.empty() ? "yes or no" : table_cell(key.meta), table_cell(key.help),
                        is_short ? table_cell(values[0]) : "");
  }
  return text;
}

std::string manual_port_key_table() {
  std::map<std::string, std::set<std::string>> groups;
  for (const std::string& key : ports::port_keys()) {
    const std::size_t end = key.find('.') + 1;
    groups[key.substr(0, end)].insert(key.substr(end));
  }
  std::string text = "| Prefix | Keys |\n|---|---|\n";
  for (const auto& [prefix, keys] : groups) {
    text += fmt::format("| {} | `{}` |\n", prefix.empty() ? "none" : '`' + prefix + '`',
                        fmt::join(keys, "`, `"));
  }
  return text;
}

std::string table_cell(std::string_view text) {
  std::string cell;
  for (const char c : text) {
    if (std::string_view("|*<\\").find(c) != std::string_view::npos) cell += '\\';
    cell += c;
  }
  return cell;
}

}  // namespace pru::cli
