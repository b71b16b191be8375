#include "tb/verify/netlist/equivalence.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "tb/verify/netlist/instant.hpp"

namespace pru::netlist {
namespace {

template <typename Key, typename Value>
using Map = boost::unordered_flat_map<Key, Value>;

// How many loads a proof may follow a flip-flop back, from the cheapest attempt to the dearest.
constexpr std::array kLookbacks{0, 2, 6};
constexpr int kMostRounds = 5;
// Beyond this many new cycles for one question, a flip-flop's value is taken to be anything.
constexpr int kMostCycles = 40;

// What the proof claims of a flip-flop, unless it claims that the fault leaves it the same.
enum class Claim : std::uint8_t { kLoadsInStep, kNothing };
using Claims = Map<Net, Claim>;

}  // namespace

// The design with no fault on.
class Equivalence::Sound {
 public:
  Sound(const Netlist& design, std::vector<Qualified> ports)
      : netlist(design), qualified(std::move(ports)) {
    while (find_constants()) {
    }
  }

  [[nodiscard]] bool is_stored(Net net) const { return netlist.drivers[net].cell != nullptr; }

  const Netlist& netlist;
  std::vector<Qualified> qualified;
  Aig aig;
  Map<Net, Literal> constants;  // Flip-flops that load only one value.
  Map<Net, Literal> enables;    // Those with the same one were last loaded in the same cycle.

 private:
  bool find_constants() {
    const std::size_t known = constants.size();
    Aig scratch;
    Instant any(netlist, scratch, 0, [&](Net net) {
      return constants.contains(net) ? constants[net] : scratch.variable();
    });
    for (const Cell& cell : netlist.cells) {
      if (cell.operation != Operation::kDff) continue;
      for (const Net net : cell.y) {
        enables[net] = any.enable(net);
        if (any.loaded(net) <= kTrue) constants.emplace(net, any.loaded(net));
      }
    }
    return constants.size() > known;
  }
};

namespace {

// One cycle of both designs. Each flip-flop's last load is an earlier cycle.
class Cycle {
 public:
  // What all the cycles of one attempt share.
  struct Attempt {
    Equivalence::Sound& design;
    std::size_t fault;
    const Claims& claims;
    int lookback;
    int cycles = 0;
    // The flip-flops that are taken to be the same in the present cycle.
    std::vector<Net> assumed{};
  };

  explicit Cycle(Attempt& attempt, const Cycle* later = nullptr, Literal enable = kFalse)
      : sound(attempt.design.netlist, attempt.design.aig, 0,
              [this](Net net) { return sound_source(net); }),
        faulty(attempt.design.netlist, attempt.design.aig, attempt.fault,
               [this](Net net) { return faulty_source(net); }),
        attempt_(attempt),
        later_(later),
        enable_(enable),
        depth_(later == nullptr ? 0 : later->depth_ + 1) {}

  void renew_budget() { attempt_.cycles = 0; }

  Instant sound;
  Instant faulty;

 private:
  // None if the flip-flop is in a loop.
  Cycle* last_load_of(Net net) {
    const Literal enable = attempt_.design.enables.at(net);
    if (earlier_.contains(enable)) return earlier_[enable].get();
    for (const Cycle* cycle = this; cycle->later_ != nullptr; cycle = cycle->later_) {
      if (cycle->enable_ == enable) return nullptr;
    }
    if (++attempt_.cycles > kMostCycles) return nullptr;
    return (earlier_[enable] = std::make_unique<Cycle>(attempt_, this, enable)).get();
  }

  Literal sound_source(Net net) {
    Equivalence::Sound& design = attempt_.design;
    if (!design.is_stored(net)) return design.aig.variable();
    if (design.constants.contains(net)) return design.constants[net];
    const bool looks_back = depth_ < attempt_.lookback || attempt_.claims.contains(net);
    Cycle* const earlier = looks_back ? last_load_of(net) : nullptr;
    return earlier != nullptr ? earlier->sound.loaded(net) : design.aig.variable();
  }

  Literal faulty_source(Net net) {
    const auto claim = attempt_.claims.find(net);
    if (claim == attempt_.claims.end()) {
      if (attempt_.design.is_stored(net)) attempt_.assumed.push_back(net);
      return sound.value(net);
    }
    if (claim->second == Claim::kNothing) return attempt_.design.aig.variable();
    attempt_.assumed.push_back(net);
    Cycle* const earlier = last_load_of(net);
    return earlier != nullptr ? earlier->faulty.loaded(net) : attempt_.design.aig.variable();
  }

  Attempt& attempt_;
  const Cycle* later_;
  Literal enable_;
  int depth_;
  std::map<Literal, std::unique_ptr<Cycle>> earlier_;
};

// One try of the induction step, with these claims.
class Round {
 public:
  Round(Equivalence::Sound& design, std::size_t fault, const Claims& claims)
      : design_(design), claims_(claims) {
    for (const int lookback : kLookbacks) {
      attempts_.push_back(
          std::make_unique<Cycle::Attempt>(Cycle::Attempt{design, fault, claims, lookback}));
      cycles_.push_back(std::make_unique<Cycle>(*attempts_.back()));
    }
  }

  bool outputs_are_the_same() {
    return std::ranges::all_of(design_.netlist.outputs, [&](const auto& output) {
      const auto port = std::ranges::find(design_.qualified, output.first, &Qualified::data);
      const Net valid =
          port == design_.qualified.end() ? 1 : design_.netlist.outputs.at(port->valid)[0];
      return none_differs(output.second, [&](Cycle& cycle, Net net) {
        const Literal differs = difference(cycle, &Instant::value, net);
        return design_.aig.both(differs, now().sound.value(valid));
      });
    });
  }

  /// For each flip-flop that the outputs lean on, and whose claim fails, a weaker claim.
  Claims weaker_claims() {
    Claims weaker;
    boost::unordered_flat_set<Net> seen;
    // Each claim that is tried may lean on more.
    for (bool more = true; more;) {
      std::map<const Cell*, Nets> registers;
      for (const auto& attempt : attempts_) {
        for (const Net net : std::exchange(attempt->assumed, {})) {
          if (seen.insert(net).second) registers[design_.netlist.drivers[net].cell].push_back(net);
        }
      }
      for (const auto& [cell, nets] : registers) try_claims(nets, weaker);
      more = !registers.empty();
    }
    return weaker;
  }

 private:
  using Difference = std::function<Literal(Cycle&, Net)>;

  Cycle& now() { return *cycles_.front(); }

  Literal difference(Cycle& cycle, Literal (Instant::*what)(Net), Net net) {
    const Literal faulty = (cycle.faulty.*what)(net);
    return design_.aig.differ((cycle.sound.*what)(net), faulty);
  }

  void try_claims(const Nets& nets, Claims& weaker) {
    const Difference enables = [&](Cycle& cycle, Net net) {
      return difference(cycle, &Instant::enable, net);
    };
    const Difference loads = [&](Cycle& cycle, Net net) {
      const Literal differs = difference(cycle, &Instant::loaded, net);
      return design_.aig.both(differs, now().sound.enable(net));
    };
    const Difference nexts = [&](Cycle& cycle, Net net) {
      return difference(cycle, &Instant::value, cycle.sound.next_of(net));
    };
    Nets same = nets;
    std::erase_if(same, [&](Net net) { return claims_.contains(net); });
    const bool in_step = none_differs(nets, enables);
    const Difference& change = in_step ? loads : nexts;
    const bool stay_the_same = none_differs(same, change);
    for (const Net net : nets) {
      const bool fails =
          claims_.contains(net) ? !in_step : !stay_the_same && change(now(), net) != kFalse;
      if (fails) weaker[net] = in_step ? Claim::kLoadsInStep : Claim::kNothing;
    }
  }

  bool none_differs(Nets nets, const Difference& differs) {
    now().renew_budget();
    std::erase_if(nets, [&](Net net) { return differs(now(), net) == kFalse; });
    return std::ranges::any_of(cycles_, [&](const auto& cycle) {
      cycle->renew_budget();
      Literal any = kFalse;
      for (const Net net : nets) any = design_.aig.either(any, differs(*cycle, net));
      return design_.aig.is_never(any);
    });
  }

  Equivalence::Sound& design_;
  const Claims& claims_;
  std::vector<std::unique_ptr<Cycle::Attempt>> attempts_;
  std::vector<std::unique_ptr<Cycle>> cycles_;
};

}  // namespace

Equivalence::Equivalence(const Netlist& netlist, std::vector<Qualified> qualified)
    : sound_(std::make_unique<Sound>(netlist, std::move(qualified))) {}

Equivalence::~Equivalence() = default;

bool Equivalence::holds(std::size_t fault) const {
  Claims claims;
  for (int n = 0; n < kMostRounds; ++n) {
    Round round(*sound_, fault, claims);
    if (!round.outputs_are_the_same()) return false;
    const Claims weaker = round.weaker_claims();
    if (weaker.empty()) return true;
    for (const auto& [net, claim] : weaker) claims[net] = claim;
  }
  return false;
}

}  // namespace pru::netlist
