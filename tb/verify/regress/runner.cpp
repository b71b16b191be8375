#include "tb/verify/regress/runner.hpp"

#include <tuple>

#include "tb/verify/regress/choice_ledger.hpp"

namespace pru::regress {

void run_suite(const ModelTarget& target, const Suite& suite, const RunOptions& options,
               const std::function<void(CaseResult)>& finished) {
  std::unique_ptr<dut::Dut> dut = target.load(false);
  std::vector<std::unique_ptr<util::Forked>> running;
  std::vector<std::pair<std::uint64_t, std::string>> labels;  // Index and name, of each of those.
  ChoiceLedger ledger;
  std::uint64_t next = options.shard.number - 1;
  while (!options.interrupted() && (next < suite.size() || !running.empty())) {
    if (next < suite.size() && running.size() < options.jobs) {
      const Scene scene = suite.scene(next);
      if (scene.skipped.empty()) {
        running.push_back(start_trial(target, dut, scene, options.trial));
        labels.emplace_back(next, scene.name);
      } else {
        finished({.index = next, .name = scene.name, .skipped = scene.skipped});
      }
      next += options.shard.count;
    } else if (const auto ended = util::Forked::any_ended(running)) {
      CaseResult result = end_trial(*running[*ended], options.trial);
      std::tie(result.index, result.name) = labels[*ended];
      running.erase(running.begin() + static_cast<std::ptrdiff_t>(*ended));
      labels.erase(labels.begin() + static_cast<std::ptrdiff_t>(*ended));
      if (!result.choices.empty()) result.options = suite.options_for(result.index);
      ledger.enter(result);
      finished(std::move(result));
    }
  }
}

}  // namespace pru::regress
