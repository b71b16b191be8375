#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "tb/verify/mutation/statements.hpp"

namespace pru::mutation {

/// The .sv files that pru.f lists. Throws InputError.
Sources read_sources(const std::filesystem::path& rtl);

/// Draws one fault of each kind from each file, then a second, and so on until there are `count`.
/// A fault's rank depends only on the seed and its id, so an edit leaves most of a sample as it
/// was, and a smaller sample is the start of a larger.
std::vector<Fault> draw_faults(std::vector<Fault> faults, std::uint64_t seed, std::size_t count);

/// The environment variable that a switched design reads when it starts.
inline constexpr const char* kSwitchVariable = "PRU_MUTANT";

/// The sources with all of the faults in them. faults[n] acts while kSwitchVariable is n + 1.
/// Lines keep their numbers. They need switch_package() before them.
Sources switch_faults(Sources sources, std::span<const Fault> faults);

std::string switch_package();

}  // namespace pru::mutation
