#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "pru/core/commands.hpp"
#include "pru/io/cloud/options.hpp"
#include "pru/io/cloud/reader.hpp"

namespace pru::io {

/// Opens a cloud at its first point.
using CloudOpener = std::function<std::unique_ptr<CloudReader>(const MessageHandler& warn)>;

struct CloudCount {
  std::uint64_t points;  ///< Invalid and clipped ones too.
  std::uint64_t invalid;
};

/// Reads a cloud twice: once to check and frame it, so that a bad file draws nothing, and once to
/// draw it. A vertex's tag is its number in the file. `start` has the state that `options` leave
/// alone. read_input() is the usual way here.
CloudCount draw_cloud(const CloudOpener& open, const std::string& name, const CloudOptions& options,
                      const State& start, CommandSink& sink, const MessageHandler& warn,
                      const ProgressHandler& progress);

}  // namespace pru::io
