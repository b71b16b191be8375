// A scene of the regression as a `.scene` file. A comment in its first line holds what the bench
// does, so every other command reads the file too:
//
//     # bench: stall=0.3 idle=0 seed=7 apb=0.2 long_stall=0 reset_after=12 clear=0 sweep_map=0
#pragma once

#include <string>

#include "pru/core/config.hpp"
#include "pru/core/error.hpp"
#include "pru/io/text/source.hpp"
#include "tb/verify/stimulus/scope.hpp"

namespace pru::regress {

/// In the calls of the design's API, if it names one.
std::string to_scene_file(const stimulus::Scene& scene, const stimulus::Scope& scope);

/// Any scene; without that comment the bench neither stalls nor disturbs. Throws InputError.
stimulus::Scene read_scene_file(const io::Source& source, const Config& config,
                                const MessageHandler& warn = {});

}  // namespace pru::regress
