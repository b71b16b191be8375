#include "tb/inputs/spirv/module.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <span>
#include <spirv-tools/libspirv.hpp>

#include "pru/core/error.hpp"

namespace pru::spirv {
namespace {

constexpr spv_target_env kEnvironment = SPV_ENV_UNIVERSAL_1_6;

std::vector<std::uint32_t> read_words(const io::Source& source) {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{}: {}", source.name(), why));
  };
  io::ByteReader reader(source);
  std::string bytes;
  for (auto part = reader.peek(1); !part.empty(); part = reader.peek(1)) {
    if (bytes.size() + part.size() > kMaxModuleBytes) {
      refuse(fmt::format("a SPIR-V module may have at most {} MiB", kMaxModuleBytes >> 20));
    }
    bytes += part;
    reader.consume(part.size());
  }
  std::vector<std::uint32_t> words(bytes.size() / 4);
  if (!words.empty()) std::memcpy(words.data(), bytes.data(), words.size() * 4);
  if (!words.empty() && words[0] == __builtin_bswap32(spv::MagicNumber)) {
    for (std::uint32_t& word : words) word = __builtin_bswap32(word);
  }
  if (words.empty() || words[0] != spv::MagicNumber) {
    refuse("byte 0: not a SPIR-V binary; make one with glslangValidator -V or spirv-as");
  }
  if (bytes.size() % 4 != 0) {
    refuse(fmt::format("byte {}: damaged SPIR-V: it ends inside a word", words.size() * 4));
  }
  return words;
}

// The first line of the library's message, which may quote names from the module.
std::string printable_line(std::string_view message) {
  constexpr std::size_t kLongest = 300;
  std::string line(message.substr(0, std::min(message.find('\n'), kLongest)));
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return line;
}

void require_well_formed(const std::vector<std::uint32_t>& words, const std::string& name) {
  std::string fault;
  spvtools::SpirvTools tools(kEnvironment);
  tools.SetMessageConsumer(
      [&](spv_message_level_t level, const char*, const spv_position_t&, const char* message) {
        if (level <= SPV_MSG_ERROR && fault.empty()) fault = printable_line(message);
      });
  spvtools::ValidatorOptions options;
  options.SetSkipBlockLayout(true);  // Which layouts are legal depends on the device.
  if (!tools.Validate(words.data(), words.size(), options)) {
    throw InputError(fmt::format("{}: damaged or invalid SPIR-V: {}", name, fault));
  }
}

spv_result_t keep_instruction(void* list, const spv_parsed_instruction_t* parsed) {
  Instruction instruction{static_cast<spv::Op>(parsed->opcode), parsed->type_id, parsed->result_id};
  for (const spv_parsed_operand_t& operand : std::span(parsed->operands, parsed->num_operands)) {
    if (operand.type == SPV_OPERAND_TYPE_RESULT_ID) continue;
    if (operand.type == SPV_OPERAND_TYPE_TYPE_ID && operand.offset == 1) continue;
    const std::span words(parsed->words + operand.offset, operand.num_words);
    instruction.operands.insert(instruction.operands.end(), words.begin(), words.end());
    if (operand.type == SPV_OPERAND_TYPE_ID) instruction.ids.push_back(words[0]);
  }
  static_cast<std::vector<Instruction>*>(list)->push_back(std::move(instruction));
  return SPV_SUCCESS;
}

}  // namespace

Module::Module(const io::Source& source) : name_(source.name()) {
  const std::vector<std::uint32_t> words = read_words(source);
  require_well_formed(words, name_);
  const spvtools::Context context(kEnvironment);
  if (spvBinaryParse(context.CContext(), &instructions_, words.data(), words.size(), nullptr,
                     keep_instruction, nullptr) != SPV_SUCCESS) {
    throw InputError(name_ + ": damaged SPIR-V");
  }
  index();
}

bool Module::is_word(Id type) const {
  return definition(type).opcode == spv::Op::OpTypeInt && definition(type).operands.at(0) == 32;
}

std::optional<std::uint32_t> Module::constant(Id id) const {
  const Instruction& instruction = definition(id);
  if (instruction.opcode != spv::Op::OpConstant || !is_word(instruction.type)) return std::nullopt;
  return instruction.operands.at(0);
}

std::vector<Id> Module::decorated_with(spv::BuiltIn built_in) const {
  const auto found = built_ins_.find(built_in);
  return found == built_ins_.end() ? std::vector<Id>{} : found->second;
}

bool Module::is_read_only(Id variable) const {
  using spv::StorageClass;
  const auto storage = static_cast<StorageClass>(definition(variable).operands.at(0));
  if (storage != StorageClass::Uniform) {
    return storage == StorageClass::Input || storage == StorageClass::PushConstant;
  }
  // Before SPIR-V 1.3 a storage buffer is a Uniform too, and only its block's type tells.
  const Instruction* type = &definition(definition(definition(variable).type).ids.at(0));
  while (type->opcode == spv::Op::OpTypeArray || type->opcode == spv::Op::OpTypeRuntimeArray) {
    type = &definition(type->ids.at(0));
  }
  return !buffer_blocks_.contains(type->result);
}

void Module::index() {
  Function* function = nullptr;
  Id block = 0;
  for (const Instruction& instruction : instructions_) {
    if (instruction.result != 0) definitions_[instruction.result] = &instruction;
    const std::vector<std::uint32_t>& words = instruction.operands;
    if (instruction.opcode == spv::Op::OpDecorate &&
        static_cast<spv::Decoration>(words.at(1)) == spv::Decoration::BuiltIn) {
      built_ins_[static_cast<spv::BuiltIn>(words.at(2))].push_back(words[0]);
    } else if (instruction.opcode == spv::Op::OpDecorate &&
               static_cast<spv::Decoration>(words.at(1)) == spv::Decoration::BufferBlock) {
      buffer_blocks_.insert(words[0]);
    } else if (function != nullptr && instruction.opcode == spv::Op::OpFunctionParameter) {
      function->parameters.push_back(instruction.result);
    } else if (instruction.opcode == spv::Op::OpFunction) {
      function = &functions_[instruction.result];
    } else if (instruction.opcode == spv::Op::OpFunctionEnd) {
      function = nullptr;
      block = 0;
    } else if (function != nullptr && instruction.opcode == spv::Op::OpLabel) {
      block = instruction.result;
      if (function->first_block == 0) function->first_block = block;
    } else if (function != nullptr && block != 0) {
      function->blocks[block].push_back(&instruction);
      function->body.push_back(&instruction);
    }
  }
}

}  // namespace pru::spirv
