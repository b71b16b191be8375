// Experiments on a design that has not yet run. Each is made in a copy of the process, so that it
// leaves no trace in the design, its messages or its DPI code.
#pragma once

#include <cstring>
#include <string>
#include <type_traits>

#include "tb/sim/dut/dut.hpp"
#include "tb/util/forked.hpp"

namespace pru::dut {

/// What `experiment` returns, or a default value if it throws, crashes or does not end.
template <typename Experiment>
auto find_in_a_copy(const Experiment& experiment) {
  constexpr unsigned kMostSeconds = 300;
  decltype(experiment()) found{};
  static_assert(std::is_trivially_copyable_v<decltype(found)>);
  const auto work = [&] {
    found = experiment();
    return std::string(reinterpret_cast<const char*>(&found), sizeof found);
  };
  const std::string answer = util::Forked(work, kMostSeconds).wait().answer.value_or("");
  if (answer.size() == sizeof found) std::memcpy(&found, answer.data(), sizeof found);
  return found;
}

/// Whether APB writes that are meant for another completer change what the design draws.
bool ignores_psel(Dut& dut);

/// Whether a design answers at WRITE_READY, and so has all of today's register map.
bool has_flush(Dut& dut);

}  // namespace pru::dut
