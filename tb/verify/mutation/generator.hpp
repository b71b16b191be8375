#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "tb/sim/dut/load.hpp"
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
/// Lines keep their numbers. They need switch_package() before them, or else `number` declared.
Sources switch_faults(Sources sources, std::span<const Fault> faults,
                      std::string_view number = "pru_mutant::number");

std::string switch_package();

/// The source that holds the fault, as it would be with that mistake in it.
std::string with_fault(const Sources& sources, const Fault& fault);

/// A copy of a design's RTL, with its configuration, while it lives. Throws InputError.
class ScratchRtl {
 public:
  explicit ScratchRtl(const dut::Design& design);
  ~ScratchRtl();
  ScratchRtl(const ScratchRtl&) = delete;
  ScratchRtl& operator=(const ScratchRtl&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace pru::mutation
