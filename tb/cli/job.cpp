#include "tb/cli/job.hpp"

#include <fmt/core.h>

#include <chrono>
#include <new>

#include "tb/cli/console.hpp"
#include "tb/util/counted.hpp"

namespace pru::cli {
namespace {

class Stopwatch {
 public:
  template <typename Work>
  void time(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    total_ += std::chrono::steady_clock::now() - start;
  }
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(total_).count(); }

 private:
  std::chrono::steady_clock::duration total_{};
};

// Sinks run inside the engine's calls, so their time must be taken off its time.
class TimedSinks : public SinkTee {
 public:
  using SinkTee::SinkTee;

  void point(const Point& point) override {
    watch.time([&] { SinkTee::point(point); });
  }
  void fragments(std::span<const Fragment> fragments) override {
    watch.time([&] { SinkTee::fragments(fragments); });
  }
  void burst(const Burst& burst) override {
    watch.time([&] { SinkTee::burst(burst); });
  }
  void drained() override {
    watch.time([&] { SinkTee::drained(); });
  }

  Stopwatch watch;
};

// Stands between the reader and the engine: times it, and moves the progress bar.
class EngineFeed : public CommandSink {
 public:
  explicit EngineFeed(Engine& engine) : engine_(engine) {}

  void write(Reg reg, std::uint32_t value) override {
    watch.time([&] { engine_.write(reg, value); });
  }
  void draw(std::span<const Vertex> vertices) override {
    if (vertices.empty()) return;
    announce_canvas(vertices.front().tag);
    watch.time([&] { engine_.draw(vertices); });
    points_ += vertices.size();
    progress_.update(points_, fraction_);
  }
  void show_progress(double fraction) {
    fraction_ = fraction;
    progress_.update(points_, fraction_);
  }
  void canvas(const Canvas& canvas) override {
    new_canvas_ = canvas;
    engine_.canvas(canvas);
  }
  Counters finish() {
    if (points_ == 0) announce_canvas(0);
    Counters counters;
    watch.time([&] { counters = engine_.finish(); });
    return counters;
  }

  std::function<void(const Canvas&, std::uint32_t first_tag)> on_canvas;
  Stopwatch watch;

 private:
  void announce_canvas(std::uint32_t first_tag) {
    if (new_canvas_ && on_canvas) on_canvas(*new_canvas_, first_tag);
    new_canvas_.reset();
  }

  Engine& engine_;
  std::optional<Canvas> new_canvas_;
  std::uint64_t points_ = 0;
  double fraction_ = 0;
  Progress progress_{"points"};
};

void check_zoom(const Canvas& canvas, int zoom) {
  const std::int64_t width = std::int64_t{canvas.width} * zoom;
  const std::int64_t height = std::int64_t{canvas.height} * zoom;
  constexpr std::int64_t kMost = io::kMaxImageSamples;
  if (width * height == 0) throw InputError("the framebuffer has no pixels");
  if (width * height <= kMost) return;
  throw InputError(fmt::format("--zoom {} gives {} x {} pixels, and the limit is {}", zoom, width,
                               height, grouped(kMost)));
}

}  // namespace

void OutputOptions::declare(Options& options) {
  options.section("Outputs ('-' is standard output)");
  options.path("fragments", "F.csv", fragments, "A row for each fragment");
  options.path("setup", "F.csv", setup, "A row for each point that draws");
  options.path("stats", "F.json", stats, "Counts, cycles and the time in the engine");
  options.path("image", "F.png", image, "The blended, resolved picture");
  options.number("zoom", "N", zoom, 1, 60, "Magnify that picture N times");
}

void JobOptions::declare(Options& options) {
  outputs.declare(options);
  config.declare(options);
  traffic.declare(options);
  input.declare(options);
}

std::vector<std::filesystem::path> JobOptions::input_files() const {
  std::vector<std::filesystem::path> files = more_inputs;
  files.insert(files.end(), {input.file(), config.file});
  return files;
}

Job::Job(const JobOptions& options)
    : options_(options), config_(options.config.load()), outputs_(options.input_files()) {
  if (options.outputs.zoom != 1 && options.outputs.image.empty()) {
    throw UsageError("--zoom needs --image");
  }
  if (auto* file = open(options.outputs.fragments)) sinks_.push_back(&fragments_.emplace(*file));
  if (auto* file = open(options.outputs.setup)) sinks_.push_back(&setups_.emplace(*file));
  stats_file_ = open(options.outputs.stats);
  image_file_ = open(options.outputs.image);
  if (image_file_ != nullptr) sinks_.push_back(&image_);
}

io::OutputFile* Job::open(const std::filesystem::path& path) {
  return path.empty() ? nullptr : &outputs_.open(path);
}

io::RunStats Job::run(const EngineChoice& choice) try {
  SinkTee discard;
  TimedSinks sinks(sinks_);
  const std::unique_ptr<Engine> engine = choice.make(config_, sinks_.empty() ? discard : sinks);
  EngineFeed feed(*engine);
  feed.on_canvas = [this](const Canvas& canvas, std::uint32_t first_tag) {
    if (image_file_ == nullptr) return;
    try {
      check_zoom(canvas, options_.outputs.zoom);
      image_.set_canvas(canvas, first_tag);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: --image: {}", options_.input.path.string(), error.what()));
    }
  };
  io::RunStats stats;
  stats.engine = choice.name;
  stats.timed = choice.timed;
  stats.config = config_;
  stats.points = options_.input.read(
      config_, feed, [this](const std::string& line) { say(line); },
      [&feed](double fraction) { feed.show_progress(fraction); }, &stats.invalid);
  stats.counters = feed.finish();
  stats.seconds = feed.watch.seconds() - sinks.watch.seconds();
  return stats;
} catch (const std::bad_alloc&) {
  throw InputError(fmt::format("{}: not enough memory{}", options_.input.path.string(),
                               image_file_ == nullptr ? "" : "; --image takes 4 bytes a sample"));
}

void Job::finish(const io::RunStats& stats) {
  if (stats_file_ != nullptr) stats_file_->write(io::to_json(stats));
  if (image_file_ != nullptr) {
    image_file_->write(io::encode_png(image_.take_image(), options_.outputs.zoom));
  }
  flush_stdout();
  outputs_.commit();
}

void Job::say(const std::string& line) const {
  if (outputs_.uses_stdout()) {
    report(line);
  } else {
    print(line + '\n');
  }
}

std::string summary(const io::RunStats& stats) {
  std::string line = fmt::format("{}: {}", stats.engine, util::counted(stats.points, "point"));
  std::vector<std::string> kept_back;
  if (stats.invalid > 0) kept_back.push_back(grouped(stats.invalid) + " invalid");
  if (stats.clipped() > 0) kept_back.push_back(grouped(stats.clipped()) + " clipped");
  if (!kept_back.empty()) line += fmt::format(" ({})", join(kept_back, ", "));
  line += ", " + util::counted(stats.counters.fragments, "fragment");
  if (stats.timed) line += ", " + util::counted(stats.counters.cycles, "cycle");
  if (stats.timed && !stats.config.has_rtl_rates())
    line += " (a prediction: the RTL has no such rate)";
  return line + fmt::format(", {:.3f} s", stats.seconds);
}

}  // namespace pru::cli
