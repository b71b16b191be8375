#include "tb/sim/ports/pin_dut.hpp"

#include <algorithm>
#include <cstring>

#include "tb/sim/ports/adapter.hpp"

namespace pru::ports {
namespace {

// The ports of pru_top, beside inputs that are held at constants.
class OurPorts final : public PinDut {
 public:
  OurPorts(std::shared_ptr<const PortMap> map, std::unique_ptr<dut::Pins> pins)
      : PinDut(std::move(map), std::move(pins)) {
    std::vector<dut::Port> ports = map_->ports;
    clock_ = Wire(parse_place("clk_i", ports));
    valid_ = Wire(parse_place("quad_tvalid_o", ports));
    ready_ = Wire(parse_place("quad_tready_i", ports));
    traits.setup = std::ranges::count(ports, "setup_valid_o", &dut::Port::name) > 0;
  }

  void cycle(const dut::Inputs& in, dut::Outputs& out) override {
    next_ = 0;
    const auto put = [&](std::string_view name, const auto& value) {
      std::memcpy(pin(name), &value, sizeof value);
    };
    const auto get = [&](std::string_view name, auto& value) {
      std::memcpy(&value, pin(name), sizeof value);
    };
    put("rst_ni", in.rst_n);
    put("psel_i", in.psel);
    put("penable_i", in.penable);
    put("pwrite_i", in.pwrite);
    put("paddr_i", static_cast<std::uint16_t>(in.paddr));
    put("pwdata_i", in.pwdata);
    put("vertex_tvalid_i", in.vertex_tvalid);
    put("vertex_tdata_i", in.vertex);
    settle(in, {&clock_, 1}, valid_, ready_);
    get("prdata_o", out.prdata);
    get("pready_o", out.pready);
    get("pslverr_o", out.pslverr);
    get("vertex_tready_o", out.vertex_tready);
    get("quad_tvalid_o", out.quad_tvalid);
    get("quad_tdata_o", out.quad);
    get("idle_o", out.idle);
    if (traits.setup) {
      get("setup_valid_o", out.setup_valid);
      get("setup_data_o", out.setup);
    }
    if (!unknown_.empty() && in.rst_n && was_reset_) refuse_unknown(in, out);
    was_reset_ = was_reset_ || !in.rst_n;
    raise({&clock_, 1});
  }

 private:
  template <typename Value>
  [[nodiscard]] Value unknown_bits(std::string_view name) const {
    const auto& ports = map_->ports;
    Value bits{};
    std::memcpy(&bits, unknown_[std::ranges::find(ports, name, &dut::Port::name) - ports.begin()],
                sizeof bits);
    return bits;
  }

  void refuse_unknown(const dut::Inputs& in, const dut::Outputs& out) const {
    const auto require = [&]<typename Value>(std::string_view name, const Value&, bool counts) {
      if (counts && unknown_bits<Value>(name) != Value{}) throw dut::Halt(dut::unknown_value(name));
    };
    const bool accessing = in.psel && in.penable;
    require("vertex_tready_o", out.vertex_tready, true);
    require("quad_tvalid_o", out.quad_tvalid, true);
    require("idle_o", out.idle, true);
    require("pready_o", out.pready, accessing);
    require("pslverr_o", out.pslverr, accessing && out.pready);
    require("prdata_o", out.prdata, accessing && out.pready && !in.pwrite && !out.pslverr);
    require("setup_valid_o", out.setup_valid, traits.setup);
    require("setup_data_o", out.setup, traits.setup && out.setup_valid);
    require("quad_tdata_o", out.quad, out.quad_tvalid);
  }

  // Each cycle asks in the same order, so only the first looks the names up.
  std::uint8_t* pin(std::string_view name) {
    if (next_ == found_.size()) {
      const auto& ports = map_->ports;
      found_.push_back(memory()[std::ranges::find(ports, name, &dut::Port::name) - ports.begin()]);
    }
    return found_[next_++];
  }

  Wire clock_;
  Wire valid_;
  Wire ready_;
  std::vector<std::uint8_t*> found_;
  std::size_t next_ = 0;
};

}  // namespace

PinDut::PinDut(std::shared_ptr<const PortMap> map, std::unique_ptr<dut::Pins> pins)
    : map_(std::move(map)),
      pins_(std::move(pins)),
      registers_(map_->ports.size() - map_->real_ports) {
  traits.reset_cycles = map_->reset_cycles;
  digest = pins_->digest;
  files = pins_->files;
}

void PinDut::power_up() {
  memory_ = pins_->memory();
  unknown_ = pins_->unknown();
  for (std::size_t n = 0; n < map_->real_ports; ++n) {
    const dut::Port& port = map_->ports[n];
    if (port.direction == "output") continue;
    std::fill_n(memory_[n], port.element_bytes() * std::max(port.elements, 1), 0);
  }
  for (std::uint32_t& word : registers_) memory_.push_back(reinterpret_cast<std::uint8_t*>(&word));
  for (const auto& [wire, value] : map_->constants) wire.write(memory_, value);
}

void PinDut::settle(const dut::Inputs& in, std::span<const Wire> clocks, const Wire& valid,
                    const Wire& ready) {
  const Memory pins = memory();
  for (const Wire& clock : clocks) clock.write(pins, 0);
  ready.write(pins, in.quad_tready && !in.ready_after_valid ? 1 : 0);
  pins_->begin_cycle(in.rst_n);
  pins_->eval();
  if (ready && in.quad_tready && in.ready_after_valid && valid.read(pins) != 0) {
    ready.write(pins, 1);
    pins_->eval();
  }
  pins_->end_half();
}

void PinDut::raise(std::span<const Wire> clocks) {
  for (const Wire& clock : clocks) clock.write(memory(), 1);
  pins_->eval();
  pins_->end_half();
  pins_->end_cycle();
}

std::unique_ptr<dut::Dut> PortMap::adapt(std::unique_ptr<dut::Pins> pins,
                                         std::int64_t patience) const {
  for (std::size_t n = 0; n < std::min(real_ports, pins->ports.size()); ++n) {
    if (pins->ports[n].direction.empty()) pins->ports[n].direction = ports[n].direction;
  }
  if (!std::ranges::equal(pins->ports, std::span(ports).first(real_ports))) {
    throw InputError("the design's ports have changed since its design file was read");
  }
  if (has_our_ports) return std::make_unique<OurPorts>(shared_from_this(), std::move(pins));
  auto adapter = std::make_unique<Adapter>(shared_from_this(), std::move(pins), Pace{}, patience);
  adapter->learn_pace();
  return adapter;
}

}  // namespace pru::ports
