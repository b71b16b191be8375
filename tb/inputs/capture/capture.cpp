#include "tb/inputs/capture/capture.hpp"

#include <fmt/core.h>

#include <new>

#include "pru/io/text/words.hpp"
#include "tb/inputs/capture/container.hpp"
#include "tb/inputs/capture/mesa/mesa_replay.hpp"
#include "tb/inputs/capture/replayer.hpp"
#include "tb/inputs/capture/thread_reader.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::capture {
namespace {

void check_apitrace(const util::ProcessResult& result, const std::string& name) {
  if (result.status != 0) {
    const std::string_view said = io::trim(result.err);
    throw InputError(fmt::format("{}: not a capture, or a damaged one: apitrace failed{}", name,
                                 said.starts_with("error") ? " with " + io::quote(said) : ""));
  }
  if (result.err.find("unexpected end of file") != std::string::npos) {
    throw InputError(name + ": the capture is cut short");
  }
}

std::uint64_t parse_frame(std::string_view word) {
  const auto number = io::parse_integer(io::trim(word));
  if (!number || *number < 0) {
    throw InputError(io::quote(word) + " is not a frame number; give a list such as 0,5-7,20-");
  }
  return static_cast<std::uint64_t>(*number);
}

std::uint64_t play_all(const ChunkSource& pickle, Playback& playback) {
  try {
    Replayer replayer(playback);
    CallReader reader(pickle);
    for (Call call; playback.wants_more();) {
      playback.between_calls();
      if (!reader.next(call)) break;
      playback.begin_call(call);
      replayer.play(call);
      if (call.ends_frame) playback.end_frame();
    }
    replayer.finish();
  } catch (const BadCall& fault) {
    throw InputError(fmt::format("{}: {}", playback.place(), fault.what()));
  } catch (const std::bad_alloc&) {
    throw InputError(playback.place() + ": not enough memory");
  }
  return playback.finish();
}

}  // namespace

std::vector<FrameRange> parse_frames(std::string_view text) {
  std::vector<FrameRange> ranges;
  for (bool more = true; more;) {
    const std::string_view item = text.substr(0, text.find(','));
    more = item.size() < text.size();
    text.remove_prefix(item.size() + (more ? 1 : 0));
    const std::size_t dash = item.find('-', 1);
    FrameRange& range = ranges.emplace_back(FrameRange{parse_frame(item.substr(0, dash))});
    if (dash == std::string_view::npos) {
      range.last = range.first;
    } else if (dash + 1 < item.size()) {
      range.last = parse_frame(item.substr(dash + 1));
    }
    if (range.last < range.first) throw InputError(io::quote(item) + " runs backward");
  }
  return ranges;
}

std::uint64_t replay_calls(const ChunkSource& pickle, const std::string& name,
                           const io::InputOptions& input, const ReplayOptions& options,
                           CommandSink& sink) {
  Playback playback(name, input, options, sink);
  return play_all(pickle, playback);
}

std::uint64_t read_capture(const std::filesystem::path& path, const io::InputOptions& input,
                           const ReplayOptions& options, CommandSink& sink) {
  const std::string name = path.string();
  check_container(path);
  std::optional<util::Subprocess> apitrace;
  try {
    apitrace.emplace(std::vector<std::string>{"apitrace", "pickle", "--", name});
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}; captures need the package apitrace", name, error.what()));
  }
  const auto pickle = [&] {
    if (input.progress) input.progress(-1);  // apitrace does not say how far it is.
    std::string part = apitrace ? apitrace->read_some() : "";
    if (part.empty() && apitrace) {
      check_apitrace(apitrace->wait(), name);
      apitrace.reset();
    }
    return part;
  };
  MesaReplay mesa(name);
  ThreadReader threads(name);
  Playback playback(name, input, options, sink, {&mesa, &threads});
  return play_all(pickle, playback);
}

}  // namespace pru::capture
