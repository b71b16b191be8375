#pragma once

#include <vector>

#include "tb/explore/findings.hpp"
#include "tb/explore/synthesis.hpp"

namespace pru::explore {

/// What to find out.
struct Question {
  Space space;
  std::vector<Requirement> requirements{};
  const Metric* metric = nullptr;  ///< For the Pareto front; null: chosen from the results.
  std::size_t to_synthesize = 0;   ///< How many configurations.
  SynthesisOptions synthesis{};
  bool timing = false;        ///< Measure throughput, even if nothing else asks for it.
  bool architecture = false;  ///< The space is from widen_to_architecture().

  /// Whether it is answered by descend(), and not by measuring the whole space.
  [[nodiscard]] bool needs_descent() const;
  [[nodiscard]] bool needs_timing() const;
};

/// Measures, synthesizes the candidates that matter, and chooses the best. The question and the
/// lab must outlive the findings. Throws InputError if the workload says nothing about a metric
/// that is asked for.
Findings answer(const Question& question, Lab& lab);

/// Runs the model and the RTL side by side on the workload, and adds the outcome to the summary.
/// Returns whether they agree.
bool cosimulate_best(Findings& findings, const MessageHandler& notify);

}  // namespace pru::explore
