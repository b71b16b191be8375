#include "tb/cli/input_options.hpp"

#include <algorithm>
#include <bit>

#include "pru/io/text/words.hpp"

namespace pru::cli {
namespace {

constexpr std::string_view kCloudSection = "Point clouds";

/// `Count` numbers in [min, max], parted by one of `separators`.
template <typename T, std::size_t Count>
std::array<T, Count> parse_number_list(std::string_view text, T min, T max,
                                       std::string_view separators = ",") {
  using Parsed = std::conditional_t<std::is_integral_v<T>, int, double>;
  std::array<T, Count> values{};
  std::string_view rest = text;
  for (std::size_t i = 0; i < Count; ++i) {
    const std::size_t end = rest.find_first_of(separators);
    if ((end == std::string_view::npos) != (i + 1 == Count)) {
      throw InputError("it must be " + std::to_string(Count) + " numbers with '" + separators[0] +
                       "' between them");
    }
    values[i] = static_cast<T>(parse_number<Parsed>(io::trim(rest.substr(0, end)), min, max));
    rest.remove_prefix(end + 1);
  }
  return values;
}

/// An option whose value is one of `names`; `store` gets its index.
Option& indexed_choice(Options& options, std::string name, std::string meta,
                       const std::vector<std::string>& names, const std::function<void(int)>& store,
                       const std::string& help) {
  const auto find = [names, store](const std::string& word) {
    store(static_cast<int>(std::ranges::find(names, parse_choice(word, names)) - names.begin()));
  };
  Option& option =
      options.custom(std::move(name), std::move(meta), find, help + ": " + join(names, ", "));
  option.choices = names;
  return option;
}

void declare_target(Options& options, io::CloudOptions& cloud, capture::ReplayOptions& replay) {
  const auto store_size = [&cloud, &replay](const std::string& text) {
    const auto sides = parse_number_list<int, 2>(text, 1, kMaxFramebufferSize, "xX,");
    cloud.width = sides[0];
    cloud.height = sides[1];
    replay.window_size = sides;
  };
  options.custom("framebuffer", "WxH", store_size,
                 "The size of the picture, in place of a capture's window or a cloud's " +
                     std::to_string(cloud.width) + "x" + std::to_string(cloud.height));
  indexed_choice(
      options, "samples", "N", {"1", "2", "4", "8", "16"},
      [&cloud, &replay](int i) { replay.window_samples = cloud.samples = 1 << i; },
      "Samples a pixel, in place of a capture's or a cloud's 1");
}

void declare_cloud_look(Options& options, io::CloudOptions& cloud) {
  indexed_choice(
      options, "mode", "MODE", {"smooth", "aliased", "square"},
      [&cloud](int i) { cloud.mode = static_cast<io::CloudOptions::Mode>(i); }, "The points' shape")
      .initial = "smooth";
  indexed_choice(
      options, "color", "FROM", {"auto", "file", "intensity", "height", "white"},
      [&cloud](int i) { cloud.coloring = static_cast<io::CloudOptions::Coloring>(i); },
      "The points' colour")
      .initial = "auto";
  const auto store_background = [&cloud](int i) {
    if (i > 0) cloud.background = i == 1 ? rgba(0, 0, 0) : rgba(255, 255, 255);
  };
  indexed_choice(options, "background", "COLOR", {"auto", "black", "white"}, store_background,
                 "What lies behind them")
      .initial = "auto";
}

void declare_cloud_sizes(Options& options, io::CloudOptions& cloud) {
  constexpr float kLargest = 65536;
  options.custom(
      "point-size", "PIXELS",
      [&cloud](const std::string& text) {
        cloud.point_size = parse_number<double>(text, 0, kLargest);
      },
      "The size before attenuation, in place of the file's or one that fits the points' spacing");
  options
      .custom(
          "attenuation", "A,B,C",
          [&cloud](const std::string& text) {
            cloud.attenuation = parse_number_list<float, 3>(text, -kLargest, kLargest);
          },
          "Coefficients for a distance that is 1 at the target; 1,0,0 turns attenuation off")
      .initial = "0,0,1";
  options.custom(
      "size-range", "MIN,MAX",
      [&cloud](const std::string& text) {
        cloud.size_range = parse_number_list<float, 2>(text, 0, kLargest);
      },
      "Bounds on the attenuated size");
  options
      .custom(
          "fade-threshold", "PIXELS",
          [&cloud](const std::string& text) {
            cloud.fade_threshold = static_cast<float>(parse_number<double>(text, 0, kLargest));
          },
          "Smaller points fade, with more than one sample")
      .initial = "1";
}

void declare_cloud_camera(Options& options, io::CameraOptions& camera) {
  const auto position = [](std::optional<io::Vec3>& target) {
    return [&target](const std::string& text) {
      target = parse_number_list<double, 3>(text, -1e30, 1e30);
    };
  };
  const auto store_up = [&camera](int i) {
    camera.up.emplace().at(static_cast<std::size_t>(i % 3)) = i < 3 ? 1 : -1;
  };
  const auto store_view = [&camera](const std::string& text) {
    const auto view = parse_number_list<double, 2>(text, -360, 360);
    if (view[1] < -90 || view[1] > 90) throw InputError("the elevation must be from -90 to 90");
    camera.view = view;
  };
  indexed_choice(options, "up", "AXIS", {"x", "y", "z", "-x", "-y", "-z"}, store_up,
                 "The axis that points up");
  options.custom("view", "AZ,EL", store_view,
                 "Azimuth and elevation in degrees: 0,0 is from the front, 0,90 from above");
  options.custom("eye", "X,Y,Z", position(camera.eye),
                 "Where the camera stands, in the file's coordinates, in place of --view");
  options.custom("target", "X,Y,Z", position(camera.target), "What the camera looks at");
  options
      .custom(
          "fov", "DEGREES",
          [&camera](const std::string& text) { camera.fov = parse_number<double>(text, 1, 160); },
          "The vertical field of view")
      .initial = "40";
  options.number("camera-zoom", "FACTOR", camera.zoom, 0.001, 1000, "Narrows the view");
}

void declare_table_options(Options& options, io::TableOptions& table) {
  indexed_choice(
      options, "separator", "NAME", {"comma", "semicolon", "tab", "bar", "space"},
      [&table](int i) {
        table.separator = std::string_view(",;\t| ").at(static_cast<std::size_t>(i));
      },
      "What parts a table's values, if the file leaves it in doubt");
  indexed_choice(
      options, "decimal", "MARK", {"point", "comma"},
      [&table](int i) { table.decimal = i == 0 ? '.' : ','; }, "A table's decimal mark, likewise");
}

}  // namespace

void declare_input_options(Options& options, io::InputOptions& input,
                           capture::ReplayOptions& replay) {
  options.section("Where drivers differ");
  options.flag("eye-z-only", input.eye_z_only,
               "Attenuate by |z| in place of the distance, as Mesa does");
  options.flag("viewport-cut", input.viewport_cut, "Cut fragments to the viewport");
  indexed_choice(
      options, "clipping", "PLANES", {"all_planes", "near_and_far", "user_planes_only"},
      [&input](int i) { input.clipping = static_cast<api::Clipping>(i); },
      "What discards a point, in place of the API's rule");
  options.section("Reading");
  indexed_choice(
      options, "format", "NAME", {io::kInputFormatNames.begin(), io::kInputFormatNames.end()},
      [&input](int i) { input.format = static_cast<io::InputFormat>(i); },
      "The input's format, if its name does not tell");
  options.custom(
      "columns", "LIST", [&input](const std::string& list) { input.text.set_columns(list); },
      "What the columns of an XYZ, PTS or CSV cloud hold, such as _,x,y,z,intensity,r,g,b,size");
  declare_table_options(options, input.text.table);
  options
      .custom(
          "frames", "LIST",
          [&replay](const std::string& list) { replay.frames = capture::parse_frames(list); },
          "The frames of a capture to replay, counted from 0, such as 0,5-7,20-")
      .initial = "all";
  options.number("replay-timeout", "SECONDS", replay.replay_timeout, 0.25, 1e6,
                 "How long Mesa may take over one call of a capture with shaders");
  options.section("Point clouds and captures");
  declare_target(options, input.cloud, replay);
  options.section(std::string(kCloudSection));
  declare_cloud_look(options, input.cloud);
  declare_cloud_sizes(options, input.cloud);
  declare_cloud_camera(options, input.cloud.camera);
}

void refuse_unused_options(const Options& options, const io::CloudOptions& cloud,
                           io::InputFormat format, bool with_table) {
  using enum io::InputFormat;
  const bool is_cloud = format != kScene && format != kTrace;
  const bool is_table = format == kXyz || format == kPts || format == kCsv;
  const auto require = [&](const std::string& name, bool applies, const std::string& users) {
    if (applies || !options.given(name)) return;
    const std::string input =
        format == kScene   ? "a scene, which has statements for its state"
        : format == kTrace ? "a capture"
        : is_table         ? "a text cloud"
                           : "a cloud in the format " +
                         std::string(io::kInputFormatNames[static_cast<std::size_t>(format)]);
    throw UsageError("--" + name + " is for " + users + ", and the input is " + input);
  };
  for (const Option& option : options.all()) {
    if (option.section == kCloudSection) require(option.name, is_cloud, "point clouds");
  }
  for (const char* name : {"framebuffer", "samples"}) {
    require(name, format != kScene, "point clouds and captures");
  }
  for (const char* name : {"separator", "decimal"}) {
    require(name, is_table || with_table, "text clouds");
  }
  require("columns", is_table, "text clouds");
  for (const char* name : {"frames", "replay-timeout"}) require(name, format == kTrace, "captures");
  require("clipping", !is_cloud, "scenes and captures");
  if (options.given("eye") && options.given("view")) {
    throw UsageError("give --eye or --view, not both");
  }
  const bool fades = cloud.samples > 1 && cloud.mode != io::CloudOptions::Mode::kAliased;
  if (options.given("fade-threshold") && !fades) {
    throw UsageError("--fade-threshold needs --samples above 1, and smooth or square points");
  }
}

}  // namespace pru::cli
