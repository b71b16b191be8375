// The register map, as C++. registers.def declares the state registers.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <string_view>

namespace pru {

/// The state registers. A write applies to every vertex accepted after it, and to none before.
enum class Reg : std::uint8_t {
#define PRU_REGISTER(constant, name, contents, meaning) constant,
#include "pru/core/registers.def"
};

/// The masks of CONTROL's bits, such as control::kSmooth.
namespace control {
enum class Bit : std::uint8_t {
#define PRU_CONTROL_BIT(constant, name, meaning) constant,
#include "pru/core/registers.def"
};

#define PRU_CONTROL_BIT(constant, name, meaning) \
  inline constexpr std::uint32_t constant = 1U << static_cast<int>(Bit::constant);
#include "pru/core/registers.def"

/// By bit number.
inline constexpr auto kNames = std::to_array<std::string_view>({
#define PRU_CONTROL_BIT(constant, name, meaning) name,
#include "pru/core/registers.def"
});
}  // namespace control

/// Two numbers in [0, 32767].
constexpr std::uint32_t pack_xy(int x, int y) {
  return static_cast<std::uint32_t>(x) | static_cast<std::uint32_t>(y) << 16;
}

constexpr std::uint32_t float_bits(float value) { return std::bit_cast<std::uint32_t>(value); }

enum class RegFormat : std::uint8_t { kBits, kPair, kFloat };

struct RegInfo {
  std::string_view name;
  RegFormat format;
  std::uint32_t mask;  ///< The bits that exist; the rest read as 0.
  std::uint32_t reset;
};

/// In the order of Reg.
inline constexpr auto kRegisters = [] {
  constexpr float kInfinity = std::numeric_limits<float>::infinity();
  const auto bits = [](std::size_t count, std::uint32_t reset) {
    return RegInfo{{}, RegFormat::kBits, ~0U >> (32 - count), reset};
  };
  const auto pair = [](int x, int y) {
    return RegInfo{{}, RegFormat::kPair, pack_xy(0x7fff, 0x7fff), pack_xy(x, y)};
  };
  const auto float32 = [](float reset) {
    return RegInfo{{}, RegFormat::kFloat, ~0U, float_bits(reset)};
  };
  const auto named = [](std::string_view name, const RegInfo& contents) {
    return RegInfo{name, contents.format, contents.mask, contents.reset};
  };
  return std::array{
#define PRU_REGISTER(constant, name, contents, meaning) named(name, contents),
#include "pru/core/registers.def"
  };
}();

constexpr const RegInfo& info(Reg reg) { return kRegisters[static_cast<std::size_t>(reg)]; }

/// APB byte addresses. Any other address, and a write to a read-only register, gives PSLVERR.
namespace address {
inline constexpr std::uint32_t kId = 0x000;        ///< Read-only: kIdValue.
inline constexpr std::uint32_t kStatus = 0x004;    ///< Read-only: bit 0 is set while idle.
inline constexpr std::uint32_t kClear = 0x008;     ///< A write zeroes the counters. Reads as 0.
inline constexpr std::uint32_t kFeatures = 0x00c;  ///< Read-only: features_word().
/// Read-only: bit 0 is set if the next state write will not wait.
inline constexpr std::uint32_t kWriteReady = 0x010;
/// A write drops every point inside, but for the quads in the output FIFO. Reads as 0.
inline constexpr std::uint32_t kFlush = 0x014;
inline constexpr std::uint32_t kState = 0x040;     ///< Reg n is at kState + 4 n.
inline constexpr std::uint32_t kCounters = 0x100;  ///< Read-only: counter n is at kCounters + 8 n.
inline constexpr std::uint32_t kEnd = 0x1000;
static_assert(kState + 4 * kRegisters.size() <= kCounters, "the state registers have no room left");

constexpr std::uint32_t of(Reg reg) { return kState + 4 * static_cast<std::uint32_t>(reg); }
}  // namespace address

/// "PRU" and the version of this map.
inline constexpr std::uint32_t kIdValue = 0x50525501;

}  // namespace pru
