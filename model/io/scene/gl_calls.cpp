// The statements that are calls of GL and GLU.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <limits>

#include "pru/io/scene/statements.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

using api::Context;

/// A call's suffix: how its numbers are written.
struct NumberForm {
  std::string_view suffix;
  std::int64_t least = 0;  ///< Both 0 for a real number.
  std::int64_t most = 0;

  template <typename Integer>
  static constexpr NumberForm of(std::string_view suffix) {
    return {suffix, std::numeric_limits<Integer>::min(), std::numeric_limits<Integer>::max()};
  }

  [[nodiscard]] double value(const SceneLine& line, std::size_t i) const {
    if (most == 0) return line.number(i);
    const std::int64_t whole = line.integer(i, least, most);
    return suffix == "x" ? api::from_fixed(static_cast<api::Fixed>(whole))
                         : static_cast<double>(whole);
  }

  /// The arguments from `first` on; those that are missing keep their value in `values`.
  template <std::size_t N>
  [[nodiscard]] std::array<double, N> read(const SceneLine& line, std::size_t first = 0,
                                           std::array<double, N> values = {}) const {
    for (std::size_t i = 0; i < N && first + i < line.size(); ++i) {
      values[i] = value(line, first + i);
    }
    return values;
  }

  [[nodiscard]] Color color(const SceneLine& line) const {
    const double one = most == 0 || suffix == "x" ? 1 : static_cast<double>(most);
    std::array<float, 4> channels{};
    std::ranges::transform(read<4>(line, 0, {0, 0, 0, one}), channels.begin(),
                           [one](double channel) { return static_cast<float>(channel / one); });
    return api::to_color(channels);
  }
};

constexpr NumberForm kPlainForm{""};
constexpr NumberForm kFloatForm{"f"};
constexpr NumberForm kDoubleForm{"d"};
constexpr NumberForm kFixedForm = NumberForm::of<std::int32_t>("x");
constexpr NumberForm kShortForm = NumberForm::of<std::int16_t>("s");
constexpr NumberForm kIntForm = NumberForm::of<std::int32_t>("i");

std::vector<float> float_arguments(const SceneLine& line, std::size_t first) {
  std::vector<float> values;
  for (std::size_t i = first; i < line.size(); ++i) values.push_back(line.number(i));
  return values;
}

// A parameter's value may be an enum, which C converts to the call's type.
template <typename Number>
std::vector<Number> parameter_values(const SceneLine& line,
                                     Number (SceneLine::*read)(std::size_t) const) {
  std::vector<Number> values;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const bool is_enum = lower_case(line.word(i)).starts_with("gl");
    values.push_back(is_enum ? static_cast<Number>(line.gl_enum(i)) : (line.*read)(i));
  }
  return values;
}

template <typename Number>
void add_point_parameter(SceneStatements& all, const std::string& name,
                         Number (SceneLine::*read)(std::size_t) const,
                         void (Context::*scalar)(api::Enum, Number),
                         void (Context::*vector)(api::Enum, std::span<const Number>)) {
  all.push_back({name, 2, 2, "NAME VALUE", [=](SceneTarget& t) {
                   (t.gl.*scalar)(t.line.gl_enum(0), parameter_values(t.line, read).front());
                 }});
  all.push_back({name + "v", 2, 4, "NAME and 1 or 3 values", [=](SceneTarget& t) {
                   (t.gl.*vector)(t.line.gl_enum(0), parameter_values(t.line, read));
                 }});
}

void add_enum_call(SceneStatements& all, std::string name,
                   void (*call)(Context& gl, api::Enum value)) {
  all.push_back(
      {std::move(name), 1, 1, "one enum", [=](SceneTarget& t) { call(t.gl, t.line.gl_enum(0)); }});
}

void add_point_calls(SceneStatements& all) {
  all.push_back(
      {"glPointSize", 1, 1, "SIZE", [](SceneTarget& t) { t.gl.point_size(t.line.number(0)); }});
  all.push_back(
      {"glPointSizex", 1, 1, "SIZE", [](SceneTarget& t) { t.gl.point_size_x(t.line.int32(0)); }});
  add_point_parameter(all, "glPointParameterf", &SceneLine::number, &Context::point_parameter_f,
                      &Context::point_parameter_fv);
  add_point_parameter(all, "glPointParameteri", &SceneLine::int32, &Context::point_parameter_i,
                      &Context::point_parameter_iv);
  add_point_parameter(all, "glPointParameterx", &SceneLine::int32, &Context::point_parameter_x,
                      &Context::point_parameter_xv);
  add_enum_call(all, "glEnable", [](Context& gl, api::Enum e) { gl.enable(e); });
  add_enum_call(all, "glDisable", [](Context& gl, api::Enum e) { gl.enable(e, false); });
  add_enum_call(all, "glEnableClientState",
                [](Context& gl, api::Enum e) { gl.enable_client_state(e); });
  add_enum_call(all, "glDisableClientState",
                [](Context& gl, api::Enum e) { gl.enable_client_state(e, false); });
  all.push_back({"glPointSizePointer", 1, kMaxLineLength, "SIZE...",
                 [](SceneTarget& t) { t.gl.point_size_pointer(float_arguments(t.line, 0)); }});
}

std::string answer_word(bool value) { return value ? "GL_TRUE" : "GL_FALSE"; }
std::string answer_word(float value) { return fmt::format("{}", value); }
std::string answer_word(std::int32_t value) { return std::to_string(value); }

// The answer repeats the name that was asked, as several names may share a value.
template <typename Value>
void print_answer(const SceneTarget& t, const std::vector<Value>& values, std::size_t at = 0) {
  if (values.empty()) return;
  const api::Enum name = t.line.gl_enum(at);
  std::string text = parse_integer(t.line.word(at)) ? api::enum_name(name) : "";
  if (text.empty()) {
    for (const char c : t.line.word(at)) text += static_cast<char>(std::toupper(c));
  }
  text += " =";
  for (const Value value : values) text += " " + answer_word(value);
  t.print(text);
}

template <typename Value>
void add_query(SceneStatements& all, std::string name,
               std::vector<Value> (Context::*get)(api::Enum)) {
  // C's second argument, the place for the answer, may stay.
  all.push_back({std::move(name), 1, 2, "NAME", [=](SceneTarget& t) {
                   if (t.line.size() == 2 && api::find_enum(t.line.word(1))) {
                     t.line.expect(1, 1, "one NAME");
                   }
                   print_answer(t, (t.gl.*get)(t.line.gl_enum(0)));
                 }});
}

void add_queries(SceneStatements& all) {
  add_query(all, "glGetFloatv", &Context::get_floats);
  add_query(all, "glGetDoublev", &Context::get_floats);
  add_query(all, "glGetIntegerv", &Context::get_integers);
  add_query(all, "glGetBooleanv", &Context::get_booleans);
  add_query(all, "glGetFixedv", &Context::get_fixed);
  all.push_back({"glIsEnabled", 1, 1, "one enum", [](SceneTarget& t) {
                   print_answer(t, std::vector<bool>{t.gl.is_enabled(t.line.gl_enum(0))});
                 }});
  all.push_back(
      {"glGetError", 0, 0, "", [](SceneTarget& t) { t.print(api::enum_name(t.gl.get_error())); }});
}

// Only GL_POINT_SPRITE's arguments are read, since the rest have names from all of texturing.
void add_environment_calls(SceneStatements& all) {
  const auto name_of = [](const SceneLine& line) {
    return line.gl_enum(0) == api::gl::kPointSprite ? line.gl_enum(1) : 0;
  };
  const auto set = [=](SceneTarget& t) {
    float value = 0;
    if (name_of(t.line) == api::gl::kCoordReplace) {
      t.line.expect(3, 3, "TARGET NAME VALUE");
      const bool is_word = std::isalpha(static_cast<unsigned char>(t.line.word(2).front())) != 0;
      value = is_word ? static_cast<float>(t.line.flag(2)) : t.line.number(2);
    }
    t.gl.tex_env(t.line.gl_enum(0), name_of(t.line), value);
  };
  for (const std::string form : {"", "f", "i", "x", "fv", "iv", "xv"}) {
    all.push_back({"glTexEnv" + form, 3, form.size() == 2 ? 6U : 3U, "TARGET NAME VALUE", set});
    if (form.size() != 2) continue;
    all.push_back({"glGetTexEnv" + form, 2, 3, "TARGET NAME", [=](SceneTarget& t) {
                     print_answer(t, t.gl.get_tex_env(t.line.gl_enum(0), name_of(t.line)), 1);
                   }});
  }
  all.push_back({"glHint", 2, 2, "TARGET MODE",
                 [](SceneTarget& t) { t.gl.hint(t.line.gl_enum(0), t.line.gl_enum(1)); }});
}

/// Adds a call that takes N real numbers, once for each of `forms`.
template <std::size_t N>
void add_number_call(SceneStatements& all, const std::string& stem,
                     std::initializer_list<NumberForm> forms, std::string_view usage,
                     void (*call)(Context& gl, const std::array<double, N>& values)) {
  for (const NumberForm& form : forms) {
    all.push_back({stem + std::string(form.suffix), N, N, usage,
                   [=](SceneTarget& t) { call(t.gl, form.read<N>(t.line)); }});
  }
}

api::ViewVolume volume_of(const std::array<double, 6>& v) {
  return {v[0], v[1], v[2], v[3], v[4], v[5]};
}

void add_matrix_calls(SceneStatements& all) {
  using namespace api;
  const auto typed = {kFloatForm, kDoubleForm, kFixedForm};
  add_enum_call(all, "glMatrixMode", [](Context& gl, Enum e) { gl.matrix_mode(e); });
  all.push_back({"glLoadIdentity", 0, 0, "", [](SceneTarget& t) { t.gl.load_matrix(kIdentity); }});
  all.push_back({"glPushMatrix", 0, 0, "", [](SceneTarget& t) { t.gl.push_matrix(); }});
  all.push_back({"glPopMatrix", 0, 0, "", [](SceneTarget& t) { t.gl.pop_matrix(); }});
  add_number_call<16>(all, "glLoadMatrix", typed, "16 numbers",
                      [](Context& gl, const Matrix& m) { gl.load_matrix(m); });
  add_number_call<16>(all, "glMultMatrix", typed, "16 numbers",
                      [](Context& gl, const Matrix& m) { gl.mult_matrix(m); });
  add_number_call<16>(all, "glLoadTransposeMatrix", typed, "16 numbers",
                      [](Context& gl, const Matrix& m) { gl.load_matrix(transposed(m)); });
  add_number_call<16>(all, "glMultTransposeMatrix", typed, "16 numbers",
                      [](Context& gl, const Matrix& m) { gl.mult_matrix(transposed(m)); });
  add_number_call<3>(all, "glTranslate", typed, "X Y Z",
                     [](Context& gl, const Vec3& v) { gl.mult_matrix(translation(v)); });
  add_number_call<3>(all, "glScale", typed, "X Y Z",
                     [](Context& gl, const Vec3& v) { gl.mult_matrix(scaling(v)); });
  add_number_call<4>(all, "glRotate", typed, "DEGREES X Y Z", [](Context& gl, const Vec4& v) {
    gl.mult_matrix(rotation(v[0], {v[1], v[2], v[3]}));
  });
}

void add_view_calls(SceneStatements& all) {
  const auto plain = {kPlainForm, kFloatForm, kFixedForm};
  constexpr std::string_view kVolume = "LEFT RIGHT BOTTOM TOP NEAR FAR";
  add_number_call<6>(all, "glOrtho", plain, kVolume,
                     [](Context& gl, const auto& v) { gl.ortho(volume_of(v)); });
  add_number_call<6>(all, "glFrustum", plain, kVolume,
                     [](Context& gl, const auto& v) { gl.frustum(volume_of(v)); });
  add_number_call<4>(all, "gluOrtho2D", {kPlainForm}, "LEFT RIGHT BOTTOM TOP",
                     [](Context& gl, const auto& v) {
                       gl.ortho({v[0], v[1], v[2], v[3], -1, 1});
                     });
  add_number_call<4>(all, "gluPerspective", {kPlainForm}, "FOVY ASPECT NEAR FAR",
                     [](Context& gl, const auto& v) { gl.perspective(v[0], v[1], v[2], v[3]); });
  add_number_call<9>(all, "gluLookAt", {kPlainForm}, "X Y Z of the eye, the centre and up",
                     [](Context& gl, const auto& v) {
                       gl.look_at({v[0], v[1], v[2]}, {v[3], v[4], v[5]}, {v[6], v[7], v[8]});
                     });
  add_number_call<2>(all, "glDepthRange", plain, "NEAR FAR",
                     [](Context& gl, const auto& v) { gl.depth_range(v[0], v[1]); });
  for (const NumberForm& form : plain) {
    all.push_back(
        {"glClipPlane" + std::string(form.suffix), 5, 5, "PLANE A B C D",
         [=](SceneTarget& t) { t.gl.clip_plane(t.line.gl_enum(0), form.read<4>(t.line, 1)); }});
  }
}

void add_target_calls(SceneStatements& all) {
  const auto rectangle = [](const SceneLine& line) {
    return api::Rectangle{line.int32(0), line.int32(1), line.int32(2), line.int32(3)};
  };
  all.push_back({"glViewport", 4, 4, "X Y WIDTH HEIGHT",
                 [=](SceneTarget& t) { t.gl.viewport(rectangle(t.line)); }});
  all.push_back({"glScissor", 4, 4, "X Y WIDTH HEIGHT",
                 [=](SceneTarget& t) { t.gl.scissor(rectangle(t.line)); }});
  for (const NumberForm& form : {kPlainForm, kFixedForm}) {
    all.push_back({"glClearColor" + std::string(form.suffix), 4, 4, "RED GREEN BLUE ALPHA",
                   [=](SceneTarget& t) { t.gl.clear_color(form.color(t.line)); }});
  }
  all.push_back({"glPolygonMode", 2, 2, "FACE MODE",
                 [](SceneTarget& t) { t.gl.polygon_mode(t.line.gl_enum(0), t.line.gl_enum(1)); }});
  add_enum_call(all, "glCullFace", [](Context& gl, api::Enum e) { gl.cull_face(e); });
  add_enum_call(all, "glFrontFace", [](Context& gl, api::Enum e) { gl.front_face(e); });
}

// Adds glVertex3f and glVertex3fv, say.
void add_attribute_call(SceneStatements& all, std::string_view stem, std::size_t count,
                        const NumberForm& form, const std::function<void(SceneTarget&)>& run) {
  constexpr std::array<std::string_view, 3> kUsage{"2 numbers", "3 numbers", "4 numbers"};
  for (const std::string_view vector : {"", "v"}) {
    all.push_back({fmt::format("{}{}{}{}", stem, count, form.suffix, vector), count, count,
                   kUsage.at(count - 2), run});
  }
}

void add_vertex_calls(SceneStatements& all) {
  all.push_back({"glBegin", 1, 1, "one enum", [](SceneTarget& t) {
                   if (!t.gl.in_begin_end()) t.begin_line = t.line.line_number();
                   t.gl.begin(t.line.gl_enum(0));
                 }});
  all.push_back({"glEnd", 0, 0, "", [](SceneTarget& t) { t.gl.end(); }});
  all.push_back({"glEdgeFlag", 1, 1, "GL_TRUE or GL_FALSE",
                 [](SceneTarget& t) { t.gl.edge_flag(t.line.flag(0)); }});
  for (const NumberForm& form : {kFloatForm, kDoubleForm, kIntForm, kShortForm, kFixedForm}) {
    for (const std::size_t count : {2, 3, 4}) {
      add_attribute_call(all, "glVertex", count, form, [=](SceneTarget& t) {
        t.gl.vertex(form.read<4>(t.line, 0, {0, 0, 0, 1}));
      });
    }
  }
  for (const NumberForm& form :
       {kFloatForm, kDoubleForm, kIntForm, kShortForm, kFixedForm, NumberForm::of<std::int8_t>("b"),
        NumberForm::of<std::uint8_t>("ub"), NumberForm::of<std::uint16_t>("us"),
        NumberForm::of<std::uint32_t>("ui")}) {
    for (const std::size_t count : {3, 4}) {
      add_attribute_call(all, "glColor", count, form,
                         [=](SceneTarget& t) { t.gl.color(form.color(t.line)); });
    }
  }
}

}  // namespace

void add_gl_statements(SceneStatements& statements) {
  add_point_calls(statements);
  add_queries(statements);
  add_environment_calls(statements);
  add_matrix_calls(statements);
  add_view_calls(statements);
  add_target_calls(statements);
  add_vertex_calls(statements);
}

}  // namespace pru::io
