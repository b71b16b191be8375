#include "tb/sim/cosim/history.hpp"

namespace pru::cosim {

void History::forget_before(std::uint32_t tag) {
  constexpr std::size_t kSpare = 1024;
  for (; commands_.size() > kSpare; commands_.pop_front()) {
    const auto* vertex = std::get_if<Vertex>(&commands_[kSpare]);
    if (vertex != nullptr && vertex->tag >= tag) return;
    if (const auto* write = std::get_if<Write>(&commands_.front())) {
      oldest_state_.set(write->reg, write->value);
    }
  }
}

std::string History::describe(std::uint32_t tag) const {
  State state = oldest_state_;
  for (const Command& command : commands_) {
    if (const auto* write = std::get_if<Write>(&command)) {
      state.set(write->reg, write->value);
    } else if (std::get<Vertex>(command).tag == tag) {
      return "  vertex: " + pru::describe(std::get<Vertex>(command)) +
             "\n  state:  " + pru::describe(state);
    }
  }
  return "  no point with this number is in flight";
}

}  // namespace pru::cosim
