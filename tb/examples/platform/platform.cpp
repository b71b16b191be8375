// A virtual platform, twice: a processor programs the unit and streams points into it, and a memory
// takes the quads. One has the model and the other the RTL, and the two must agree.
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <iostream>
#include <vector>

#include "pru/tlm/target.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/platform/rtl_unit.hpp"

namespace {

using pru::Reg;
using pru::tlm::Target;
using sc_core::sc_time;

class Processor : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<Processor> bus{"bus"};
  pru::Counters counters;
  sc_time drained_at;

  using SC_CURRENT_USER_MODULE [[maybe_unused]] = Processor;
  explicit Processor(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

 private:
  void run() {
    write(Reg::kFramebuffer, pru::pack_xy(64, 64));
    write(Reg::kControl, pru::control::kSmooth | pru::control::kAttenuate);
    write(Reg::kPointSize, pru::float_bits(24));
    write(Reg::kAttenuationC, pru::float_bits(0.25F));
    draw_row(16.3F);
    write(Reg::kControl, pru::control::kSquare | pru::control::kAttenuate);
    draw_row(44.6F);

    while (read(pru::address::kStatus) == 0) continue;
    drained_at = sc_core::sc_time_stamp() + ahead_;
    for (std::uint32_t n = 0; n < pru::Counters::kCount; ++n) {
      transport(tlm::TLM_READ_COMMAND, pru::address::kCounters + 8 * n, &counters[n], 8, 8);
    }
  }

  // Points that recede from the eye, in one burst to a fixed address, as a DMA engine sends them.
  void draw_row(float y) {
    std::vector<pru::Vertex> row;
    for (int i = 0; i < 16; ++i) {
      const auto step = static_cast<float>(i);
      row.push_back({.x = 4.1F * step, .y = y, .eye = {0, 0, -step}, .tag = next_tag_++});
    }
    transport(tlm::TLM_WRITE_COMMAND, Target::kWindow, row.data(), row.size() * sizeof(row[0]), 4);
  }

  void write(Reg reg, std::uint32_t value) {
    transport(tlm::TLM_WRITE_COMMAND, pru::address::of(reg), &value, 4, 4);
  }

  std::uint32_t read(std::uint32_t address) {
    std::uint32_t value = 0;
    transport(tlm::TLM_READ_COMMAND, address, &value, 4, 4);
    return value;
  }

  void transport(tlm::tlm_command command, std::uint64_t address, void* data, unsigned length,
                 unsigned streaming_width) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(static_cast<unsigned char*>(data));
    payload.set_data_length(length);
    payload.set_streaming_width(streaming_width);
    bus->b_transport(payload, ahead_);
    if (payload.is_response_error()) SC_REPORT_ERROR(name(), payload.get_response_string().c_str());
  }

  sc_time ahead_;  // Of the simulation's time.
  std::uint32_t next_tag_ = 0;
};

class Memory : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<Memory> socket{"socket"};
  std::vector<unsigned char> bytes;

  explicit Memory(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.register_b_transport(this, &Memory::append);
  }

 private:
  void append(tlm::tlm_generic_payload& payload, sc_time& /*delay*/) {
    const unsigned char* const data = payload.get_data_ptr();
    bytes.insert(bytes.end(), data, data + payload.get_data_length());
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
};

struct Platform : sc_core::sc_module {
  Platform(const sc_core::sc_module_name& name, std::unique_ptr<pru::tlm::Unit> unit)
      : sc_module(name), rasterizer("rasterizer", std::move(unit), {.period{2, sc_core::SC_NS}}) {
    processor.bus.bind(rasterizer.socket);
    rasterizer.quads.bind(memory.socket);
  }

  void report() const {
    std::cout << name() << ": " << processor.counters.points << " points, "
              << memory.bytes.size() / sizeof(pru::Quad) << " quads, "
              << processor.counters.fragments << " fragments, " << processor.counters.cycles
              << " cycles, drained at " << processor.drained_at << '\n';
  }

  Processor processor{"processor"};
  Target rasterizer;
  Memory memory{"memory"};
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  Platform model("model", pru::tlm::make_model_unit());
  Platform rtl("rtl", pru::platform::make_rtl_unit(pru::dut::load({})));
  sc_core::sc_start();

  model.report();
  rtl.report();
  const bool equal = !model.memory.bytes.empty() && model.memory.bytes == rtl.memory.bytes;
  std::cout << (equal ? "PASS: the quads are equal\n" : "FAIL: the quads differ\n");
  return equal ? 0 : 1;
}
