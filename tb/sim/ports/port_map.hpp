// Which of a design's ports carries what, as its design file says.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pru/check/design_file.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/ports/capacity.hpp"
#include "tb/sim/ports/wire.hpp"

namespace pru::ports {

/// The ports that carry no number of a point.
enum class Signal : std::uint8_t {
  // clang-format off
  kInValid, kInReady, kOutValid, kOutReady, kLast, kIdle,
  kPsel, kPenable, kPwrite, kPaddr, kPwdata, kPstrb, kPprot, kPready, kPslverr, kPrdata,
  // clang-format on
};
inline constexpr std::array<std::string_view, 16> kSignalKeys{
    "in.valid",  "in.ready",    "out.valid",   "out.ready", "out.last",   "idle",
    "apb.psel",  "apb.penable", "apb.pwrite",  "apb.paddr", "apb.pwdata", "apb.pstrb",
    "apb.pprot", "apb.pready",  "apb.pslverr", "apb.prdata"};

/// A number that comes out of a design, for each lane.
enum class Output : std::uint8_t {
  // clang-format off
  kX, kY, kLive, kMask, kCoverage, kFade, kAlpha, kZ, kS, kT, kTag,
  kRed, kGreen, kBlue, kVertexAlpha,
  // clang-format on
};
inline constexpr std::array<std::string_view, 15> kOutputNames{
    "x", "y", "live", "mask", "coverage", "fade", "alpha", "z",
    "s", "t", "tag",  "red",  "green",    "blue", "color"};

/// The meaning of the port keys of a design file, for the ports that a design really has.
///
///     design.foreign.ports = map_ports(file, profile, dut::declared_ports(design));
///     const auto dut = dut::load(design);  // It now behaves as if it had the ports of pru_top.
struct PortMap : dut::PortAdapter, std::enable_shared_from_this<PortMap> {
  struct Constant {
    Wire wire;
    std::uint64_t value = 0;
  };
  struct Drive {
    Input input{};
    Wire wire;
  };
  struct Field {
    std::vector<Wire> lanes;  ///< Empty if it is not mapped.
    Format format;
    bool common = true;  ///< All lanes have the same wire.
  };

  std::vector<dut::Port> ports;  ///< The module's, and then the APB registers that are used.
  std::size_t real_ports = 0;
  /// The design has the ports of pru_top and some constants. Nothing below these then counts.
  bool has_our_ports = false;
  std::vector<Constant> constants;

  Capacity capacity;
  std::vector<Wire> clocks;
  std::vector<Wire> resets;  ///< Each reads as 0 in a reset.
  std::array<Wire, kSignalKeys.size()> signals;
  std::vector<Drive> of_point;
  std::vector<Drive> of_state;
  std::array<Field, kOutputNames.size()> fields;
  std::vector<Wire> zeros;
  int columns = 1;  ///< Of the block of lanes.
  int rows = 1;
  bool aligned = false;
  int reset_cycles = dut::Traits().reset_cycles;
  int latency = 0;  ///< 0 if the file does not say.

  [[nodiscard]] const Wire& wire(Signal signal) const {
    return signals.at(static_cast<std::size_t>(signal));
  }
  [[nodiscard]] const Field& field(Output output) const {
    return fields.at(static_cast<std::size_t>(output));
  }
  [[nodiscard]] bool has(Output output) const { return !field(output).lanes.empty(); }

  [[nodiscard]] std::unique_ptr<dut::Dut> adapt(std::unique_ptr<dut::Pins> pins,
                                                std::int64_t patience) const override;
};

/// Throws InputError with file, line and cause.
std::shared_ptr<PortMap> map_ports(const check::DesignFile& file, const check::Profile& profile,
                                   std::vector<dut::Port> declared);

/// Null for a design with the ports of pru_top, which hold anything.
const Capacity* capacity_of(const dut::Design& design);

/// The design's ports as a viewer of waves names them; none if they are not mapped.
std::vector<std::string> wave_signals(const dut::Design& design);

/// Each key of a design file that maps a signal or a field to a place.
std::vector<std::string> port_keys();

}  // namespace pru::ports
