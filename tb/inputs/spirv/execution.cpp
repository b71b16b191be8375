#include "tb/inputs/spirv/execution.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <span>
#include <utility>

namespace pru::spirv {
namespace {

using spv::Op;
using Word = std::uint32_t;
/// Names a value that is not known: equal symbols are equal values. A global's is its id.
using Symbol = std::uint64_t;

constexpr std::int64_t kMostWork = 4'000'000;  // Instructions run, and values copied at branches.
constexpr int kMostUnknownTurns = 3;
constexpr std::size_t kMostFrames = 256;
constexpr std::uint64_t kMostInvocations = 1024;

/// An integer or a truth value of up to 32 bits, a vector of those, or a pointer. Empty: unknown.
struct Value {
  std::vector<Word> words{};
  Id variable = 0;                      // Of a pointer.
  std::optional<std::int64_t> index{};  // The pointer's first index, or kAnyVertex.
  Symbol symbol = 0;

  [[nodiscard]] std::optional<Word> scalar() const {
    return words.size() == 1 ? std::optional(words[0]) : std::nullopt;
  }
};

struct Frame {
  const Function* function;
  Id block;
  std::size_t next = 0;
  Id result = 0;  // Of the call that made it.
};

struct Path {
  Run run;
  std::vector<Frame> frames;
  std::map<Id, Value> values{};
  std::map<Id, Value> memory{};  // By variable.
  std::map<const Instruction*, int> turns{};
  std::map<Symbol, bool> conditions{};  // What it took each unknown condition to be.
};

std::optional<Word> signed_operation(Op op, std::int64_t a, std::int64_t b) {
  switch (op) {
    case Op::OpSLessThan:
      return a < b;
    case Op::OpSLessThanEqual:
      return a <= b;
    case Op::OpSGreaterThan:
      return a > b;
    case Op::OpSGreaterThanEqual:
      return a >= b;
    case Op::OpSDiv:
      return b == 0 ? std::nullopt : std::optional(static_cast<Word>(a / b));
    case Op::OpSMod:
      return a < 0 || b <= 0 ? std::nullopt : std::optional(static_cast<Word>(a % b));
    default:
      return std::nullopt;
  }
}

std::optional<Word> binary_operation(Op op, Word a, Word b) {
  switch (op) {
    case Op::OpIAdd:
      return a + b;
    case Op::OpISub:
      return a - b;
    case Op::OpIMul:
      return a * b;
    case Op::OpUDiv:
      return b == 0 ? std::nullopt : std::optional(a / b);
    case Op::OpUMod:
      return b == 0 ? std::nullopt : std::optional(a % b);
    case Op::OpShiftLeftLogical:
      return b > 31 ? std::nullopt : std::optional(a << b);
    case Op::OpShiftRightLogical:
      return b > 31 ? std::nullopt : std::optional(a >> b);
    case Op::OpBitwiseAnd:
    case Op::OpLogicalAnd:
      return a & b;
    case Op::OpBitwiseOr:
    case Op::OpLogicalOr:
      return a | b;
    case Op::OpIEqual:
      return a == b;
    case Op::OpINotEqual:
      return a != b;
    case Op::OpULessThan:
      return a < b;
    case Op::OpULessThanEqual:
      return a <= b;
    case Op::OpUGreaterThan:
      return a > b;
    case Op::OpUGreaterThanEqual:
      return a >= b;
    default:
      return signed_operation(op, static_cast<std::int32_t>(a), static_cast<std::int32_t>(b));
  }
}

class Executor {
 public:
  Executor(const Module& module, const Watched& watched) : module_(module), watched_(watched) {}

  /// False if the work is too much.
  bool run_invocation(Id entry, Word invocation) {
    const Function& function = module_.function(entry);
    if (function.blocks.empty()) return false;
    pending_.push_back({{invocation}, {{&function, function.first_block}}});
    place_invocation(pending_.back(), invocation);
    while (!pending_.empty()) {
      Path path = std::move(pending_.back());
      pending_.pop_back();
      for (bool alive = true; alive;) {
        if (++work_ > kMostWork || path.frames.size() > kMostFrames) return false;
        Frame& frame = path.frames.back();
        alive = step(path, *frame.function->blocks.at(frame.block).at(frame.next++));
      }
    }
    return true;
  }

  Runs runs;

 private:
  void place_invocation(Path& path, Word invocation) const {
    if (!watched_.by_vertex) return;
    const Word x = watched_.local_size[0];
    const Word y = watched_.local_size[1];
    for (const Id id : module_.decorated_with(spv::BuiltIn::LocalInvocationIndex)) {
      path.memory[id] = {{invocation}};
    }
    for (const Id id : module_.decorated_with(spv::BuiltIn::LocalInvocationId)) {
      path.memory[id] = {{invocation % x, invocation / x % y, invocation / x / y}};
    }
  }

  [[nodiscard]] Value value_of(const Path& path, Id id) const {
    if (const auto found = path.values.find(id); found != path.values.end()) return found->second;
    const Instruction& definition = module_.definition(id);
    if (definition.opcode == Op::OpVariable) return {.variable = id, .symbol = id};
    if (definition.opcode == Op::OpConstantTrue) return {{1}};
    if (definition.opcode == Op::OpConstantFalse) return {{0}};
    const std::optional<Word> constant = module_.constant(id);
    return constant ? Value{{*constant}} : Value{.symbol = id};
  }

  // Returns whether the path goes on.
  bool step(Path& path, const Instruction& instruction) {
    switch (instruction.opcode) {
      case Op::OpBranch:
        return jump(path, instruction.ids.at(0));
      case Op::OpBranchConditional:
      case Op::OpSwitch:
        return branch(path, instruction);
      case Op::OpFunctionCall:
        return call(path, instruction);
      case Op::OpReturn:
      case Op::OpReturnValue:
        return leave(path, instruction);
      case Op::OpEmitVertex:
      case Op::OpEmitStreamVertex:
        path.run.emitted_unsized = path.run.emitted_unsized || path.run.sized.empty();
        path.run.sized.clear();
        return true;
      default:
        note_stores(path, instruction);
        if (watched_.ends_at_size && !path.run.sized.empty()) {
          runs.paths.push_back(path.run);
          return false;
        }
        if (instruction.result != 0) {
          Value value = compute(path, instruction);
          if (value.words.empty() && value.symbol == 0) value.symbol = name(path, instruction);
          path.values[instruction.result] = std::move(value);
        }
        // Any other end of a block, such as OpUnreachable, ends the path.
        const Frame& frame = path.frames.back();
        return frame.next < frame.function->blocks.at(frame.block).size();
    }
  }

  // The OpPhis at a block's start all read what was there before any of them.
  bool jump(Path& path, Id label) const {
    Frame& frame = path.frames.back();
    const Id from = std::exchange(frame.block, label);
    frame.next = 0;
    std::vector<std::pair<Id, Value>> chosen;
    for (const Instruction* phi : frame.function->blocks.at(label)) {
      for (std::size_t i = 1; phi->opcode == Op::OpPhi && i < phi->ids.size(); i += 2) {
        if (phi->ids[i] == from) chosen.emplace_back(phi->result, value_of(path, phi->ids[i - 1]));
      }
    }
    for (auto& [id, value] : chosen) path.values[id] = std::move(value);
    return true;
  }

  bool branch(Path& path, const Instruction& instruction) {
    const std::vector<Id>& ids = instruction.ids;
    if (const std::optional<Word> known = value_of(path, ids.at(0)).scalar()) {
      if (instruction.opcode != Op::OpSwitch) return jump(path, ids.at(*known != 0 ? 1 : 2));
      for (std::size_t i = 2; i + 1 < instruction.operands.size(); i += 2) {
        if (instruction.operands[i] == *known) return jump(path, instruction.operands[i + 1]);
      }
      return jump(path, ids.at(1));
    }
    if (++path.turns[&instruction] > kMostUnknownTurns) {
      runs.cut_loops = true;
      return false;
    }
    const Symbol condition = instruction.opcode == Op::OpSwitch ? 0 : value_of(path, ids[0]).symbol;
    if (const auto taken = path.conditions.find(condition); taken != path.conditions.end()) {
      return jump(path, ids.at(taken->second ? 1 : 2));
    }
    if (condition != 0) path.conditions[condition] = false;
    for (std::size_t i = 2; i < ids.size() && work_ <= kMostWork; ++i) {
      work_ += std::ssize(path.values) + std::ssize(path.memory) + std::ssize(path.run.sized);
      jump(pending_.emplace_back(path), ids[i]);
    }
    if (condition != 0) path.conditions[condition] = true;
    return jump(path, ids.at(1));
  }

  bool call(Path& path, const Instruction& instruction) const {
    const Function& function = module_.function(instruction.ids.at(0));
    if (function.blocks.empty()) return true;
    for (std::size_t i = 0; i < function.parameters.size(); ++i) {
      path.values[function.parameters[i]] = value_of(path, instruction.ids.at(i + 1));
    }
    path.frames.push_back({&function, function.first_block, 0, instruction.result});
    return true;
  }

  bool leave(Path& path, const Instruction& instruction) {
    if (!instruction.ids.empty()) {
      path.values[path.frames.back().result] = value_of(path, instruction.ids[0]);
    }
    path.frames.pop_back();
    if (path.frames.empty()) runs.paths.push_back(path.run);
    return !path.frames.empty();
  }

  void note_stores(Path& path, const Instruction& instruction) const {
    const Op op = instruction.opcode;
    if (op != Op::OpStore && op != Op::OpCopyMemory && op != Op::OpExtInst) return;
    if (op == Op::OpExtInst) {  // Such as modf, which writes through a pointer.
      for (const Id id : instruction.ids) path.memory.erase(value_of(path, id).variable);
      if (watched_.size_stores.contains(&instruction)) path.run.sized.insert(kAnyVertex);
      return;
    }
    const Value pointer = value_of(path, instruction.ids.at(0));
    const Value stored = op == Op::OpStore ? value_of(path, instruction.ids.at(1)) : Value{};
    if (watched_.size_stores.contains(&instruction)) {
      path.run.sized.insert(watched_.by_vertex ? pointer.index.value_or(kAnyVertex) : kAnyVertex);
    } else if (watched_.point_stores.contains(&instruction)) {
      path.run.points.insert(stored.words.size() == 1 ? stored.words[0] : kAnyVertex);
    } else if (pointer.variable != 0 && is_own(pointer.variable)) {
      path.memory[pointer.variable] = pointer.index ? Value{} : stored;
    }
  }

  // Other invocations may write any other memory.
  [[nodiscard]] bool is_own(Id variable) const {
    const auto storage =
        static_cast<spv::StorageClass>(module_.definition(variable).operands.at(0));
    return storage == spv::StorageClass::Function || storage == spv::StorageClass::Private;
  }

  [[nodiscard]] bool gives_the_same_each_time(const Path& path,
                                              const Instruction& instruction) const {
    const Op op = instruction.opcode;
    if (op != Op::OpLoad) {
      return op == Op::OpAccessChain || op == Op::OpCompositeExtract ||
             (op >= Op::OpConvertFToU && op <= Op::OpBitCount);  // Arithmetic and comparisons.
    }
    const Id variable = value_of(path, instruction.ids.at(0)).variable;
    return variable != 0 && module_.is_read_only(variable);
  }

  // The same operation on the same values gets the same symbol.
  Symbol name(const Path& path, const Instruction& instruction) {
    if (!gives_the_same_each_time(path, instruction)) return ++last_symbol_;
    std::vector<Symbol> key{static_cast<Symbol>(instruction.opcode), instruction.type};
    for (const Id id : instruction.ids) {
      const Value value = value_of(path, id);
      if (value.words.empty() && value.symbol == 0) return ++last_symbol_;
      key.insert(key.end(), {value.words.size(), value.words.empty() ? value.symbol : 0});
      key.insert(key.end(), value.words.begin(), value.words.end());
    }
    const std::span literals = std::span(instruction.operands).subspan(instruction.ids.size());
    key.insert(key.end(), literals.begin(), literals.end());
    return symbols_.try_emplace(std::move(key), ++last_symbol_).first->second;
  }

  static Value element(const Value& vector, std::int64_t index) {
    return index >= 0 && index < std::ssize(vector.words) ? Value{{vector.words[index]}} : Value{};
  }

  Value compute(Path& path, const Instruction& instruction) const {
    const std::vector<Id>& ids = instruction.ids;
    if (instruction.opcode == Op::OpVariable) {
      path.memory[instruction.result] = ids.empty() ? Value{} : value_of(path, ids[0]);
      return {{}, instruction.result};
    }
    if (ids.empty()) return {};
    if (instruction.opcode == Op::OpPhi) return path.values[instruction.result];
    Value first = value_of(path, ids[0]);
    const std::optional<Word> a = first.scalar();
    const std::optional<Word> b = ids.size() > 1 ? value_of(path, ids[1]).scalar() : std::nullopt;
    switch (instruction.opcode) {
      case Op::OpAccessChain:
      case Op::OpInBoundsAccessChain:
        if (!first.index && ids.size() > 1) first.index = b ? std::int64_t{*b} : kAnyVertex;
        first.symbol = 0;
        return first;
      case Op::OpLoad: {
        const auto found = path.memory.find(first.variable);
        if (found == path.memory.end()) return {};
        return first.index ? element(found->second, *first.index) : found->second;
      }
      case Op::OpCopyObject:
        return first;
      case Op::OpBitcast:
        return module_.is_word(instruction.type) ? first : Value{};
      case Op::OpCompositeExtract:
        return element(first, instruction.operands.at(1));
      case Op::OpLogicalNot:
        return a ? Value{{*a ^ 1}} : Value{};
      case Op::OpSelect:
        return a ? value_of(path, ids.at(*a != 0 ? 1 : 2)) : Value{};
      default:
        const auto result = a && b ? binary_operation(instruction.opcode, *a, *b) : std::nullopt;
        return result ? Value{{*result}} : Value{};
    }
  }

  const Module& module_;
  const Watched& watched_;
  std::vector<Path> pending_;
  std::int64_t work_ = 0;
  std::map<std::vector<Symbol>, Symbol> symbols_;
  Symbol last_symbol_ = std::numeric_limits<Id>::max();
};

}  // namespace

std::optional<Runs> execute(const Module& module, Id entry, const Watched& watched) {
  std::uint64_t invocations = 1;
  for (const Word side : watched.local_size) {
    invocations *= side;
    if (invocations == 0 || invocations > kMostInvocations) return std::nullopt;
  }
  Executor executor(module, watched);
  for (Word invocation = 0; invocation < invocations; ++invocation) {
    if (!executor.run_invocation(entry, invocation)) return std::nullopt;
  }
  return std::move(executor.runs);
}

}  // namespace pru::spirv
