#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/api/apis.hpp"
#include "pru/api/enums.hpp"
#include "pru/api/matrix.hpp"
#include "pru/api/polygons.hpp"
#include "pru/api/shader_stages.hpp"
#include "pru/api/vertex_stream.hpp"
#include "pru/api/view.hpp"
#include "pru/core/config.hpp"
#include "pru/core/error.hpp"

namespace pru::api {

/// The width and height of the framebuffer until Context::framebuffer() is called.
inline constexpr int kDefaultFramebufferSize = 256;
/// A tag has 32 bits.
inline constexpr std::uint64_t kMaxVertices = std::uint64_t{1} << 32;
/// The vertices of one strip, fan or GL_POLYGON in polygon mode POINT, which are held until glEnd.
inline constexpr std::size_t kMaxPolygonVertices = std::size_t{1} << 20;
inline constexpr std::size_t kMatrixStackDepth = 32;

/// GLfixed: 16 fraction bits.
using Fixed = std::int32_t;
constexpr float from_fixed(Fixed value) { return static_cast<float>(value) / 65536; }

/// The nearest 8-bit colour; each channel is held to [0, 1].
Color to_color(const std::array<float, 4>& channels);

/// Choices in which drivers differ, and Vulkan's features. All but the last start off.
enum class Switch : std::uint8_t {
  kEyeZOnly,              ///< d = |z_eye|, as in Mesa.
  kViewportCut,           ///< Fragments are cut to the viewport.
  kDefaultSize,           ///< An unwritten size goes to the unit as such, without complaint.
  kPolygonModePointSize,  ///< Vulkan: the vertices of a polygon take PointSize, not 1.
  kMaintenance5,          ///< Vulkan: an unwritten size is 1 by rule, so it is sent as a written 1.
  /// Vulkan's shaderTessellationAndGeometryPointSize. While it is off, those stages must leave
  /// PointSize alone, and their points have size 1.
  kLaterStagePointSize,
};

struct ContextOptions {
  Config config{};
  bool strict = false;    ///< An undefined point size throws CheckFailure.
  MessageHandler warn{};  ///< Hears of GL errors, undefined sizes and what is not drawn.
  /// Names the current call, such as "a.scene:12". Every message starts with it.
  std::function<std::string()> place{};
};

/// Vulkan's limits for points.
struct PointLimits {
  std::array<float, 2> point_size_range;
  float point_size_granularity;
};

/// The API front end: turns the calls of OpenGL, OpenGL ES or Vulkan into register writes and
/// vertices. A method is the GL call of the same name. A GL error sets the flag, warns and ignores
/// the call; what no API could do throws InputError.
///
///     api::Context gl(api::Api::kGl, engine);
///     gl.framebuffer(64, 64);
///     gl.enable(api::gl::kPointSmooth);
///     gl.point_size(4.5F);
///     gl.begin(api::gl::kPoints);
///     gl.vertex({0, 0.5, 0, 1});
///     gl.end();
///     const std::uint64_t submitted = gl.finish();
class Context {
 public:
  Context(Api api, CommandSink& sink, ContextOptions options = {});

  [[nodiscard]] Api api() const { return api_; }
  /// Sends all that is pending, and returns the number of vertices submitted.
  std::uint64_t finish();

  // The target. framebuffer() also sets the viewport.
  void framebuffer(int width, int height, int samples = 1);
  void clear_color(Color color);
  void viewport(const Rectangle& rectangle);
  void scissor(const Rectangle& rectangle);
  void depth_range(double z_near, double z_far);
  void set_switch(Switch which, bool on);
  void set_clipping(Clipping clipping);

  // Point state.
  void point_size(float size);
  void point_size_x(Fixed size);
  void point_parameter_f(Enum name, float value);
  void point_parameter_i(Enum name, std::int32_t value);
  void point_parameter_x(Enum name, Fixed value);
  void point_parameter_fv(Enum name, std::span<const float> values);
  void point_parameter_iv(Enum name, std::span<const std::int32_t> values);
  void point_parameter_xv(Enum name, std::span<const Fixed> values);
  void enable(Enum capability, bool on = true);
  void enable_client_state(Enum array, bool on = true);
  /// The vertices that follow take one size each; the last size stays.
  void point_size_pointer(std::vector<float> sizes);
  /// Every square has sprite coordinates, so GL_COORD_REPLACE is only kept for get_tex_env(). The
  /// targets that belong to texturing have no effect.
  void tex_env(Enum target, Enum name, float value);
  /// A hint changes nothing, and is kept for queries.
  void hint(Enum target, Enum mode);

  // Queries. After an error, a glGet gives no values.
  Enum get_error();
  bool is_enabled(Enum capability);
  std::vector<float> get_floats(Enum name);
  std::vector<std::int32_t> get_integers(Enum name);
  std::vector<bool> get_booleans(Enum name);
  std::vector<Fixed> get_fixed(Enum name);
  std::vector<std::int32_t> get_tex_env(Enum target, Enum name);
  [[nodiscard]] PointLimits point_limits() const;

  // Transform and clipping. matrix.hpp has the matrices of glTranslate, glRotate and glScale.
  void matrix_mode(Enum mode);
  void load_matrix(const Matrix& matrix);
  void mult_matrix(const Matrix& matrix);
  void push_matrix();
  void pop_matrix();
  void ortho(const ViewVolume& volume);
  void frustum(const ViewVolume& volume);
  void perspective(double fovy_degrees, double aspect, double z_near, double z_far);
  void look_at(const Vec3& eye, const Vec3& centre, const Vec3& up);
  void clip_plane(Enum plane, const Vec4& equation);
  /// As if that were the modelview matrix.
  void clip_plane(Enum plane, const Vec4& equation, const Matrix& modelview);

  // Polygons, whose vertices are points in mode GL_POINT.
  void polygon_mode(Enum face, Enum mode);
  void cull_face(Enum face);
  void front_face(Enum winding);
  void edge_flag(bool flag) { edge_flag_ = flag; }

  // Shaders.
  void glsl_version(int version);
  /// What the vertex or mesh stage writes for the vertices that follow; nothing: unwritten.
  void shader_output(BuiltIn target, std::optional<float> value);
  void attach_shader(ShaderStage stage, std::vector<ShaderStep> steps);
  void detach_shader(ShaderStage stage);
  /// Says that a vertex shader is active, though it has no steps; shader_output() says so too. In
  /// `gl` such a shader is there for GL_PROGRAM_POINT_SIZE alone, and leaves attenuation on.
  void assume_vertex_shader();
  /// Whether GL_PROGRAM_POINT_SIZE is on in `gl`, and no call has said if there is a shader.
  [[nodiscard]] bool shader_is_in_doubt() const;
  [[nodiscard]] const ShaderPipeline& shaders() const { return shaders_; }

  // Vertices.
  void color(Color color) { color_ = color; }
  void begin(Enum mode);
  void vertex(const Vec4& position);
  void end();
  [[nodiscard]] bool in_begin_end() const { return primitive_.has_value(); }
  /// A point in window coordinates: no transform, no clipping, no begin().
  void window_point(const std::array<float, 3>& window, const std::array<float, 3>& eye);

  // Beneath every API: these reach the unit as they are.
  void write_register(Reg reg, std::uint32_t value);
  void set_canvas(const Canvas& canvas) { stream_.change_canvas() = canvas; }
  /// Draws `vertex` with the next tag.
  void raw_vertex(Vertex vertex);
  /// Counts vertices that draw nothing.
  void skip_vertices(std::uint64_t count);
  [[nodiscard]] const State& registers() const { return stream_.state(); }
  [[nodiscard]] const Canvas& canvas() const { return stream_.canvas(); }

 private:
  using MatrixStack = std::vector<Matrix>;

  // context.cpp
  [[nodiscard]] std::string located(std::string_view message) const;
  [[noreturn]] void refuse(std::string_view why) const;
  void refuse_if_any(const std::string& refusal) const;
  void warn(std::string_view message) const;
  void raise(Enum error, std::string_view why);
  void raise_bad_enum(std::string_view call, Enum value);
  /// Raises GL_INVALID_OPERATION unless this API has the call, and it is outside glBegin and glEnd.
  bool may_call(std::string_view call, ApiSet apis = in::kAll);
  void set_box(Reg min, Reg max, const Rectangle& rectangle);

  // point_state.cpp
  void set_point_parameter(std::string_view call, Enum name, std::span<const float> values,
                           bool is_vector);
  /// In `gl`: sets VERTEX_SIZE and ATTENUATE, which depend on the shaders that are active.
  void choose_size_source();
  /// Keeps a capability or an array that no register holds.
  void keep_enabled(Enum name, bool on);
  /// Whether it is GL_COORD_REPLACE; for anything else there is an error or a warning.
  bool is_coord_replace(std::string_view call, Enum target, Enum name);
  /// Nothing if this API lacks the capability.
  [[nodiscard]] std::optional<bool> capability_state(Enum capability) const;

  // queries.cpp
  std::vector<double> query(std::string_view call, Enum name, ApiSet apis = in::kAll);
  [[nodiscard]] std::vector<double> point_state_values(Enum name) const;
  [[nodiscard]] std::vector<double> point_limit_values(Enum name) const;
  [[nodiscard]] std::vector<double> view_values(Enum name) const;
  [[nodiscard]] std::vector<double> polygon_values(Enum name) const;

  // transform.cpp
  MatrixStack& current_stack() { return stacks_[matrix_mode_ - gl::kModelview]; }
  void mult_view_matrix(std::string_view call, const std::optional<Matrix>& matrix,
                        std::string_view needs);
  [[nodiscard]] bool inside_user_planes(const Vec4& eye, const StageOutputs& outputs) const;

  // drawing.cpp
  std::uint32_t next_tag();
  std::span<const StageOutputs> run_shaders();
  /// Gives `vertex` its tag, colour and size. Returns whether the size is defined.
  bool complete(Vertex& vertex, const StageOutputs& outputs);
  /// Whether the API gives size 1 to a point for which the last stage wrote none.
  [[nodiscard]] bool unwritten_size_is_one() const;
  [[nodiscard]] std::string why_size_is_undefined() const;
  void report_undefined_size();
  void rasterize(const Vertex& vertex);
  void add_corner(Corner corner, const Vec4& eye);
  void draw_corners();
  void skip_primitive();

  Api api_;
  ContextOptions options_;
  VertexStream stream_;
  Enum error_ = gl::kNoError;
  std::uint64_t submitted_ = 0;

  View view_;
  Clipping clipping_;
  Clipping least_clipping_;  // The least that the API allows, until set_clipping() has chosen.
  std::optional<Rectangle> scissor_;
  Enum matrix_mode_ = gl::kModelview;
  std::array<MatrixStack, 3> stacks_{{{kIdentity}, {kIdentity}, {kIdentity}}};
  std::array<Vec4, kMaxClipPlanes> planes_{};  // In eye coordinates.
  std::array<bool, kMaxClipPlanes> plane_enabled_{};
  std::vector<Enum> enabled_without_effect_{gl::kDither};
  std::map<Enum, Enum> hints_;
  bool coord_replace_ = false;
  bool rasterizer_discard_ = false;

  ShaderPipeline shaders_;
  bool program_point_size_ = false;
  std::optional<bool> assumed_shader_;  // Nothing until a call says either.
  bool later_stage_point_size_ = true;
  bool size_max_given_ = false;
  bool default_size_ = false;
  bool maintenance5_ = false;
  bool polygon_mode_point_size_ = false;
  std::vector<float> size_array_;
  std::size_t next_array_size_ = 0;
  bool warned_of_size_ = false;
  bool warned_of_primitive_ = false;
  bool warned_of_stray_vertex_ = false;

  Color color_ = rgba(255, 255, 255);
  bool edge_flag_ = true;
  PolygonState polygons_;
  std::optional<Enum> primitive_;
  std::vector<Corner> corners_;
};

}  // namespace pru::api
