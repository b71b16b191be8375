#include "tb/sim/dut/rtl_headers.hpp"

#include <fmt/core.h>

#include <bit>
#include <cctype>
#include <cmath>

#include "pru/core/counters.hpp"
#include "pru/core/state.hpp"
#include "tb/sim/dut/parameters.hpp"

namespace pru::dut {
namespace {

std::string upper_case(std::string name) {
  for (char& c : name) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return name;
}

// Register n is in bits 32 n and up.
std::string table_parameter(std::string_view name, std::uint32_t RegInfo::*field) {
  std::string text = fmt::format("localparam logic [32*Registers-1:0] {} = {{\n", name);
  for (std::size_t n = kRegisters.size(); n-- > 0;) {
    text += fmt::format("  32'h{:08x}{}\n", kRegisters[n].*field, n == 0 ? "" : ",");
  }
  return text + "};\n";
}

constexpr int kCounterWidth = 48;

std::string rdl_field(std::string_view name, int lowest, int width, std::uint32_t reset,
                      std::string_view properties) {
  return fmt::format("    field {{ {} }} {}[{}:{}] = {:#x};\n", properties, name,
                     lowest + width - 1, lowest, reset >> lowest & ~0U >> (32 - width));
}

std::string rdl_description(std::string_view meaning) {
  std::string text = "desc = \"";
  for (const char c : meaning) {
    if (c == '"') text += '\\';
    if (c != '`') text += c;
  }
  return text + "\";";
}

std::string rdl_register(std::string_view name, std::uint32_t at, std::string_view meaning,
                         std::string_view fields) {
  return fmt::format("\n  reg {{\n    {}\n{}  }} {} @ {:#05x};\n", rdl_description(meaning), fields,
                     name, at);
}

std::string rdl_features(const Config& config) {
  constexpr std::string_view kConstant = "sw = r; hw = na;";
  const std::uint32_t word = features_word(config);
  std::string text;
  int bit = 0;
  for (const ConfigKey& key : config_keys()) {
    if (key.kind != ConfigKey::Kind::kFeature) continue;
    text += rdl_field(upper_case(std::string(key.name)), bit++, 1, word, kConstant);
  }
  return text + rdl_field("MAX_SAMPLES_LOG2", 8, 3, word, kConstant);
}

std::string rdl_state_fields(Reg reg, const Config& config) {
  const auto& [name, format, mask, reset] = info(reg);
  constexpr std::string_view kAccess = "sw = rw; hw = r;";
  if (!has_register(reg, features_word(config)))
    return rdl_field("FLOAT32", 0, 32, reset, "sw = r; hw = na;");
  if (format == RegFormat::kPair) {
    const int width = std::popcount(mask) / 2;
    return rdl_field("X", 0, width, reset, kAccess) + rdl_field("Y", 16, width, reset, kAccess);
  }
  if (reg != Reg::kControl) {
    return rdl_field(format == RegFormat::kFloat ? "FLOAT32" : "VALUE", 0, std::popcount(mask),
                     reset, kAccess);
  }
  std::string text;
#define PRU_CONTROL_BIT(constant, name, meaning)                         \
  text += rdl_field(name, std::countr_zero(control::constant), 1, reset, \
                    fmt::format("{} {}", kAccess, rdl_description(meaning)));
#include "pru/core/registers.def"
  return text;
}

}  // namespace

std::string register_header() {
  constexpr int kIndexWidth = std::bit_width(kRegisters.size() - 1);
  std::string text = "// The register map. Written by `pru config --print rtl-registers`.\n\n";
  text += vector_parameter("address_id", 12, address::kId) +
          vector_parameter("address_status", 12, address::kStatus) +
          vector_parameter("address_clear", 12, address::kClear) +
          vector_parameter("address_features", 12, address::kFeatures) +
          vector_parameter("address_write_ready", 12, address::kWriteReady) +
          vector_parameter("address_flush", 12, address::kFlush) +
          vector_parameter("address_state", 12, address::kState) +
          vector_parameter("address_counters", 12, address::kCounters) +
          vector_parameter("id_value", 32, kIdValue) + int_parameter("counters", Counters::kCount) +
          int_parameter("counter_width", kCounterWidth) + "\n" +
          int_parameter("registers", kRegisters.size()) +
          int_parameter("reg_index_width", kIndexWidth);
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    text += vector_parameter(fmt::format("reg_{}", kRegisters[n].name), kIndexWidth, n);
  }
  text += table_parameter("Masks", &RegInfo::mask) + table_parameter("Resets", &RegInfo::reset) +
          "\n" + int_parameter("control_width", control::kNames.size());
  for (std::size_t bit = 0; bit < control::kNames.size(); ++bit) {
    text += int_parameter(fmt::format("control_{}", control::kNames[bit]), static_cast<int>(bit));
  }
  return text;
}

std::string c_config_header(const Config& config) {
  const Config resolved = config.resolved();
  std::string text =
      "/* The configuration of one unit. Written by `pru export`. */\n"
      "#ifndef PRU_CONFIG_H\n#define PRU_CONFIG_H\n\n";
  for (const ConfigKey& key : config_keys()) {
    if (key.kind == ConfigKey::Kind::kInner || key.kind == ConfigKey::Kind::kMethod) continue;
    text += fmt::format("#define PRU_CONFIG_{:<17} {:<6} /* {} */\n",
                        upper_case(std::string(key.name)), key.get(resolved), key.meaning);
  }
  return text +
         fmt::format("\n/* What FEATURES reads. */\n#define PRU_CONFIG_FEATURES {:#x}u\n\n#endif\n",
                     features_word(resolved));
}

std::string c_register_header() {
  std::string text =
      "/* The register map of pru. Written by `pru config --print c-registers`. */\n"
      "#ifndef PRU_REGISTERS_H\n#define PRU_REGISTERS_H\n";
  const auto define = [&](const std::string& name, std::uint32_t value) {
    text += fmt::format("#define PRU_{:<28} 0x{:08x}u\n", upper_case(name), value);
  };
  text +=
      "\n/* APB byte addresses. ID and STATUS are read-only; a write to CLEAR zeroes the counters. "
      "*/\n";
  define("REG_ID", address::kId);
  define("ID_VALUE", kIdValue);
  define("REG_STATUS", address::kStatus);
  define("STATUS_IDLE", 1);
  define("REG_CLEAR", address::kClear);
  text += "\n/* Read-only: what the unit has. */\n";
  define("REG_FEATURES", address::kFeatures);
  std::uint32_t feature = 1;
  for (const ConfigKey& key : config_keys()) {
    if (key.kind != ConfigKey::Kind::kFeature) continue;
    define(fmt::format("FEATURES_{}", key.name), feature);
    feature <<= 1;
  }
  text += "#define PRU_FEATURES_MAX_SAMPLES(word) (1u << ((word) >> 8 & 7u))\n";
  text +=
      "\n/* WRITE_READY reads 1 if a state write will not wait. A write to FLUSH drops the points. "
      "*/\n";
  define("REG_WRITE_READY", address::kWriteReady);
  define("REG_FLUSH", address::kFlush);
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    constexpr std::array kFormats{"Bits", "PRU_PACK_XY(x, y)", "A float32"};
    const auto& [name, format, mask, reset] = kRegisters[n];
    text += fmt::format("\n/* {}. */\n", kFormats.at(static_cast<std::size_t>(format)));
    define(fmt::format("REG_{}", name), address::of(static_cast<Reg>(n)));
    define(fmt::format("{}_MASK", name), mask);
    define(fmt::format("{}_RESET", name), reset);
  }
  text += "\n#define PRU_PACK_XY(x, y) ((unsigned)(x) | (unsigned)(y) << 16)\n";
  text += "\n/* The bits of CONTROL. */\n";
  for (std::size_t bit = 0; bit < control::kNames.size(); ++bit) {
    define(fmt::format("CONTROL_{}", control::kNames[bit]), 1U << bit);
  }
  text += "\n/* The read-only counters: the low word, with the high word at the next address. */\n";
  for (std::uint32_t n = 0; n < Counters::kCount; ++n) {
    define("COUNTER_" + Counters::name(n), address::kCounters + 8 * n);
  }
  return text + "\n#endif\n";
}

std::string register_rdl(const Config& config) {
  constexpr std::string_view kLive = "sw = r; hw = w;";
  std::string text =
      "// The register map of pru. Written by `pru config --print rdl`.\naddrmap pru {\n"
      "  name = \"Point rasterization unit\";\n  default regwidth = 32;\n  littleendian;\n";
  text += rdl_register("ID", address::kId, "PRU in ASCII, and the version of this map.",
                       rdl_field("VALUE", 0, 32, kIdValue, "sw = r; hw = na;"));
  text += rdl_register("STATUS", address::kStatus, "Whether no point, quad or write is inside.",
                       rdl_field("IDLE", 0, 1, 1, kLive));
  text += rdl_register("CLEAR", address::kClear, "A write of any value zeroes the counters.",
                       rdl_field("VALUE", 0, 32, 0, "sw = w; hw = na; swmod;"));
  text += rdl_register("FEATURES", address::kFeatures, "What the unit has.", rdl_features(config));
  text += rdl_register("WRITE_READY", address::kWriteReady, "Whether a state write will not wait.",
                       rdl_field("READY", 0, 1, 1, kLive));
  text += rdl_register("FLUSH", address::kFlush, "A write of any value drops the points inside.",
                       rdl_field("VALUE", 0, 32, 0, "sw = w; hw = na; swmod;"));
#define PRU_REGISTER(constant, name, contents, meaning)           \
  text += rdl_register(name, address::of(Reg::constant), meaning, \
                       rdl_state_fields(Reg::constant, config));
#include "pru/core/registers.def"
  for (std::uint32_t n = 0; n < Counters::kCount; ++n) {
    const std::string name = upper_case("COUNTER_" + Counters::name(n));
    const std::uint32_t at = address::kCounters + 8 * n;
    text += rdl_register(name + "_LOW", at, "The low word of a performance counter.",
                         rdl_field("VALUE", 0, 32, 0, kLive));
    text += rdl_register(name + "_HIGH", at + 4, "The rest of it.",
                         rdl_field("VALUE", 0, kCounterWidth - 32, 0, kLive));
  }
  return text + "};\n";
}

}  // namespace pru::dut
