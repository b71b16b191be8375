#include "tb/verify/netlist/aig.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <utility>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::netlist {
namespace {

constexpr std::size_t kMostGatesForAbc = 10'000;
// Limits on conflicts, and not on time, give every machine the same answers.
constexpr const char* kAbcSteps = "&fraig -x -C 30; &put; dsat -C 1500";

bool abc_refutes(const std::string& aiger) {
  const int file = memfd_create("goal", MFD_CLOEXEC);
  const bool written = write(file, aiger.data(), aiger.size()) == std::ssize(aiger);
  const std::string steps = fmt::format("&read /proc/{}/fd/{}; {}", getpid(), file, kAbcSteps);
  const std::string said = written ? util::run_process({"yosys-abc", "-q", steps}).out : "";
  close(file);
  if (said.find("SATISFIABLE") == std::string::npos &&
      said.find("UNDECIDED") == std::string::npos) {
    throw InputError("ABC gives no answer: " + said);
  }
  return said.find("UNSATISFIABLE") != std::string::npos;
}

}  // namespace

Literal Aig::variable() {
  gates_.emplace_back();
  return static_cast<Literal>(2 * (gates_.size() - 1));
}

Literal Aig::both(Literal a, Literal b) {
  if (a < b) std::swap(a, b);
  if (b == kFalse || a == inverse(b)) return kFalse;
  if (b == kTrue || a == b) return a;
  const auto [place, is_new] =
      known_.emplace(std::uint64_t{a} << 32 | b, static_cast<Literal>(2 * gates_.size()));
  if (is_new) gates_.push_back({a, b});
  return place->second;
}

Literal Aig::differ(Literal a, Literal b) {
  // Inversions go to the output, so that all four ways to write it share their gates.
  const Literal inverted = (a ^ b) & 1U;
  a &= ~1U;
  b &= ~1U;
  const Literal only_a = both(a, inverse(b));
  return either(only_a, both(inverse(a), b)) ^ inverted;
}

Literal Aig::choose(Literal select, Literal if_set, Literal if_clear) {
  if (if_set == if_clear) return if_set;
  const Literal chosen = both(select, if_set);
  return either(chosen, both(inverse(select), if_clear));
}

Aig::Cone Aig::cone_of(Literal goal) const {
  const std::size_t last = goal / 2;
  std::vector<Literal> renamed(last + 1, kFalse);
  renamed[last] = kTrue;  // For now, it only marks the node.
  for (std::size_t n = last; n > 0; --n) {
    if (renamed[n] != kFalse) renamed[gates_[n].a / 2] = renamed[gates_[n].b / 2] = kTrue;
  }
  renamed[0] = kFalse;
  Cone cone;
  for (std::size_t n = 1; n <= last; ++n) {
    if (renamed[n] != kFalse && gates_[n].a == kFalse) renamed[n] = 2 * ++cone.variables;
  }
  const auto now = [&](Literal old) { return renamed[old / 2] ^ (old & 1U); };
  for (std::size_t n = 1; n <= last; ++n) {
    if (renamed[n] != kTrue) continue;
    const Literal a = now(gates_[n].a);
    const Literal b = now(gates_[n].b);
    cone.gates.push_back({std::max(a, b), std::min(a, b)});
    renamed[n] = 2 * (cone.variables + cone.gates.size());
  }
  cone.goal = now(goal);
  return cone;
}

bool Aig::Cone::is_set_by_random_values() const {
  Random random(1);
  std::vector<std::uint64_t> values(1 + variables + gates.size());
  const auto value = [&](Literal a) { return values[a / 2] ^ -std::uint64_t{a & 1U}; };
  for (int round = 0; round < 48; ++round) {
    // Two rounds in three have mostly zeros or mostly ones, which reaches more corners.
    for (std::size_t n = 1; n <= variables; ++n) {
      values[n] = random.bits();
      if (round % 3 == 1) values[n] &= random.bits();
      if (round % 3 == 2) values[n] |= random.bits();
    }
    std::size_t n = variables;
    for (const Gate& gate : gates) values[++n] = value(gate.a) & value(gate.b);
    if (value(goal) != 0) return true;
  }
  return false;
}

std::string Aig::Cone::aiger() const {
  std::string text = fmt::format("aig {} {} 0 1 {}\n{}\n", variables + gates.size(), variables,
                                 gates.size(), goal);
  auto own = static_cast<Literal>(2 * variables);
  for (const Gate& gate : gates) {
    own += 2;
    for (Literal delta : {own - gate.a, gate.a - gate.b}) {
      for (; delta > 0x7f; delta >>= 7) text += static_cast<char>(delta | 0x80);
      text += static_cast<char>(delta);
    }
  }
  return text;
}

bool Aig::is_never(Literal goal) const {
  if (goal <= kTrue) return goal == kFalse;
  const Cone cone = cone_of(goal);
  return cone.gates.size() <= kMostGatesForAbc && !cone.is_set_by_random_values() &&
         abc_refutes(cone.aiger());
}

}  // namespace pru::netlist
