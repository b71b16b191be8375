#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <vector>

#include "pru/fixed/setup.hpp"
#include "pru/tlm/command_queue.hpp"
#include "pru/tlm/protocol.hpp"
#include "pru/tlm/setup_timing.hpp"

namespace pru::tlm {

/// Takes commands as the source offers them, sets points up, and sends those that may draw to the
/// raster module.
///
/// Its one process runs up to kQuantum cycles ahead of the simulation, and then sleeps.
class SetupModule : public sc_core::sc_module {
 public:
  static constexpr Cycle kQuantum = 4096;

  tlm_utils::simple_initiator_socket<SetupModule> points{"points"};

  SetupModule(const sc_core::sc_module_name& name, const Config& resolved,
              const CommandQueue& queue, Gate source);

  /// The queue has grown.
  void wake() { more_.notify(sc_core::SC_ZERO_TIME); }
  /// Of the next command in the queue.
  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] std::uint64_t vertices() const { return vertices_; }
  [[nodiscard]] const Pipeline& pipeline() const { return timing_.pipeline; }
  [[nodiscard]] const SetupTiming& timing() const { return timing_; }

 private:
  void process();
  void run_ahead();
  void take(const Vertex& vertex);
  void take(const Write& write);
  void send_burst();

  const CommandQueue& queue_;
  std::uint64_t position_ = 0;
  std::uint64_t vertices_ = 0;
  sc_core::sc_event more_;

  Gate source_;
  fixed::SetupUnit unit_;
  SetupTiming timing_;

  ArraySender sender_;
  std::vector<TimedPoint> burst_;
  std::size_t burst_size_ = 0;
  std::int64_t burst_pixels_ = 0;
  sc_core::sc_time ahead_;  // How far the raster module has run past the simulation's time.
};

}  // namespace pru::tlm
