#include "tb/cli/manual_tables.hpp"

#include <fmt/format.h>

#include "pru/core/presets.hpp"
#include "pru/core/registers.hpp"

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

}  // namespace pru::cli
