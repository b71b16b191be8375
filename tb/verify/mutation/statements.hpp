#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/error.hpp"
#include "tb/verify/mutation/fault.hpp"

namespace pru::mutation {

/// The text of Verilog or SystemVerilog files, by name.
using Sources = std::map<std::string, std::string>;
using Names = std::set<std::string, std::less<>>;

/// Every fault of the logic that runs: assignments, conditions, functions and input ports.
/// Declarations and what is evaluated at elaboration cannot be switched at run time, so a parameter
/// is mutated where it is used. Unless `modules` is empty, other modules are passed over.
/// A statement that it does not understand gets no fault, and `note` is told of it.
/// Throws InputError for a file that is cut short or nests too deeply.
std::vector<Fault> all_faults(const Sources& sources, const MessageHandler& note = {},
                              const Names& modules = {});

/// Spaces do not count.
std::uint64_t hash_text(std::string_view text, std::uint64_t state = 0);

}  // namespace pru::mutation
