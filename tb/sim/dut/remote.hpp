// A design that runs in another simulator, at the far end of a socket.
//
// Both ends send lines of words. A value is a string of bits with the highest first, in which any
// letter but L and H is unknown. An unpacked array has a value for each element.
//
//   From the simulator, first:  NAME WIDTH LOWEST ELEMENTS for each signal, then an empty line.
//   drive NAME...               The signals whose values come with `step` and `sample`.
//   read NAME...                Those whose values come back.
//   step VALUE...               Applies the values, and lets half a clock period pass.
//   sample TOKEN VALUE...       The same; the answer is TOKEN VALUE...
//   watch NAME                  The answer is `edge VALUE...` at each rising edge of this signal,
//                               and `end` when the test is over.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "tb/sim/dut/pins.hpp"

namespace pru::dut {

/// The socket. All of it throws InputError if the simulator has gone or makes no sense.
class Remote {
 public:
  explicit Remote(int socket);

  /// The top module's. A simulator does not say which are ports, so most have no direction.
  [[nodiscard]] const std::vector<Port>& signals() const { return signals_; }
  void send(std::string_view lines) const;
  std::string receive();

 private:
  int socket_;
  std::string received_;
  std::vector<Port> signals_;
};

/// Give each of `ports` that is used a direction before the first call.
class RemotePins final : public Pins {
 public:
  explicit RemotePins(std::shared_ptr<Remote> remote);

  std::vector<std::uint8_t*> memory() override;
  std::vector<std::uint8_t*> unknown() override;
  void begin_cycle(bool /*out_of_reset*/) override { outputs_count_ = true; }
  void eval() override;
  void end_half() override { outputs_count_ = false; }

  /// In place of eval(), when the simulator's own test drives the design: from now on, next_edge()
  /// puts inputs and outputs in memory as they were before each rising edge of this port.
  void watch(const Port& clock);
  /// False when the test is over.
  bool next_edge();

 private:
  struct Storage {
    std::vector<std::uint8_t> value;
    std::vector<std::uint8_t> unknown;
  };

  void lay_out();
  [[nodiscard]] std::string names_line(std::string_view verb,
                                       const std::vector<std::size_t>& chosen) const;
  void store(std::string_view values);

  std::shared_ptr<Remote> remote_;
  std::vector<Storage> storage_;
  std::vector<std::size_t> driven_;
  std::vector<std::size_t> read_;
  bool announced_ = false;
  bool outputs_count_ = false;
  std::uint64_t samples_ = 0;
};

}  // namespace pru::dut
