#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <array>
#include <deque>

#include "pru/core/counters.hpp"
#include "pru/core/state.hpp"
#include "pru/tlm/base_protocol_target.hpp"
#include "pru/tlm/unit.hpp"

namespace pru::tlm {

struct TargetOptions {
  sc_core::sc_time period{1, sc_core::SC_NS};
  std::uint64_t quad_address = 0;   ///< Where the quads are written.
  Cycle burst_cycles = 16;          ///< A quad waits this long at most for others to go with it.
  std::size_t most_waiting = 4096;  ///< With more quads than this unsent, vertices must wait.
  /// If not 0, the quads go to a ring buffer of this many in memory, which starts at quad_address.
  std::uint32_t ring_quads = 0;
};

/// The unit in a virtual platform: registers and a window for vertices behind `socket`, and quads
/// out through `quads`. docs/reference/tlm-target.md has the rules.
///
///     Target pru("pru", make_model_unit(config), {.period = {2, sc_core::SC_NS}});
///     cpu.socket.bind(pru.socket);
///     pru.quads.bind(blender.socket);
class Target : public BaseProtocolTarget {
 public:
  /// Reads as the number of bytes of an unfinished vertex. A write drops them.
  static constexpr std::uint32_t kPartialVertex = 0x800;
  /// With a ring buffer: how many quads have been written to it, and how many of those the reader
  /// has finished with, both modulo 2^32. The reader writes the second, to make room.
  static constexpr std::uint32_t kRingWritten = 0x810;
  static constexpr std::uint32_t kRingTaken = 0x814;
  /// Bytes that are written anywhere from here to kSize join the stream of vertices.
  static constexpr std::uint32_t kWindow = 0x1000;
  static constexpr std::uint32_t kSize = 0x2000;

  /// Blocking writes of whole quads. With no ring buffer, their streaming width is one quad.
  tlm_utils::simple_initiator_socket<Target> quads{"quads"};

  /// These two may be left unbound. While `reset_in` is high the unit is held in reset.
  /// `interrupt` is high while done() holds, or the ring buffer is full.
  template <typename Interface>
  using OptionalPort = sc_core::sc_port<Interface, 1, sc_core::SC_ZERO_OR_MORE_BOUND>;
  OptionalPort<sc_core::sc_signal_in_if<bool>> reset_in{"reset_in"};
  OptionalPort<sc_core::sc_signal_inout_if<bool>> interrupt{"interrupt"};

  /// Throws InputError for options that cannot work.
  Target(const sc_core::sc_module_name& name, std::unique_ptr<Unit> unit,
         const TargetOptions& options = {});

  /// Drops the points in flight and the unsent quads, and restores the registers and counters.
  /// A reset of the module's processes does the same.
  void reset();

  /// Every point so far is drawn, and its quads are delivered. The event comes when that starts.
  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] const sc_core::sc_event& done_event() const { return became_done_; }

 private:
  using SC_CURRENT_USER_MODULE = Target;  // For SystemC 2, whose macro for this 3 warns of.

  struct DueQuad {
    Quad quad;
    sc_core::sc_time time;
  };

  void serve(::tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) override;
  unsigned inspect(::tlm::tlm_generic_payload& payload) override;

  [[nodiscard]] ::tlm::tlm_response_status check_word(std::uint64_t at, bool write) const;
  [[nodiscard]] ::tlm::tlm_response_status check(const ::tlm::tlm_generic_payload& payload) const;
  void stream_in(const ::tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  void access_registers(const ::tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  std::uint32_t read(std::uint32_t at, sc_core::sc_time& delay);
  void write(std::uint32_t at, std::uint32_t value, sc_core::sc_time& delay);
  void take_from_ring(std::uint32_t taken, sc_core::sc_time& delay);
  [[nodiscard]] std::optional<std::uint32_t> peek(std::uint32_t at) const;

  [[nodiscard]] Cycle edge_after(const sc_core::sc_time& delay) const;
  void catch_up(const sc_core::sc_time& delay);
  void annotate(sc_core::sc_time& delay);
  void collect_quads();
  [[nodiscard]] sc_core::sc_time time_of(Cycle cycle) const;

  void send_quads();
  void send_until_done();
  bool send_burst();
  [[nodiscard]] bool all_sent() const { return waiting_.empty() && !sending_; }
  [[nodiscard]] bool ring_is_full() const;
  [[nodiscard]] bool in_reset() const { return reset_in.size() > 0 && reset_in->read(); }
  void watch_reset();
  void drive_interrupt();

  std::unique_ptr<Unit> unit_;
  TargetOptions options_;
  Cycle gated_ = 0;  // Periods for which the unit's clock has stood still.
  State state_;      // For writes of part of a register, and for debug reads.
  std::array<unsigned char, sizeof(Vertex)> vertex_{};
  std::uint32_t vertex_bytes_ = 0;

  std::deque<DueQuad> waiting_;
  bool sending_ = false;  // A burst is under way, and no reset has come since it began.
  bool done_ = true;
  std::uint64_t ring_written_ = 0;
  std::uint32_t ring_taken_ = 0;
  sc_core::sc_event changed_;  // By an access, a burst or a reset.
  sc_core::sc_event became_done_;
  sc_core::sc_event was_reset_;
};

}  // namespace pru::tlm
