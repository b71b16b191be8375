#pragma once

#include <string>
#include <vector>

#include "pru/check/choices/choices.hpp"
#include "tb/verify/regress/results.hpp"

namespace pru::regress {

/// Holds a design to one set of choices across scenes, each of which was judged alone.
///
///     ChoiceLedger ledger;
///     for (CaseResult& result : finished) ledger.enter(result);
class ChoiceLedger {
 public:
  /// Fails the scene if it contradicts those before it. If it adds nothing to them, its `choices`
  /// are dropped, so that a journal holds only a few.
  void enter(CaseResult& result);

  [[nodiscard]] const check::Choices& choices() const { return choices_; }

 private:
  struct Origin {
    std::string name;
    std::vector<std::string> options;
  };

  void blame(CaseResult& result, check::Failure conflict) const;

  check::Choices choices_;
  std::vector<Origin> origins_;  // Of each of its witnesses.
};

}  // namespace pru::regress
