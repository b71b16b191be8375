#pragma once

#include <string_view>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "tb/explore/figures.hpp"

namespace pru::explore {

struct SynthesisOptions {
  bool fpga = false;  ///< Count an FPGA's resources too.
  unsigned jobs = 1;
  MessageHandler notify{};  ///< Hears of a run that the cache does not have.
};

/// The metrics of Basis::kSynthesis, from scripts/synthesize. Throws InputError if that fails.
Figures synthesize(const Config& resolved, const SynthesisOptions& options);

/// Reads what that script prints. Its parts have the names of the estimate's.
Figures parse_synthesis(std::string_view output);

}  // namespace pru::explore
