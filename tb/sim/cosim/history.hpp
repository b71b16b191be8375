#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "pru/core/commands.hpp"

namespace pru::cosim {

/// Remembers the points that may still be in flight, so that a report can show one with its state.
class History {
 public:
  void add(std::span<const Command> commands) {
    commands_.insert(commands_.end(), commands.begin(), commands.end());
  }

  /// Points before `tag` are done with. A few are kept, in case a design sends more of one.
  void forget_before(std::uint32_t tag);

  /// Two indented lines, the vertex and its state; or one that says that there is no such point.
  [[nodiscard]] std::string describe(std::uint32_t tag) const;

 private:
  State oldest_state_;
  std::deque<Command> commands_;
};

}  // namespace pru::cosim
