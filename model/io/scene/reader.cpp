#include "pru/io/scene/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <unordered_map>

#include "pru/core/spelling.hpp"
#include "pru/io/scene/statements.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

std::uint32_t word_argument(const SceneLine& line, std::size_t i) {
  return static_cast<std::uint32_t>(line.integer(i, 0, std::numeric_limits<std::uint32_t>::max()));
}

std::array<float, 3> three_numbers(const SceneLine& line, std::size_t first) {
  return {line.number(first), line.number(first + 1),
          first + 2 < line.size() ? line.number(first + 2) : 0};
}

void check_scene_format(const SceneLine& line) {
  line.expect(1, 1, "VERSION");
  if (parse_integer(line.word(0)) == kSceneFormat) return;
  line.fail(fmt::format("the scene is in format {}, and this version reads format {}",
                        quote(line.word(0)), kSceneFormat));
}

void read_framebuffer(SceneTarget& t) {
  t.gl.framebuffer(t.line.int32(0), t.line.int32(1), t.line.size() > 2 ? t.line.int32(2) : 1);
}

void read_switch(SceneTarget& t) {
  t.gl.set_switch(static_cast<api::Switch>(t.line.choice(0, kSceneSwitches)), t.line.flag(1));
}

std::uint32_t control_argument(const SceneLine& line) {
  if (line.size() == 2 && parse_integer(line.word(1))) {
    return static_cast<std::uint32_t>(line.integer(1, 0, info(Reg::kControl).mask));
  }
  std::uint32_t bits = 0;
  for (std::size_t i = 1; i < line.size(); ++i) bits |= 1U << line.choice(i, control::kNames);
  return bits;
}

void read_register(SceneTarget& t) {
  const SceneLine& line = t.line;
  std::array<std::string_view, kRegisters.size()> names;
  std::ranges::transform(kRegisters, names.begin(), &RegInfo::name);
  const auto reg = static_cast<Reg>(line.choice(0, names));
  if (reg == Reg::kControl) return t.gl.write_register(reg, control_argument(line));
  const RegInfo& about = info(reg);
  if (about.format == RegFormat::kPair) {
    line.expect(3, 3, "NAME X Y");
    const auto half = [&](std::size_t i) {
      return static_cast<int>(line.integer(i, 0, about.mask >> 16));
    };
    return t.gl.write_register(reg, pack_xy(half(1), half(2)));
  }
  line.expect(2, 2, "NAME VALUE");
  t.gl.write_register(reg, about.format == RegFormat::kFloat
                               ? float_bits(line.number(1))
                               : static_cast<std::uint32_t>(line.integer(1, 0, about.mask)));
}

void read_canvas(SceneTarget& t) {
  const auto side = [&](std::size_t i) {
    return static_cast<int>(t.line.integer(i, 1, kMaxFramebufferSize));
  };
  t.gl.set_canvas({side(0), side(1), 1 << t.line.choice(2, {"1", "2", "4", "8", "16"}),
                   t.line.choice(3, {"y_up", "y_down"}) == 1, t.gl.canvas().background});
}

void read_raw_vertex(SceneTarget& t) {
  const SceneLine& line = t.line;
  t.gl.raw_vertex({line.number(0), line.number(1), line.number(2), three_numbers(line, 3),
                   line.number(6), word_argument(line, 7), 0, word_argument(line, 8)});
}

void read_skip(SceneTarget& t) {
  t.gl.skip_vertices(static_cast<std::uint64_t>(t.line.integer(0, 0, api::kMaxVertices)));
}

const SceneStatements& scene_statements() {
  static const SceneStatements kAll = [] {
    SceneStatements all{
        {"api", 1, 1, "one API",
         [](SceneTarget& t) { t.line.fail("'api' must be the first statement"); }},
        {"format", 1, 1, "VERSION", [](SceneTarget& t) { check_scene_format(t.line); }},
        {"framebuffer", 2, 3, "WIDTH HEIGHT [SAMPLES]", read_framebuffer},
        {"point", 2, 3, "X Y [Z]",
         [](SceneTarget& t) { t.gl.window_point(three_numbers(t.line, 0), t.eye); }},
        {"eye", 3, 3, "X Y Z", [](SceneTarget& t) { t.eye = three_numbers(t.line, 0); }},
        {"switch", 2, 2, "NAME on|off", read_switch},
        {"register", 2, 1 + control::kNames.size(), "NAME VALUE...", read_register},
        {"canvas", 4, 4, "WIDTH HEIGHT SAMPLES y_up|y_down", read_canvas},
        {"vertex", 9, 9, "X Y Z EYE_X EYE_Y EYE_Z SIZE COLOUR FLAGS", read_raw_vertex},
        {"skip", 1, 1, "COUNT", read_skip},
    };
    add_gl_statements(all);
    add_pipeline_statements(all);
    return all;
  }();
  return kAll;
}

const SceneStatement& find_statement(const SceneLine& line) {
  static const auto kByName = [] {
    std::unordered_map<std::string, const SceneStatement*> map;
    for (const SceneStatement& known : scene_statements()) map[lower_case(known.name)] = &known;
    return map;
  }();
  const std::string_view name = line.name();
  auto found = kByName.find(lower_case(name));
  if (found == kByName.end() && same_word(name.substr(0, 2), "gl")) {
    found = kByName.find(lower_case(api::without_vendor(name)));
  }
  if (found != kByName.end()) return *found->second;
  if (same_word(name, "EmitVertex") || same_word(name, "end")) {
    line.fail(quote(name) + " has no 'shader' statement before it");
  }
  line.fail(fmt::format("unknown statement {}{}", quote(name),
                        spelling_hint(api::without_vendor(name), scene_statement_names())));
}

void run_statement(SceneTarget& target) {
  if (run_shader_output(target)) return;
  const SceneStatement& statement = find_statement(target.line);
  target.line.expect(statement.least, statement.most, statement.usage);
  statement.run(target);
}

// A scene with gl_PointSize statements and no `shader` statement has a vertex shader from its
// start, which only a look ahead can tell. In a pipe the shader starts at the first of them.
bool implies_vertex_shader(const Source& source) {
  if (source.is_stream()) return false;
  try {
    TextReader text(source);
    for (SceneLine line(text); line.next() && !same_word(line.name(), "shader");) {
      if (same_word(line.name(), kBuiltInNames.front())) return true;
    }
  } catch (const InputError&) {
    return false;  // The reader will report it, after all that comes before.
  }
  return false;
}

}  // namespace

MessageHandler limit_warnings(const MessageHandler& warn, const std::string& name) {
  return [warn, name, count = 0](const std::string& message) mutable {
    if (!warn || count > kMaxSceneWarnings) return;
    warn(count++ < kMaxSceneWarnings ? message : name + ": further warnings are not shown");
  };
}

std::vector<std::string_view> scene_statement_names() {
  std::vector<std::string_view> names(kBuiltInNames.begin(), kBuiltInNames.end());
  for (const SceneStatement& known : scene_statements()) names.emplace_back(known.name);
  return names;
}

std::uint64_t read_scene(const Source& source, const SceneOptions& options, CommandSink& sink) {
  constexpr std::uint64_t kProgressInterval = 4096;
  TextReader text(source);
  SceneLine line(text);
  bool more = line.next();
  if (!more && options.warn) options.warn(text.name() + ": the scene has no statements");
  if (more && same_word(line.name(), "format")) {
    check_scene_format(line);
    more = line.next();
  }
  api::Api api = api::Api::kGl;
  if (more && same_word(line.name(), "api")) {
    line.expect(1, 1, "one API");
    api = static_cast<api::Api>(line.choice(0, api::kApiNames));
    more = line.next();
  }

  api::Context gl(api, sink,
                  {options.config, options.strict, limit_warnings(options.warn, text.name()),
                   [&] { return fmt::format("{}:{}", text.name(), text.line_number()); }});
  gl.set_switch(api::Switch::kEyeZOnly, options.eye_z_only);
  gl.set_switch(api::Switch::kViewportCut, options.viewport_cut);
  if (options.clipping) gl.set_clipping(*options.clipping);
  SceneTarget target{gl, line, options.print ? options.print : [](const std::string&) {}};
  bool looked_ahead = false;
  for (std::uint64_t count = 1; more; more = line.next(), ++count) {
    run_statement(target);
    if (!looked_ahead && gl.shader_is_in_doubt()) {
      looked_ahead = true;
      if (implies_vertex_shader(source)) gl.assume_vertex_shader();
    }
    if (count % kProgressInterval == 0 && options.progress) options.progress(text.progress());
  }
  // Most likely the file was cut short.
  if (gl.in_begin_end()) {
    throw InputError(at_line(text.name(), target.begin_line, "this glBegin has no glEnd"));
  }
  return gl.finish();
}

}  // namespace pru::io
