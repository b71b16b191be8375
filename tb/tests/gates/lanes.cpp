#include "tb/tests/gates/lanes.hpp"

#include <algorithm>
#include <map>

#include "tb/verify/netlist/instant.hpp"

namespace pru::test {
namespace {

using netlist::Literal;

constexpr std::size_t kLaneBits = 10;
constexpr std::int64_t kLanes = 1 << kLaneBits;
// The graph's first nodes, and the first slices: 0, the lane's number, and the operands.
constexpr std::size_t kGiven = 1 + kLaneBits + 64 * Operands().size();

std::vector<Literal> results_of(const netlist::Netlist& unit, netlist::Aig& aig) {
  std::map<netlist::Net, Literal> inputs;
  for (const char* port : {"lane_i", "a_i", "b_i", "c_i"}) {
    for (const netlist::Net net : unit.inputs.at(port)) inputs[net] = aig.variable();
  }
  return settled(unit, aig, unit.outputs.at("result_o"), [&](netlist::Net net) {
    // A full case has an undefined default. Any use of it would soon differ from the twin.
    return inputs[inputs.contains(net) ? net : unit.inputs.at("lane_i")[net / 2 % 2]];
  });
}

// A gate, with the three that make an exclusive or taken as one.
struct Operation {
  Literal a;
  Literal b;
  bool is_xor;
};

Operation operation_of(const netlist::Aig& aig, std::size_t node) {
  const auto [a, b] = aig.gate(node);
  const auto [p, q] = aig.gate(a / 2);
  const auto [r, s] = aig.gate(b / 2);
  const bool is_xor = (a & b & 1U) != 0 && p != netlist::kFalse && (p ^ r) == 1 && (q ^ s) == 1;
  return is_xor ? Operation{p, q, true} : Operation{a, b, false};
}

#ifdef __x86_64__
[[gnu::target_clones("avx2", "default")]]
#endif
void take_steps(std::span<const Lanes::Step> steps, Lanes::Slice* slices) {
  using Vector [[gnu::vector_size(32), gnu::may_alias]] = std::int8_t;
  for (const Lanes::Step step : steps) {
    const auto* a = reinterpret_cast<const Vector*>(slices + step.a);
    const auto* b = reinterpret_cast<const Vector*>(slices + step.b);
    auto* result = reinterpret_cast<Vector*>(slices + step.result);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i)
      result[i] = (a[i] & ((b[i] & step.both) ^ step.of_a)) ^ (b[i] & step.of_b);
  }
}

void transpose(std::span<std::uint64_t, 64> rows) {
  std::uint64_t mask = 0xffff'ffff;
#pragma GCC unroll 6
  for (std::size_t size = 32; size > 0; size /= 2, mask ^= mask << size) {
    for (std::size_t block = 0; block < 64; block += 2 * size) {
      for (std::size_t n = block; n < block + size; ++n) {
        const std::uint64_t swapped = (rows[n] >> size ^ rows[n + size]) & mask;
        rows[n] ^= swapped << size;
        rows[n + size] ^= swapped;
      }
    }
  }
}

}  // namespace

Lanes::Lanes(const netlist::Netlist& unit) : slices_(kGiven) {
  netlist::Aig aig;
  const std::vector<Literal> results = results_of(unit, aig);
  std::vector<int> readers(aig.size());
  for (const Literal result : results) ++readers[result / 2];
  for (std::size_t node = aig.size() - 1; node >= kGiven; --node) {
    if (readers[node] == 0) continue;
    const Operation operation = operation_of(aig, node);
    for (const Literal operand : {operation.a, operation.b}) ++readers[operand / 2];
  }

  // A slice is used again once its last reader has run, which keeps them all in the cache.
  std::vector<Place> places(aig.size());
  for (std::uint16_t node = 0; node < kGiven; ++node) places[node].slice = node;
  std::vector<std::uint16_t> spare;
  const auto read = [&](Literal literal) {
    const Place place = places[literal / 2];
    if (literal / 2 >= kGiven && --readers[literal / 2] == 0) spare.push_back(place.slice);
    return Place{place.slice, place.inverted != ((literal & 1U) != 0)};
  };
  const auto mask = [](bool bit) { return static_cast<std::int8_t>(bit ? -1 : 0); };
  for (std::size_t node = kGiven; node < aig.size(); ++node) {
    if (readers[node] == 0) continue;
    const auto [first, second, is_xor] = operation_of(aig, node);
    const Place a = read(first);
    const Place b = read(second);
    if (spare.empty()) {
      spare.push_back(slices_.size());
      slices_.emplace_back();
    }
    places[node] = {spare.back(), is_xor ? a.inverted != b.inverted : a.inverted && b.inverted};
    steps_.push_back({spare.back(), a.slice, b.slice, mask(!is_xor), mask(is_xor || b.inverted),
                      mask(is_xor || a.inverted)});
    spare.pop_back();
  }
  std::ranges::transform(results, std::back_inserter(outputs_), read);

  for (std::uint64_t lane = 0; lane < kLanes; ++lane) {
    for (std::size_t bit = 0; bit < kLaneBits; ++bit)
      slices_[1 + bit].words[lane / 64] |= (lane >> bit & 1) << lane % 64;
  }
}

std::span<const std::uint64_t> Lanes::run(Operands operands, std::int64_t count) {
  results_.resize(count + kLanes);
  for (std::int64_t done = 0; done < count; done += kLanes, operands[0] += kLanes) {
    for (std::size_t bit = 0; bit < 64 * (done == 0 ? operands.size() : 1); ++bit) {
      slices_[1 + kLaneBits + bit].words.fill(-(operands[bit / 64] >> bit % 64 & 1));
    }
    take_steps(steps_, slices_.data());
    for (std::int64_t word = 0; word < kLanes / 64 && done + 64 * word < count; ++word) {
      const std::span<std::uint64_t, 64> rows(&results_[done + 64 * word], 64);
      std::ranges::transform(outputs_, rows.begin(), [&](Place place) {
        return slices_[place.slice].words[word] ^ -std::uint64_t{place.inverted};
      });
      transpose(rows);
    }
  }
  return std::span(results_).first(count);
}

}  // namespace pru::test
