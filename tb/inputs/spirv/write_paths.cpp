#include "tb/inputs/spirv/write_paths.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "pru/core/error.hpp"

namespace pru::spirv {
namespace {

// The states that the output can be in at some place: a union of these two.
using States = unsigned;
constexpr States kUnwrittenState = 1;
constexpr States kWrittenState = 2;

constexpr int kMaxCallDepth = 256;

class PathFollower {
 public:
  PathFollower(const Module& module, const InstructionSet& stores)
      : module_(module), stores_(stores) {}

  // The states in which the function can return.
  States call(Id id, States before, int depth) {
    if (depth > kMaxCallDepth) {
      throw InputError(fmt::format("{}: calls are recursive, or nested more than {} deep",
                                   module_.name(), kMaxCallDepth));
    }
    const auto known = returns_.find({id, before});
    if (known != returns_.end()) return known->second;
    const Function& function = module_.function(id);
    const States after = function.blocks.empty() ? before : follow(function, before, depth);
    return returns_[{id, before}] = after;
  }

  [[nodiscard]] const std::map<const Instruction*, States>& at_emits() const { return at_emits_; }

 private:
  States follow(const Function& function, States before, int depth) {
    States returned = 0;
    std::unordered_map<Id, States> seen;
    std::vector<std::pair<Id, States>> pending{{function.first_block, before}};
    while (!pending.empty()) {
      auto [label, states] = pending.back();
      pending.pop_back();
      states &= ~seen[label];
      if (states == 0) continue;
      seen[label] |= states;
      for (const Instruction* instruction : function.blocks.at(label)) {
        if (states == 0) break;  // A call that never returns.
        states = step(*instruction, states, depth);
        const spv::Op op = instruction->opcode;
        if (op == spv::Op::OpReturn || op == spv::Op::OpReturnValue) returned |= states;
        if (op != spv::Op::OpBranch && op != spv::Op::OpBranchConditional &&
            op != spv::Op::OpSwitch) {
          continue;
        }
        for (const Id target : instruction->ids) {
          if (function.blocks.contains(target)) pending.emplace_back(target, states);
        }
      }
    }
    return returned;
  }

  States step(const Instruction& instruction, States states, int depth) {
    if (stores_.contains(&instruction)) return kWrittenState;
    if (instruction.opcode == spv::Op::OpFunctionCall) {
      return call(instruction.ids.at(0), states, depth + 1);
    }
    if (instruction.opcode != spv::Op::OpEmitVertex &&
        instruction.opcode != spv::Op::OpEmitStreamVertex) {
      return states;
    }
    at_emits_[&instruction] |= states;
    return kUnwrittenState;
  }

  const Module& module_;
  const InstructionSet& stores_;
  std::map<std::pair<Id, States>, States> returns_;
  std::map<const Instruction*, States> at_emits_;
};

}  // namespace

Writes follow_writes(const Module& module, Id entry, const InstructionSet& stores, bool initialised,
                     bool emits) {
  if (stores.empty() && !initialised) return {};
  PathFollower follower(module, stores);
  States leaving = follower.call(entry, initialised ? kWrittenState : kUnwrittenState, 0);
  bool bare_emit = false;
  if (emits) {
    leaving = 0;
    for (const auto& [emit, states] : follower.at_emits()) {
      bare_emit = bare_emit || states == kUnwrittenState;
      leaving |= states;
    }
  }
  const bool reach = (leaving & kWrittenState) != 0;
  if (bare_emit) return {Written::kNotBeforeEachEmit, reach};
  if (leaving == kUnwrittenState) return {};
  return {(leaving & kUnwrittenState) != 0 ? Written::kOnSomePaths : Written::kAlways, reach};
}

}  // namespace pru::spirv
