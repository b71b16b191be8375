#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "pru/api/context.hpp"
#include "tb/inputs/capture/arrays.hpp"
#include "tb/inputs/capture/playback.hpp"
#include "tb/inputs/capture/probe/records.hpp"

namespace pru::capture {

/// GL's least GL_MAX_LIST_NESTING, which is also Mesa's.
inline constexpr int kMaxListNesting = 64;

class GlContext;

/// A call with its arguments decoded, which is run now or kept in a display list.
using Action = std::function<void(GlContext&)>;

struct ListedAction {
  Action action;
  std::uint64_t origin;  ///< The number of its call.
};

/// The size of a window, a renderbuffer or a texture.
struct Surface {
  int width = 0;
  int height = 0;
  int samples = 1;
};

/// The writes that the application makes through a mapping are recorded as calls of memcpy.
struct Mapping {
  std::shared_ptr<Buffer> buffer;
  std::uint64_t offset = 0;
  std::uint64_t length = 0;
  bool unseen = false;  ///< apitrace sees the writes only when it ends.
};

/// The objects of the contexts that share them, by name.
struct SharedObjects {
  struct Program {
    std::set<Enum> shaders;
    // As last linked.
    bool places_vertices = true;
    bool has_later_stages = true;  ///< Those may make points of any primitive.
  };

  std::map<Enum, std::vector<ListedAction>> lists;
  std::map<Enum, std::shared_ptr<Buffer>> buffers;
  std::map<std::uint64_t, Mapping> mappings;  ///< By address.
  std::map<Enum, Enum> shader_types;
  std::map<Enum, Program> programs;
  /// By GL_TEXTURE or GL_RENDERBUFFER, too. One whose size is unknown has a width of 0.
  std::map<std::pair<Enum, Enum>, std::shared_ptr<Surface>> images;
  std::set<std::shared_ptr<Buffer>> texture_buffers;
  bool shaders_have_images = false;  ///< Then they may write any of those.
};

struct ClientState {
  std::shared_ptr<VertexArrays> arrays = std::make_shared<VertexArrays>();
  std::shared_ptr<Buffer> array_buffer;
  bool restarts = false;
  bool restarts_at_largest = false;
  std::uint32_t restart_index = 0;
};

struct Attachment {
  std::shared_ptr<const Surface> image;
  int level = 0;
};

/// A piece of state that glPushAttrib saves: an enum that names it, and the call that set it last.
struct Setting {
  Enum groups = 0;
  Action apply;
  std::uint64_t serial = 0;
};

/// One GL context of a capture: the front end, and around it the state that the front end leaves to
/// the application. The decoders of calls work on its members directly.
class GlContext : public FrontEnd {
 public:
  GlContext(api::Api api, Playback& shared_playback, std::shared_ptr<SharedObjects> shared_objects);

  /// Runs `apply` and, unless GL refuses it, keeps it for glPushAttrib.
  void set(Enum name, Enum groups, const Action& apply);
  /// What glPopAttrib must do to get back to a setting's initial value.
  void set_initial(Enum name, Enum groups, Action apply);
  void push_attributes(Enum groups);
  void pop_attributes();

  void call_list(Enum name);
  void begin(Enum mode);
  /// Sets the current values that it has, and is a vertex if it has a position.
  void give(const Element& element);
  void end();
  /// Whether a draw in this mode may give points now.
  [[nodiscard]] bool draws_points(Enum mode) const;
  /// Whether a shader places the vertices, so that Mesa must be asked for them.
  [[nodiscard]] bool is_shaded() const { return current_program().places_vertices; }
  /// Of the call that is running.
  [[nodiscard]] probe::DrawPlace draw_place() const { return {playback.call_number(), origin}; }
  void submit(const Draw& draw, const probe::DrawPlace& place, const std::string& label);
  /// Throws Obstacle if its size is not known.
  [[nodiscard]] Surface target() const;
  void set_viewport(const api::Rectangle& rectangle);
  /// For a call that GL ignores, where the front end would not see why.
  void warn_of_error(std::string_view error, std::string_view why) const;
  void warn_once(Enum topic, const std::string& message);
  void warn_of_ignored_state(Enum mode);

  std::shared_ptr<SharedObjects> objects;

  Color color = rgba(255, 255, 255);
  bool edge_flag = true;
  Color clear_color = rgba(0, 0, 0);
  Enum matrix_mode = GL_MODELVIEW;
  std::optional<api::Rectangle> viewport;
  std::array<bool, 2> polygons_as_points{};  ///< Front and back.
  std::set<Enum> enabled;
  bool flat = false;
  Enum render_mode = GL_RENDER;
  bool conditional = false;  ///< A query decides whether draws count.
  Enum program = 0;
  Enum program_pipeline = 0;
  /// A call that is not followed, and has moved all later points.
  std::string unfollowed_call;

  std::optional<Draw> primitive;  ///< Between glBegin and glEnd.
  std::string primitive_label;
  probe::DrawPlace primitive_place;
  std::uint64_t origin = 0;  ///< The call that made the action which is running.

  struct OpenList {
    Enum name;
    bool also_runs;
    std::vector<ListedAction> actions{};
  };
  std::optional<OpenList> open_list;
  Enum list_base = 0;

  ClientState client;
  std::vector<std::optional<std::pair<ClientState, VertexArrays>>> client_stack;
  std::map<Enum, std::shared_ptr<VertexArrays>> array_objects{{0, client.arrays}};
  std::map<Enum, std::shared_ptr<Buffer>> other_buffers;  ///< By target.

  struct Window {
    Surface surface;
    bool grows = true;  ///< Its size is known only from the viewports that were set on it.
    std::optional<int> answered_samples{};  ///< By glGetIntegerv, which beats `window_samples`.
  };
  std::shared_ptr<Window> window = std::make_shared<Window>();
  int window_samples = 1;
  Enum framebuffer = 0;
  std::map<Enum, std::map<Enum, Attachment>> attachments;  ///< By framebuffer, then by point.
  Enum renderbuffer = 0;
  Enum texture_unit = GL_TEXTURE0;
  using TextureBindings = std::map<std::pair<Enum, Enum>, Enum>;  ///< By unit and target.
  TextureBindings textures;

 private:
  struct SavedAttributes {
    std::map<Enum, Setting> settings;
    std::optional<std::pair<Color, bool>> current;
    std::optional<std::pair<Enum, TextureBindings>> textures;
  };

  [[nodiscard]] const SharedObjects::Program& current_program() const;
  [[nodiscard]] std::string find_obstacle(const Draw& draw) const;
  void replay_fixed_function(const Draw& draw, const std::string& label);
  void prepare_target(const Surface& surface);
  void prepare_sizes(const Draw& draw);

  std::map<Enum, Setting> settings_;
  std::uint64_t last_serial_ = 0;
  std::vector<SavedAttributes> attribute_stack_;
  int list_depth_ = 0;
  std::set<Enum> warned_of_;
};

}  // namespace pru::capture
