// The libFuzzer program; $PRU_FUZZ_TARGET chooses the parser. To add a parser, give it a line in
// kTargets and a folder of that name in seeds/.
//
// A parser must take its input or throw an InputError that names the file. Anything else is a
// finding, as is a result that breaks what the engines rely on.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "pru/check/bit_exact.hpp"
#include "pru/check/conformance.hpp"
#include "pru/check/design_file.hpp"
#include "pru/check/dump.hpp"
#include "pru/io/config_file.hpp"
#include "pru/io/input.hpp"
#include "pru/io/text/words.hpp"
#include "tb/explore/figures.hpp"
#include "tb/explore/space.hpp"
#include "tb/inputs/capture/capture.hpp"
#include "tb/inputs/capture/container.hpp"
#include "tb/inputs/spirv/point_size.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/regress/campaign.hpp"
#include "tb/verify/regress/scene_file.hpp"

namespace pru::fuzz {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "finding: %s\n", what);
  std::abort();
}

/// A file in memory, since some parsers take only a path.
class InputFile {
 public:
  void fill(std::string_view content) const {
    require(ftruncate(descriptor_, 0) == 0 &&
                pwrite(descriptor_, content.data(), content.size(), 0) == std::ssize(content),
            "the input cannot be written");
  }
  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_ = memfd_create("fuzzed", 0);
};

class CheckingSink : public CommandSink {
 public:
  explicit CheckingSink(bool cloud) : cloud_(cloud) {}

  void write(Reg reg, std::uint32_t /*value*/) override {
    require(static_cast<std::size_t>(reg) < kRegisters.size(), "an unknown register");
  }
  void canvas(const Canvas& /*canvas*/) override { has_canvas_ = true; }
  void draw(std::span<const Vertex> vertices) override {
    for (const Vertex& vertex : vertices) {
      require(has_canvas_, "a vertex before the canvas");
      require(vertex.tag >= next_tag_, "tags do not grow");
      require(!cloud_ || (!std::isnan(vertex.x) && !std::isnan(vertex.y) && vertex.z >= 0 &&
                          vertex.z <= 1),
              "a cloud's vertex has no place");
      next_tag_ = std::uint64_t{vertex.tag} + 1;
    }
  }

  [[nodiscard]] std::uint64_t next_tag() const { return next_tag_; }

 private:
  bool cloud_;
  bool has_canvas_ = false;
  std::uint64_t next_tag_ = 0;
};

template <io::InputFormat Format>
void input(const io::Source& source) {
  io::InputOptions options;
  options.format = Format;
  CheckingSink sink(Format != io::InputFormat::kScene);
  const std::uint64_t points = io::read_input(source, options, sink);
  require(points >= sink.next_tag(), "fewer points than tags");
}

// A few bytes of LAZ may rightly hold more points than there is time to draw.
void lidar(const io::Source& source) {
  constexpr int kMostPoints = 20'000;
  const auto reader = io::open_las(source, [](const std::string&) {});
  io::CloudPoint point;
  for (int i = 0; i < kMostPoints; ++i) {
    if (!reader->next(point)) return input<io::InputFormat::kLas>(source);
  }
}

void scene(const io::Source& source) {
  input<io::InputFormat::kScene>(source);
  if (source.content().value_or("").find("bench") != std::string_view::npos) {
    regress::read_scene_file(source, {});
  }
}

void config(const io::Source& source) {
  Config first;
  io::read_config_file(source, first);
  const std::string text = to_text(first);
  Config second;
  io::read_config_file(io::Source::memory(text, "written"), second);
  require(first == second, "a configuration changes when it is written and read back");
}

void design(const io::Source& source) {
  // That key names another file, which might be a device.
  if (io::lower_case(source.content().value_or("")).find("config") != std::string::npos) return;
  const check::Profile base = check::Profile::of(Config{});
  const std::string text = to_text(check::read_design_file(source).profile(), base);
  const std::string file = "format = 1\n" + text;
  const check::DesignFile again = check::read_design_file(io::Source::memory(file, "written"));
  require(to_text(again.profile(), base) == text, "a profile changes when written and read back");
}

// The input is what `apitrace pickle` prints, in two parts as from a pipe.
void captured_calls(const io::Source& source) {
  std::string_view rest = source.content().value_or("");
  const std::size_t half = rest.size() / 2 + 1;
  const auto next_part = [&] {
    std::string part(rest.substr(0, half));
    rest.remove_prefix(part.size());
    return part;
  };
  CheckingSink sink(false);
  // The real limit on display lists would take minutes to reach under the sanitizers.
  const std::uint64_t points =
      capture::replay_calls(next_part, source.name(), {}, {.most_list_steps = 10'000}, sink);
  require(points >= sink.next_tag(), "fewer points than tags");
}

void container(const io::Source& source) { capture::check_container(source.name()); }

/// One small point of each shape, for a dump's rows to be judged against.
const Recording& judged_points() {
  static const Recording recording = [] {
    constexpr std::string_view kScene =
        "framebuffer 8 8\npoint 4 4\nglEnable GL_POINT_SMOOTH\npoint 4.5 4.5\n"
        "glEnable GL_POINT_SPRITE\npoint 4.5 4.5\n"
        "framebuffer 8 8 4\nglDisable GL_POINT_SPRITE\npoint 4.5 4.5\n";
    Recording commands;
    io::read_input(io::Source::memory(kScene, "judged.scene"), {}, commands);
    return commands;
  }();
  return recording;
}

void judge_dump(check::Dump& dump, check::Verdict& verdict) {
  verdict.on_failure = [](const check::Failure& failure) {
    require(!failure.message().empty(), "a failure has no words");
  };
  check::DumpPlayer player(dump, verdict);
  judged_points().replay(player);
  player.finish();
}

void fragment_dump(const io::Source& source) {
  check::Dump dump(source);
  check::Profile profile = check::Profile::of(Config{});
  profile.fields = dump.fields();
  check::Conformance conformance(profile);
  judge_dump(dump, conformance);

  check::Dump again(source);
  again.store(true);
  check::BitExact bit_exact(Config{}, profile.fields);
  judge_dump(again, bit_exact);
}

void spirv_module(const io::Source& source) {
  const std::vector<spirv::EntryPoint> entries = spirv::inspect_point_size(source);
  for (const spirv::EntryPoint* last : spirv::last_stages(entries)) {
    require(!spirv::model_name(last->model).empty(), "a stage has no name");
    spirv::stages_before(*last, entries);
  }
}

void journal(const io::Source& source) {
  const regress::Results results = regress::merge_journals({source.name()});
  require(results.unfinished() <= results.planned, "more cases than were planned");
  require(!regress::to_junit(results).empty() && !regress::to_html(results, "report.html").empty(),
          "no report");
}

// These come from the command line or from a cache, so their refusals name no file.
void explore_text(const io::Source& source) {
  const std::string_view text = source.content().value_or("");
  const auto unless_refused = [](auto parse) {
    try {
      parse();
    } catch (const InputError& error) {
      require(*error.what() != '\0', "a refusal has no words");
    }
  };
  unless_refused([&] {
    const explore::Space space{.axes = {explore::Axis::parse(text)}};
    const std::vector<double>& values = space.axes[0].values;
    require(!values.empty() && std::ranges::is_sorted(values), "an axis does not rise");
    require(space.at(space.top()).value_or(Config{}).resolved().coverage_bits > 0, "no coverage");
  });
  unless_refused(
      [&] { require(!std::isnan(explore::Requirement::parse(text).limit), "no limit"); });
  unless_refused([&] {
    const std::string written = explore::Figures::parse(text).text();
    require(explore::Figures::parse(written).text() == written, "figures change when read back");
  });
}

void verilog(const io::Source& source) {
  const std::string text(source.content().value_or(""));
  const mutation::Sources sources{{source.name(), text}};
  const auto faults = mutation::draw_faults(mutation::all_faults(sources), 1, 8);
  const std::string switched = mutation::switch_faults(sources, faults).at(source.name());
  require(std::ranges::count(switched, '\n') == std::ranges::count(text, '\n'),
          "lines do not keep their numbers");
}

struct FuzzTarget {
  std::string_view name;
  void (*parse)(const io::Source&);
};

constexpr std::array kTargets{
    FuzzTarget{"capture", captured_calls},
    FuzzTarget{"config", config},
    FuzzTarget{"container", container},
    FuzzTarget{"design", design},
    FuzzTarget{"explore_text", explore_text},
    FuzzTarget{"fragment_dump", fragment_dump},
    FuzzTarget{"journal", journal},
    FuzzTarget{"las", lidar},
    FuzzTarget{"laz", lidar},
    FuzzTarget{"obj", input<io::InputFormat::kObj>},
    FuzzTarget{"pcd", input<io::InputFormat::kPcd>},
    FuzzTarget{"ply", input<io::InputFormat::kPly>},
    FuzzTarget{"ptx", input<io::InputFormat::kPtx>},
    FuzzTarget{"scene", scene},
    FuzzTarget{"spirv", spirv_module},
    FuzzTarget{"text_cloud", input<io::InputFormat::kXyz>},
    FuzzTarget{"verilog", verilog},
};

const FuzzTarget& chosen_target() {
  const char* name = std::getenv("PRU_FUZZ_TARGET");
  for (const FuzzTarget& target : kTargets) {
    if (name != nullptr && target.name == name) return target;
  }
  std::fputs("PRU_FUZZ_TARGET must name a target of tb/tests/fuzz/targets.cpp\n", stderr);
  std::exit(2);
}

void run(std::string_view content) {
  static const FuzzTarget& target = chosen_target();
  // A seed that is refused would leave most of its parser out of reach.
  static const bool seeds_only = std::getenv("PRU_FUZZ_SEEDS") != nullptr;
  static const InputFile file;
  file.fill(content);
  try {
    target.parse(io::Source::memory(content, file.path()));
  } catch (const InputError& error) {
    require(!seeds_only, error.what());
    require(std::string_view(error.what()).starts_with(file.path()), error.what());
  }
}

}  // namespace
}  // namespace pru::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pru::fuzz::run({reinterpret_cast<const char*>(data), size});
  return 0;
}
