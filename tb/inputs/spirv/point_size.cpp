#include "tb/inputs/spirv/point_size.hpp"

#include <fmt/core.h>

#include <spirv/unified1/GLSL.std.450.h>
#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "pru/core/error.hpp"
#include "tb/inputs/spirv/refinement.hpp"

namespace pru::spirv {
namespace {

using Model = spv::ExecutionModel;
using spv::Op;

constexpr std::array kStagesInOrder{Model::Vertex, Model::TessellationControl,
                                    Model::TessellationEvaluation, Model::Geometry};

bool is_mesh(Model model) { return model == Model::MeshEXT || model == Model::MeshNV; }
bool is_array(const Instruction& type) {
  return type.opcode == Op::OpTypeArray || type.opcode == Op::OpTypeRuntimeArray;
}

/// A variable that is PointSize, or an array or a block with PointSize in it.
struct Holder {
  const Instruction* variable;
  Id type;                              // Of the decorated variable or member.
  std::size_t arrays = 0;               // Levels of array around the block.
  std::optional<std::uint32_t> member;  // Nothing if the variable itself is decorated.

  [[nodiscard]] spv::StorageClass storage() const {
    return static_cast<spv::StorageClass>(variable->operands.at(0));
  }
};

struct Decorated {
  std::set<Id> objects;
  std::multimap<Id, std::uint32_t> members;  // By the type of their block.
};

bool says_point_size(std::span<const std::uint32_t> decoration) {
  return decoration.size() == 2 &&
         static_cast<spv::Decoration>(decoration[0]) == spv::Decoration::BuiltIn &&
         static_cast<spv::BuiltIn>(decoration[1]) == spv::BuiltIn::PointSize;
}

Decorated find_decorated(const Module& module) {
  Decorated found;
  for (const Instruction& instruction : module.instructions()) {
    const std::span words = instruction.operands;
    if (instruction.opcode == Op::OpDecorate && says_point_size(words.subspan(1))) {
      found.objects.insert(words[0]);
    } else if (instruction.opcode == Op::OpMemberDecorate && says_point_size(words.subspan(2))) {
      found.members.emplace(words[0], words[1]);
    } else if (instruction.opcode == Op::OpGroupDecorate && found.objects.contains(words[0])) {
      found.objects.insert(words.begin() + 1, words.end());
    } else if (instruction.opcode == Op::OpGroupMemberDecorate &&
               found.objects.contains(words[0])) {
      for (std::size_t i = 2; i < words.size(); i += 2) {
        found.members.emplace(words[i - 1], words[i]);
      }
    }
  }
  return found;
}

std::vector<Holder> find_holders(const Module& module) {
  const Decorated decorated = find_decorated(module);
  std::vector<Holder> holders;
  for (const Instruction& variable : module.instructions()) {
    if (variable.opcode != Op::OpVariable) continue;
    Id type = module.definition(variable.type).ids.at(0);
    if (decorated.objects.contains(variable.result)) holders.push_back({&variable, type, 0, {}});
    std::size_t arrays = 0;
    for (; is_array(module.definition(type)); ++arrays) type = module.definition(type).ids.at(0);
    const auto [first, last] = decorated.members.equal_range(type);
    for (auto it = first; it != last; ++it) {
      holders.push_back(
          {&variable, module.definition(type).ids.at(it->second), arrays, it->second});
    }
  }
  return holders;
}

// The instructions of a function and of all that it calls, each function's in order.
std::vector<const Instruction*> reachable_code(const Module& module, Id entry) {
  std::vector<const Instruction*> code = module.function(entry).body;
  std::set<Id> called{entry};
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i]->opcode != Op::OpFunctionCall || !called.insert(code[i]->ids.at(0)).second)
      continue;
    const auto& body = module.function(code[i]->ids.at(0)).body;
    code.insert(code.end(), body.begin(), body.end());
  }
  return code;
}

struct Accesses {
  bool used = false;
  bool loaded = false;
  InstructionSet stores;
};

// Whether a chain that starts `depth` indices into the holder stays on the way to PointSize.
bool chain_leads_there(const Module& module, const Holder& holder, std::size_t depth,
                       std::span<const Id> indices) {
  if (!holder.member || depth > holder.arrays || depth + indices.size() <= holder.arrays) {
    return true;
  }
  const Instruction& index = module.definition(indices[holder.arrays - depth]);
  return (index.operands.empty() ? 0 : index.operands[0]) == *holder.member;
}

Accesses find_accesses(const Module& module, const Holder& holder,
                       std::span<const Instruction* const> code) {
  Accesses found;
  // Pointers to PointSize or to something around it, and how many indices led to each.
  std::unordered_map<Id, std::size_t> depths{{holder.variable->result, 0}};
  for (const Instruction* instruction : code) {
    const std::span ids = instruction->ids;
    const auto points_there = [&](std::size_t i) {
      return i < ids.size() && depths.contains(ids[i]);
    };
    found.used = found.used || std::ranges::count(ids, holder.variable->result) != 0;
    const Op op = instruction->opcode;
    if (op == Op::OpAccessChain || op == Op::OpInBoundsAccessChain || op == Op::OpCopyObject) {
      if (points_there(0) && chain_leads_there(module, holder, depths[ids[0]], ids.subspan(1))) {
        depths.emplace(instruction->result, depths[ids[0]] + ids.size() - 1);
      }
    } else if (op == Op::OpStore || op == Op::OpCopyMemory) {
      if (points_there(0)) found.stores.insert(instruction);
      found.loaded = found.loaded || points_there(1);
    } else if (op == Op::OpExtInst && instruction->operands.at(1) == GLSLstd450Modf) {
      if (points_there(2)) found.stores.insert(instruction);
    } else if (op == Op::OpLoad) {
      found.loaded = found.loaded || points_there(0);
    }
  }
  return found;
}

// Where a stage sees several vertices, it has an array with an element for each. Storage that
// another rule forbids is not held to this one too.
bool may_be_arrayed(Model model, spv::StorageClass storage) {
  if (model == Model::Vertex) return false;
  const bool one_vertex = model == Model::TessellationEvaluation || model == Model::Geometry;
  return !one_vertex || storage != spv::StorageClass::Output;
}

void check_valid_usage(const Module& module, const Holder& holder, EntryPoint& entry) {
  const auto violate = [&](int number, std::string what) {
    Violation violation{fmt::format("VUID-PointSize-PointSize-{:05}", number), std::move(what)};
    if (std::ranges::count(entry.violations, violation) == 0) entry.violations.push_back(violation);
  };
  const bool output = holder.storage() == spv::StorageClass::Output;
  if (entry.model == Model::Vertex || is_mesh(entry.model)) {
    if (!output) violate(4315, "PointSize must be an Output in a vertex or mesh stage");
  } else if (std::ranges::count(kStagesInOrder, entry.model) == 0) {
    violate(4314, "only vertex, tessellation, geometry and mesh stages may use PointSize");
  } else if (!output && holder.storage() != spv::StorageClass::Input) {
    violate(4316, "PointSize must be an Input or an Output in a tessellation or geometry stage");
  }
  const Instruction* type = &module.definition(holder.type);
  if (!holder.member && may_be_arrayed(entry.model, holder.storage()) &&
      type->opcode == Op::OpTypeArray) {
    type = &module.definition(type->ids.at(0));
  }
  if (type->opcode != Op::OpTypeFloat || type->operands.at(0) != 32) {
    violate(4317, "PointSize must be a 32-bit floating-point scalar");
  }
}

std::string literal_string(std::span<const std::uint32_t> words) {
  std::string text;
  for (const std::byte byte : std::as_bytes(words)) {
    if (byte == std::byte{0}) break;
    text += static_cast<char>(byte);
  }
  return text;
}

// The operands of one of a function's execution modes, if it has that mode.
std::optional<std::span<const std::uint32_t>> find_mode(const Module& module, Id function,
                                                        spv::ExecutionMode mode) {
  for (const Instruction& instruction : module.instructions()) {
    const std::span words = instruction.operands;
    if ((instruction.opcode == Op::OpExecutionMode ||
         instruction.opcode == Op::OpExecutionModeId) &&
        words[0] == function && static_cast<spv::ExecutionMode>(words[1]) == mode) {
      return words.subspan(2);
    }
  }
  return std::nullopt;
}

bool makes_points(const Module& module, Id function, Model model,
                  std::span<const Instruction* const> code) {
  if (model == Model::Vertex) return true;
  if (model != Model::Geometry && !is_mesh(model)) {
    return find_mode(module, function, spv::ExecutionMode::PointMode).has_value();
  }
  if (!find_mode(module, function, spv::ExecutionMode::OutputPoints)) return false;
  bool counts_none = false;
  for (const Instruction* instruction : code) {
    const Op op = instruction->opcode;
    if (op == Op::OpEmitVertex || op == Op::OpEmitStreamVertex) return true;
    if (op != Op::OpSetMeshOutputsEXT) continue;
    if (module.constant(instruction->ids.at(1)) != 0U) return true;
    counts_none = true;
  }
  return is_mesh(model) && !counts_none;
}

// A side that a specialization constant gives is 0.
std::array<std::uint32_t, 3> local_size(const Module& module, Id function) {
  std::array<std::uint32_t, 3> sides{};
  const auto literals = find_mode(module, function, spv::ExecutionMode::LocalSize);
  const auto ids = find_mode(module, function, spv::ExecutionMode::LocalSizeId);
  for (const Id id : module.decorated_with(spv::BuiltIn::WorkgroupSize)) {
    if (module.definition(id).opcode != Op::OpConstantComposite) return sides;
  }
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (literals) sides[i] = (*literals)[i];
    if (ids) sides[i] = module.constant((*ids)[i]).value_or(0);
  }
  return sides;
}

InstructionSet point_index_stores(const Module& module, std::span<const Instruction* const> code) {
  InstructionSet stores;
  for (const auto built_in :
       {spv::BuiltIn::PrimitivePointIndicesEXT, spv::BuiltIn::PrimitiveIndicesNV}) {
    for (const Id id : module.decorated_with(built_in)) {
      stores.merge(find_accesses(module, {&module.definition(id), 0, 0, {}}, code).stores);
    }
  }
  return stores;
}

EntryPoint inspect_entry(const Module& module, const Instruction& declaration,
                         std::span<const Holder> holders) {
  EntryPoint entry{module.name(), literal_string(std::span(declaration.operands).subspan(2)),
                   static_cast<Model>(declaration.operands.at(0))};
  const Id function = declaration.ids.at(0);
  const std::vector<const Instruction*> code = reachable_code(module, function);
  InstructionSet stores;
  bool initialised = false;
  for (const Holder& holder : holders) {
    Accesses accesses = find_accesses(module, holder, code);
    // Vulkan counts a place in the interface as a use.
    if (!accesses.used && std::ranges::count(declaration.ids, holder.variable->result) == 0) {
      continue;
    }
    check_valid_usage(module, holder, entry);
    if (holder.storage() == spv::StorageClass::Input && accesses.loaded) entry.reads_input = true;
    if (holder.storage() != spv::StorageClass::Output) continue;
    stores.merge(accesses.stores);
    initialised = initialised || !holder.variable->ids.empty();
  }
  const bool emits = entry.model == Model::Geometry;
  const Writes writes = follow_writes(module, function, stores, initialised, emits);
  entry.written = writes.written;
  entry.sizes_a_vertex = writes.reach_a_vertex;
  entry.has_store = !stores.empty() || initialised;
  entry.makes_points = makes_points(module, function, entry.model, code);
  if (initialised || entry.written < Written::kOnSomePaths) return entry;
  if (is_mesh(entry.model)) {
    const Watched watched{stores,
                          entry.makes_points ? point_index_stores(module, code) : InstructionSet{},
                          true, local_size(module, function)};
    const std::optional<Written> written = written_in_mesh(module, function, watched);
    entry.written = written.value_or(entry.written);
    entry.decided = written.has_value();
  } else if (entry.written == Written::kOnSomePaths) {
    entry.written = written_in_loops(module, function, stores, emits);
  }
  return entry;
}

// The entries of the last of `models` that has any.
std::vector<const EntryPoint*> latest_of(std::span<const Model> models,
                                         std::span<const EntryPoint> entries) {
  std::vector<const EntryPoint*> found;
  for (auto model = models.rbegin(); model != models.rend() && found.empty(); ++model) {
    for (const EntryPoint& entry : entries) {
      if (entry.model == *model) found.push_back(&entry);
    }
  }
  return found;
}

}  // namespace

std::vector<EntryPoint> inspect_point_size(const io::Source& source) {
  const Module module(source);
  const std::vector<Holder> holders = find_holders(module);
  std::vector<EntryPoint> entries;
  for (const Instruction& instruction : module.instructions()) {
    if (instruction.opcode != Op::OpEntryPoint) continue;
    entries.push_back(inspect_entry(module, instruction, holders));
  }
  if (entries.empty()) throw InputError(module.name() + ": the module has no entry point");
  return entries;
}

std::vector<const EntryPoint*> last_stages(std::span<const EntryPoint> entries) {
  std::vector<const EntryPoint*> last =
      latest_of(std::array{Model::Vertex, Model::TessellationEvaluation, Model::Geometry}, entries);
  for (const EntryPoint& entry : entries) {
    if (is_mesh(entry.model)) last.push_back(&entry);
  }
  return last;
}

std::vector<const EntryPoint*> stages_before(const EntryPoint& entry,
                                             std::span<const EntryPoint> entries) {
  const auto* own = std::ranges::find(kStagesInOrder, entry.model);
  if (own == kStagesInOrder.end()) return {};
  return latest_of({kStagesInOrder.begin(), own}, entries);
}

std::string model_name(Model model) {
  static const std::map<Model, std::string> kNames{
      {Model::Vertex, "Vertex"},
      {Model::TessellationControl, "TessellationControl"},
      {Model::TessellationEvaluation, "TessellationEvaluation"},
      {Model::Geometry, "Geometry"},
      {Model::Fragment, "Fragment"},
      {Model::GLCompute, "GLCompute"},
      {Model::TaskNV, "TaskNV"},
      {Model::MeshNV, "MeshNV"},
      {Model::TaskEXT, "TaskEXT"},
      {Model::MeshEXT, "MeshEXT"}};
  const auto found = kNames.find(model);
  return found != kNames.end() ? found->second
                               : fmt::format("execution model {}", static_cast<unsigned>(model));
}

}  // namespace pru::spirv
