#include "tb/inputs/capture/mesa/mesa_replay.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <utility>

#include "pru/io/text/words.hpp"
#include "tb/inputs/capture/arrays.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::capture {

/// The bytes of the library that probe/ builds.
extern const std::string_view kProbeLibrary;

namespace {

using RecordKind = probe::Record::Kind;

constexpr std::string_view kInstallHint =
    "shaders need the packages apitrace, libegl1, libegl-mesa0 and libgl1-mesa-dri";

/// The probe as a file in memory, which a child inherits.
class ProbeFile {
 public:
  ProbeFile() : descriptor_(memfd_create("pru-probe", 0)) {
    const auto size = static_cast<ssize_t>(kProbeLibrary.size());
    if (descriptor_ >= 0 && write(descriptor_, kProbeLibrary.data(), size) == size) return;
    const std::string why = std::strerror(errno);
    close(descriptor_);
    throw InputError("cannot make a file in memory: " + why);
  }
  ~ProbeFile() { close(descriptor_); }
  ProbeFile(const ProbeFile&) = delete;
  ProbeFile& operator=(const ProbeFile&) = delete;

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

std::vector<std::string> mesa_environment() {
  // llvmpipe claims only 4.5, though it has nearly all of 4.6, which many programs ask for.
  std::vector<std::string> all{"WAFFLE_PLATFORM=surfaceless_egl", "LIBGL_ALWAYS_SOFTWARE=1",
                               "GALLIUM_DRIVER=llvmpipe",         "MESA_SHADER_CACHE_DISABLE=true",
                               "MESA_GL_VERSION_OVERRIDE=4.6",    "MESA_GLSL_VERSION_OVERRIDE=460"};
  // Otherwise a GPU's own driver may come first.
  const std::string vendor = "/usr/share/glvnd/egl_vendor.d/50_mesa.json";
  std::error_code unknown;
  if (std::getenv("__EGL_VENDOR_LIBRARY_FILENAMES") == nullptr &&
      std::filesystem::exists(vendor, unknown)) {
    all.push_back("__EGL_VENDOR_LIBRARY_FILENAMES=" + vendor);
  }
  return all;
}

std::string printable_line(std::string_view text) {
  std::string line(io::trim(text.substr(0, std::min<std::size_t>(text.find('\n'), 300))));
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return line;
}

std::string how_it_ended(const util::ProcessResult& result) {
  std::string how = result.status > 128 ? fmt::format("signal {}", result.status - 128)
                                        : fmt::format("exit status {}", result.status);
  const std::string_view said = result.err;
  if (const std::size_t error = said.rfind("error: "); error != std::string_view::npos) {
    how += "; " + printable_line(said.substr(said.rfind('\n', error) + 1));
  }
  return how;
}

}  // namespace

MesaReplay::MesaReplay(std::string path) : path_(std::move(path)) {}

MesaReplay::~MesaReplay() = default;

void MesaReplay::start(std::uint64_t first_call) {
  started_ = true;
  const ProbeFile library;
  std::vector<std::string> environment = mesa_environment();
  environment.push_back("LD_PRELOAD=" + library.path());
  environment.push_back(fmt::format("{}={}", probe::kFirstCallVariable, first_call));
  try {
    replayer_ = std::make_unique<util::Subprocess>(
        std::vector<std::string>{"eglretrace", "--benchmark", "--markers", "--headless",
                                 "--no-context-check", "--", path_},
        util::ProcessOptions{.environment = environment});
  } catch (const InputError& error) {
    why_unavailable_ = fmt::format("{}; {}", error.what(), kInstallHint);
  }
}

void MesaReplay::fail(const std::string& what) const {
  throw InputError(fmt::format(
      "{}: {}: Mesa's replay of the shaders {}", path_,
      last_call_.empty() ? "before the first call" : "at or soon after " + last_call_, what));
}

void MesaReplay::note_end() {
  const util::ProcessResult result = std::exchange(replayer_, nullptr)->wait();
  if (last_call_.empty()) {
    why_unavailable_ =
        fmt::format("eglretrace did not start Mesa ({}); {}", how_it_ended(result), kInstallHint);
  } else if (result.status != 0) {
    fail(fmt::format("crashed: {}", how_it_ended(result)));
  }
}

bool MesaReplay::refill(Playback& playback) {
  constexpr double kStep = 0.25;  // Seconds. Counting steps leaves out a time of being suspended.
  const double limit = playback.options().replay_timeout;
  for (double waited = 0; replayer_; waited += kStep) {
    if (waited >= limit) {
      fail(fmt::format("made no progress in {} s; --replay-timeout sets that limit", limit));
    }
    if (playback.input().progress) playback.input().progress(-1);
    std::optional<std::string> part = replayer_->read_some_within(kStep);
    if (!part) continue;
    chunk_ = std::move(*part);
    position_ = 0;
    if (!chunk_.empty()) return true;
    note_end();
  }
  return false;
}

bool MesaReplay::read(char* bytes, std::uint64_t count, Playback& playback) {
  for (std::uint64_t done = 0; done < count;) {
    if (position_ == chunk_.size() && !refill(playback)) return false;
    const std::size_t part = std::min(count - done, chunk_.size() - position_);
    if (bytes != nullptr) chunk_.copy(bytes + done, part, position_);
    position_ += part;
    done += part;
  }
  return true;
}

bool MesaReplay::next_record(Playback& playback) {
  constexpr std::uint32_t kLongestText = 1 << 16;
  constexpr std::uint32_t kMostFloats = 64;
  probe::Record record;
  if (!read(nullptr, std::exchange(unread_bytes_, 0), playback) ||
      !read(reinterpret_cast<char*>(&record), sizeof record, playback)) {
    return false;
  }
  if (record.kind > RecordKind::kVertices || record.text_size > kLongestText ||
      record.layout.floats > kMostFloats) {
    fail("gave output that is not understood");
  }
  text_.resize(record.text_size);
  if (!read(text_.data(), text_.size(), playback)) return false;
  text_ = printable_line(text_);
  if (record.kind == RecordKind::kVertices) {
    vertex_.resize(record.layout.floats);
    unread_bytes_ = record.vertices * record.layout.floats * sizeof(float);
  }
  record_ = record;
  return true;
}

void MesaReplay::pass_over_record(Playback& playback) {
  const probe::Record record = std::exchange(record_, std::nullopt).value_or(probe::Record{});
  const std::string call = fmt::format("call {}", record.place.call);
  if (record.kind == RecordKind::kProgress) {
    last_call_ = fmt::format("{} ({})", call, text_);
  } else if (record.kind == RecordKind::kError) {
    playback.warn()(fmt::format("{}: {} ({}): {} in Mesa's replay; the call is ignored there",
                                path_, call, text_, api::enum_name(record.error)));
  } else if (record.kind == RecordKind::kVertices && record.vertices > 0 &&
             playback.was_chosen(record.place.call)) {
    playback.report_obstacle(call, "Mesa drew points that the capture's state does not explain");
  }
}

probe::Record MesaReplay::find(const probe::DrawPlace& place, Playback& playback) {
  if (!started_) start(place.call);
  while (record_ || next_record(playback)) {
    const probe::Record record = record_.value_or(probe::Record{});
    const bool is_draw = record.kind >= RecordKind::kObstacle;
    if (is_draw && record.place.call > place.call) break;
    if (!is_draw || record.place != place) {
      pass_over_record(playback);
      continue;
    }
    record_.reset();
    if (record.kind != RecordKind::kObstacle) return record;
    throw Obstacle(record.error == 0 ? text_
                                     : "Mesa refuses it with " + api::enum_name(record.error));
  }
  throw Obstacle(why_unavailable_.empty() ? "Mesa's replay does not show it as a draw with shaders"
                                          : why_unavailable_);
}

std::span<const float> MesaReplay::next_vertex(Playback& playback) {
  const std::size_t size = vertex_.size() * sizeof(float);
  if (!read(reinterpret_cast<char*>(vertex_.data()), size, playback)) fail("ended inside a draw");
  unread_bytes_ -= size;
  return vertex_;
}

}  // namespace pru::capture
