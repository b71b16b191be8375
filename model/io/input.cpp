#include "pru/io/input.hpp"

#include <algorithm>

#include "pru/core/spelling.hpp"
#include "pru/io/cloud/cloud.hpp"
#include "pru/io/scene/reader.hpp"
#include "pru/io/text/table_lines.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

void refuse_foreign_format(const std::string& name, std::string_view extension) {
  constexpr std::array<std::string_view, 3> kClouds{"e57", "stl", "xlsx"};
  constexpr std::array<std::string_view, 4> kSplats{"splat", "ksplat", "spz", "sog"};
  constexpr std::array<std::string_view, 5> kArchives{"gz", "bz2", "xz", "zst", "zip"};
  if (std::ranges::count(kClouds, extension) != 0) {
    throw InputError(
        name + ": this format is not read; export it as PLY, PCD, LAS, OBJ, PTX, XYZ, PTS or CSV");
  }
  if (std::ranges::count(kSplats, extension) != 0) {
    throw InputError(
        name +
        ": compressed Gaussian splats are not read; export them as an uncompressed PLY file");
  }
  if (std::ranges::count(kArchives, extension) != 0) {
    throw InputError(name + ": the file is compressed; unpack it first");
  }
}

// apitrace's files start with "at" and the length of a block, whose top byte is 0.
bool is_capture(const Source& source) {
  ByteReader bytes(source);
  const std::string_view head = bytes.peek(6);
  return head.size() >= 6 && head.starts_with("at") && head[5] == 0;
}

/// Whether the next lines are the rest of the header of a PTX scan.
bool ptx_header_follows(TextReader& text) {
  return std::ranges::all_of(std::array{1U, 3U, 3U, 3U, 3U, 4U, 4U, 4U, 4U},
                             [&](std::size_t count) {
                               return split_words(text.next_line().value_or("")).size() == count;
                             });
}

bool has_three_numbers(std::string_view line) {
  return !is_table_comment(line) && std::ranges::any_of(kTableSeparators, [&](char separator) {
    return count_numbers(cells_of(line, separator)) >= 3;
  });
}

bool starts_statement(std::string_view word) {
  word = word.substr(0, word.find_first_of("(,;"));
  return same_word(word.substr(0, 2), "gl") ||
         std::ranges::any_of(scene_statement_names(),
                             [&](std::string_view name) { return same_word(word, name); });
}

/// No statement of a scene starts with a number. Rows that start with labels are a table if there
/// are several, and no statement is among them.
InputFormat format_by_content(const Source& source) {
  constexpr std::uint64_t kLines = 100;
  if (is_capture(source)) return InputFormat::kTrace;
  if (ByteReader(source).peek(4).starts_with("LASF")) return InputFormat::kLas;
  TextReader text(source);
  std::size_t labelled_rows = 0;
  bool has_statement = false;
  for (auto line = text.next_line(); line && text.line_number() <= kLines;
       line = text.next_line()) {
    std::string_view rest = *line;
    const std::string_view word = take_word(rest);
    if (same_word(word, "ply")) return InputFormat::kPly;
    if (same_word(word, "FIELDS")) return InputFormat::kPcd;
    if (same_word(word, "framebuffer") || same_word(word, "api")) return InputFormat::kScene;
    if (parse_double(word.substr(0, word.find_first_of(",;|")))) {
      return trim(rest).empty() && parse_integer(word) && ptx_header_follows(text)
                 ? InputFormat::kPtx
                 : InputFormat::kXyz;
    }
    const bool is_row = has_three_numbers(*line);
    if (is_row && word == "v") return InputFormat::kObj;
    // A header may start with "Point".
    if (starts_statement(word) && line->find_first_of("0123456789") != std::string_view::npos) {
      has_statement = true;
    }
    if (is_row) ++labelled_rows;
  }
  return labelled_rows > 1 && !has_statement ? InputFormat::kXyz : InputFormat::kScene;
}

std::unique_ptr<CloudReader> open_cloud(const Source& source, InputFormat format,
                                        TextCloudOptions options, const MessageHandler& warn) {
  if (format == InputFormat::kPly) return open_ply(source, warn);
  if (format == InputFormat::kPcd) return open_pcd(source, warn);
  if (format == InputFormat::kLas || format == InputFormat::kLaz) return open_las(source, warn);
  if (format == InputFormat::kObj) return open_obj(source, warn);
  if (format == InputFormat::kPtx) return open_ptx(source, warn);
  options.intensity_first = format == InputFormat::kPts;
  return open_text_cloud(source, options, warn);
}

template <typename Handler>
Handler or_nothing(const Handler& handler) {
  return handler ? handler : Handler([](const auto&) {});
}

// A scene's front end makes this check itself, where it knows the line.
class FeatureGuard final : public CommandSink {
 public:
  FeatureGuard(const Source& source, const Config& config) : source_(source), config_(config) {}

  void write(Reg reg, std::uint32_t value) override { state_.set(reg, value); }
  void draw(std::span<const Vertex> vertices) override {
    if (as_drawn(state_, config_) == state_) return;
    for (const Vertex& vertex : vertices) {
      const std::string_view lacking = lacking_feature(vertex, state_, config_);
      if (lacking.empty()) continue;
      throw InputError(source_.name() + ": the way this cloud is drawn " + describe_lack(lacking) +
                       "; see --mode and --attenuation");
    }
  }

 private:
  const Source& source_;
  const Config& config_;
  State state_;
};

}  // namespace

InputFormat input_format(const Source& source) {
  std::string extension = lower_case(std::filesystem::path(source.name()).extension().string());
  extension.erase(0, 1);
  const auto* known = std::ranges::find(kInputFormatNames, extension);
  if (known != kInputFormatNames.end()) {
    return static_cast<InputFormat>(known - kInputFormatNames.begin());
  }
  refuse_foreign_format(source.name(), extension);
  return source.is_stream() ? InputFormat::kScene : format_by_content(source);
}

std::uint64_t read_input(const Source& source, const InputOptions& options, CommandSink& sink) {
  const InputFormat format = options.format ? *options.format : input_format(source);
  if (format == InputFormat::kScene) {
    return read_scene(source,
                      {.config = options.config,
                       .strict = options.strict,
                       .warn = options.warn,
                       .print = options.print,
                       .progress = options.progress,
                       .eye_z_only = options.eye_z_only,
                       .viewport_cut = options.viewport_cut,
                       .clipping = options.clipping},
                      sink);
  }
  if (format == InputFormat::kTrace) {
    throw InputError(source.name() + ": turn a capture into a scene first, with pru convert");
  }
  if (source.is_stream()) {
    throw InputError(source.name() + ": a cloud is read twice, so it must be a file, not a pipe");
  }
  if (options.cloud.samples > options.config.max_samples) {
    throw InputError(
        source.name() + ": --samples " + std::to_string(options.cloud.samples) +
        ": the configuration has max_samples = " + std::to_string(options.config.max_samples));
  }
  const auto open = [&](const MessageHandler& warn) {
    return open_cloud(source, format, options.text, warn);
  };
  State start;
  start.enable(control::kEyeZOnly, options.eye_z_only);
  start.enable(control::kViewportCut, options.viewport_cut);
  FeatureGuard guard(source, options.config);
  CommandTee guarded({&guard, &sink});
  const CloudCount count = draw_cloud(open, source.name(), options.cloud, start, guarded,
                                      or_nothing(options.warn), or_nothing(options.progress));
  or_nothing(options.invalid_points)(count.invalid);
  return count.points;
}

}  // namespace pru::io
