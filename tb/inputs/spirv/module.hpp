#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <spirv/unified1/spirv.hpp11>
#include <string>
#include <unordered_map>
#include <vector>

#include "pru/io/text/source.hpp"

namespace pru::spirv {

using Id = std::uint32_t;

inline constexpr std::size_t kMaxModuleBytes = std::size_t{64} << 20;

struct Instruction {
  spv::Op opcode;
  Id type = 0;                            ///< 0 if it has none.
  Id result = 0;                          ///< Likewise.
  std::vector<std::uint32_t> operands{};  ///< The words after those two.
  std::vector<Id> ids{};                  ///< Those of the operands that are ids.
};

struct Function {
  Id first_block = 0;
  std::vector<Id> parameters;
  /// By label.
  std::unordered_map<Id, std::vector<const Instruction*>> blocks;
  std::vector<const Instruction*> body;  ///< In the module's order.
};

/// A SPIR-V binary of either byte order that SPIRV-Tools finds well formed, whatever Vulkan's own
/// rules say of it. Anything else throws InputError.
///
///     const Module module(path);
///     for (const Instruction& instruction : module.instructions()) ...
class Module {
 public:
  explicit Module(const io::Source& source);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Instruction>& instructions() const { return instructions_; }
  [[nodiscard]] const Instruction& definition(Id id) const { return *definitions_.at(id); }
  [[nodiscard]] const Function& function(Id id) const { return functions_.at(id); }
  /// Whether the type is a 32-bit integer.
  [[nodiscard]] bool is_word(Id type) const;
  /// The value of a constant of such a type; nothing for any other id.
  [[nodiscard]] std::optional<std::uint32_t> constant(Id id) const;
  /// The objects that are this built-in as a whole.
  [[nodiscard]] std::vector<Id> decorated_with(spv::BuiltIn built_in) const;
  /// Whether the variable keeps one value while an invocation runs.
  [[nodiscard]] bool is_read_only(Id variable) const;

 private:
  void index();

  std::string name_;
  std::vector<Instruction> instructions_;
  std::unordered_map<Id, const Instruction*> definitions_;
  std::unordered_map<Id, Function> functions_;
  std::map<spv::BuiltIn, std::vector<Id>> built_ins_;
  std::set<Id> buffer_blocks_;
};

}  // namespace pru::spirv
