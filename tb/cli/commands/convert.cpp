#include <fmt/core.h>

#include "pru/io/output/output_file.hpp"
#include "pru/io/scene/writer.hpp"
#include "pru/io/text/words.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/util/counted.hpp"

namespace pru::cli {
namespace {

constexpr std::string_view kFirstWords = "Converted from ";

/// Keeps an eye position from changing where it has no effect, which saves a line for each point.
class EyeFilter : public CommandSink {
 public:
  explicit EyeFilter(CommandSink& next) : next_(next) {}

  void write(Reg reg, std::uint32_t value) override {
    state_.set(reg, value);
    next_.write(reg, value);
  }
  void canvas(const Canvas& canvas) override { next_.canvas(canvas); }
  void draw(std::span<const Vertex> vertices) override {
    const bool matters =
        state_.has(control::kAttenuate) &&
        (state_.get_float(Reg::kAttenuationB) != 0 || state_.get_float(Reg::kAttenuationC) != 0);
    std::vector<Vertex> batch(vertices.begin(), vertices.end());
    for (Vertex& vertex : batch) {
      if (matters) eye_ = vertex.eye;
      vertex.eye = eye_;
    }
    next_.draw(batch);
    points_ += batch.size();
  }
  [[nodiscard]] std::uint64_t points() const { return points_; }

 private:
  CommandSink& next_;
  State state_;
  std::array<float, 3> eye_{};
  std::uint64_t points_ = 0;
};

class ConvertCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"convert",
            "Turn any input into a scene that gives the same fragments",
            "The scene has each point in window coordinates, with its number, colour and state, "
            "and needs none of the options that made it but --config and --set. A comment names "
            "each draw of a capture.",
            {{"pru convert scan.ply scan.scene --view 30,20", "Keep one view of a cloud"},
             {"pru convert game.trace --frames 12", "Print the points of one frame"}}};
  }

  void declare(Options& options) override {
    options.path("out", "F.scene", out_, "The same as OUTPUT");
    config_.declare(options);
    input_.declare(options);
    options.argument("OUTPUT", output_, "The scene; standard output if it is '-' or not given")
        .required(false);
  }

  int run() override {
    if (!out_.empty() && !output_.empty()) throw UsageError("give OUTPUT or --out, not both");
    const std::filesystem::path path = !out_.empty() ? out_ : !output_.empty() ? output_ : "-";
    const Config config = config_.load();
    io::OutputSet outputs({input_.file(), config_.file});
    io::OutputFile& file = outputs.open(path, start_of_replaceable(path));

    io::SceneWriter writer([&](std::string_view text) { file.write(text); }, config);
    writer.comment(std::string(kFirstWords) + input_.file().filename().string());
    if (to_text(config) != to_text(Config().resolved())) {
      writer.comment("A scene has no configuration: run it with the same --config and --set.");
    }
    writer.comment("'point' is in window coordinates; 'skip' counts vertices that draw nothing.");
    input_.replay.describe_draw = [&](const std::string& draw) { writer.comment(draw); };
    EyeFilter filter(writer);
    Progress progress("points");
    const std::uint64_t points = input_.read(
        config, filter, {}, [&](double fraction) { progress.update(filter.points(), fraction); });
    writer.finish(points);
    outputs.commit();
    if (!file.is_stdout()) {
      print(fmt::format("{}: {}\n", path.string(), util::counted(points, "point")));
    }
    return kPassed;
  }

 private:
  // `pru convert *.ply` must not put a scene in place of the second cloud.
  static std::string start_of_replaceable(const std::filesystem::path& path) {
    const std::string extension = io::lower_case(path.extension().string());
    for (const std::string_view format : std::span(io::kInputFormatNames).subspan(1)) {
      if (extension != "." + std::string(format)) continue;
      throw UsageError(fmt::format("{}: the output is a scene, so its name cannot end in {}",
                                   path.string(), extension));
    }
    return extension == ".scene" ? "" : fmt::format("# {}", kFirstWords);
  }

  InputArgument input_;
  ConfigOptions config_;
  std::filesystem::path output_;
  std::filesystem::path out_;
};

}  // namespace

std::unique_ptr<Subcommand> make_convert_command() { return std::make_unique<ConvertCommand>(); }

}  // namespace pru::cli
