#include "tb/sim/ports/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "pru/io/text/words.hpp"
#include "tb/sim/ports/port_map.hpp"

namespace pru::ports {
namespace {

// A port gets the first key whose words its name has. In `words`, | means "or" and a space "and".
struct NameRule {
  std::string_view key;
  std::string_view words;
};

constexpr NameRule kInputBitRules[]{
    {"clock", "clk|clock|aclk|pclk|hclk|ck"},
    {"reset_low", "rstn|resetn|aresetn|arstn|presetn|hresetn|nrst|nreset|rstb|resetb"},
    {"reset_low", "rst|reset|arst|areset|preset n|ni|b|l"},
    {"reset_high", "rst|reset|arst|areset|srst|preset"},
    {"state.scissor_test", "scissor"},
    {"state.smooth", "smooth|antialias|aa"},
    {"state.square", "square|sprite"},
    {"state.multisample", "multisample|msaa"},
    {"state.flip_t", "flip"},
    {"in.valid", "valid|tvalid|vld|strobe|stb|start|req|push"},
    {"out.ready", "ready|tready|rdy|ack"},
    {"!out.ready", "stall|full"}};
constexpr NameRule kOutputBitRules[]{{"out.valid", "valid|tvalid|vld|strobe|stb|write|wr|we|push"},
                                     {"in.ready", "ready|tready|rdy|ack"},
                                     {"!in.ready", "stall|full"},
                                     {"out.last", "last|tlast"},
                                     {"idle", "idle|empty"},
                                     {"!idle", "busy"}};
constexpr NameRule kInputRules[]{{"state.scissor_x1", "scissor x1|right|xmax"},
                                 {"state.scissor_y1", "scissor y1|ymax"},
                                 {"state.scissor_x0", "scissor x|x0|left|xmin"},
                                 {"state.scissor_y0", "scissor y|y0|ymin"},
                                 {"state.scissor_width", "scissor w|width"},
                                 {"state.scissor_height", "scissor h|height"},
                                 {"state.size_min", "size min"},
                                 {"state.size_max", "size max"},
                                 {"state.threshold", "threshold"},
                                 {"state.a", "coef|coeff|atten|attenuation a"},
                                 {"state.b", "coef|coeff|atten|attenuation b"},
                                 {"state.c", "coef|coeff|atten|attenuation c"},
                                 {"state.samples_log2", "samples log2"},
                                 {"state.samples", "samples"},
                                 {"state.width", "fb|screen|frame w"},
                                 {"state.height", "fb|screen|frame h"},
                                 {"state.width", "width"},
                                 {"state.height", "height"},
                                 {"in.eye_x", "eye x"},
                                 {"in.eye_y", "eye y"},
                                 {"in.eye_z", "eye z"},
                                 {"in.eye", "eye"},
                                 {"in.size", "size|psize|diameter"}};
// These follow "in." or "out.".
constexpr NameRule kEitherWayRules[]{
    {"x", "x|px|col"},     {"y", "y|py|row"},    {"z", "z|depth"},
    {"tag", "tag|id|tid"}, {"red", "red|r"},     {"green", "green|g"},
    {"blue", "blue|b"},    {"alpha", "alpha|a"}, {"color", "color|colour|rgb|rgba"}};
constexpr NameRule kOutputRules[]{{"out.live", "live|lanes"}, {"out.mask", "mask"},
                                  {"out.fade", "fade"},       {"out.coverage", "coverage|cov"},
                                  {"out.s", "s|u"},           {"out.t", "t|v"}};

// "s_axis_vtxX" has axis, vtx and x. A first word of one letter is only a prefix.
std::set<std::string> words_of_name(const std::string& name) {
  std::string spaced;
  for (std::size_t n = 0; n < name.size(); ++n) {
    const auto letter = static_cast<unsigned char>(name[n]);
    if (n > 0 && std::isupper(letter) && std::islower(static_cast<unsigned char>(name[n - 1]))) {
      spaced += ' ';
    }
    spaced += std::isalnum(letter) ? static_cast<char>(std::tolower(letter)) : ' ';
  }
  const auto words = io::split_words(spaced);
  const bool has_prefix = words.size() > 1 && words[0].size() == 1 && words[1].size() > 3;
  return {words.begin() + (has_prefix ? 1 : 0), words.end()};
}

std::string key_by_name(const Declaration& port, std::span<const NameRule> rules) {
  const std::set<std::string> words = words_of_name(port.name);
  const auto has_one_of = [&](std::string_view choices) {
    return std::ranges::any_of(words, [&](const std::string& word) {
      return fmt::format("|{}|", choices).find('|' + word + '|') != std::string::npos;
    });
  };
  for (const NameRule& rule : rules) {
    if (std::ranges::all_of(io::split_words(rule.words), has_one_of)) return std::string(rule.key);
  }
  return "";
}

std::string key_for(const Declaration& port) {
  using Rules = std::span<const NameRule>;
  if (port.width == 1 && port.elements == 0) {
    return key_by_name(port, port.is_input ? Rules(kInputBitRules) : Rules(kOutputBitRules));
  }
  std::string key = key_by_name(port, port.is_input ? Rules(kInputRules) : Rules(kOutputRules));
  if (!key.empty()) return key;
  key = key_by_name(port, kEitherWayRules);
  return key.empty() ? key : (port.is_input ? "in." : "out.") + key;
}

std::string draft_line(const std::string& setting, const std::string& remark = "") {
  return remark.empty() ? setting + '\n' : fmt::format("{:<38} # {}\n", setting, remark);
}

class Drafter {
 public:
  explicit Drafter(const std::vector<Declaration>& declarations) {
    for (Declaration port : declarations) {
      if (take_apb(port)) continue;
      std::string key = key_for(port);
      if (key.starts_with('!')) {
        key.erase(0, 1);
        port.place.insert(0, "!");
      }
      const bool fits = key.ends_with("color") ? colour_fits(port)
                        : key == "in.eye"      ? port.elements == 3
                        : port.is_input        ? port.width <= 32 && port.elements == 0
                                               : port.width <= 64;
      const bool repeats = key == "clock" || key.starts_with("reset");
      if (key.empty() || !fits || (has(key) && !repeats)) {
        unknown_.push_back(port);
      } else {
        found_.emplace(key, port);
      }
    }
    if (!has("in.ready") && has("idle")) found_.emplace("in.ready", port_of("idle"));
    find_lanes();
  }

  [[nodiscard]] std::string text() const { return profile() + '\n' + ports() + the_rest(); }

 private:
  static constexpr int kFraction = 4;  // The least that Vulkan allows, and the most usual.

  [[nodiscard]] bool has(const std::string& key) const { return found_.contains(key); }
  [[nodiscard]] const Declaration& port_of(const std::string& key) const {
    return found_.find(key)->second;
  }
  static bool colour_fits(const Declaration& port) { return port.width == 24 || port.width == 32; }

  bool take_apb(const Declaration& port) {
    for (const std::string_view key : kSignalKeys) {
      if (!key.starts_with("apb.")) continue;
      const std::size_t at = io::lower_case(port.place).find(key.substr(4));
      if (at == std::string::npos) continue;
      // "rasp_ready" and "top_psel_mode" are no such signals.
      if (!words_of_name(port.place).contains(std::string(key.substr(4)))) continue;
      apb_.insert(std::string(port.place).replace(at, key.size() - 4, "*"));
      return true;
    }
    return false;
  }

  void find_lanes() {
    const bool quads = has("out.x") && words_of_name(port_of("out.x").name).contains("quad");
    if (quads && has("out.mask") && port_of("out.mask").width == 4 && !has("out.live")) {
      auto mask = found_.extract("out.mask");
      mask.key() = "out.live";
      found_.insert(std::move(mask));
    }
    lanes_ = quads ? 4 : has("out.live") ? port_of("out.live").width : 1;
    for (const auto& [key, port] : found_) {
      if (key.starts_with("out.") && !quads) lanes_ = std::max(lanes_, port.elements);
    }
    block_ = quads ? "2x2" : std::to_string(lanes_);
  }

  [[nodiscard]] bool is_float(const char* key) const {
    return has(key) && port_of(key).width == 32 && !port_of(key).is_signed;
  }

  [[nodiscard]] std::string profile() const {
    const bool attenuates = (has("in.eye") || has("in.eye_z")) && has("state.a");
    std::string features = has("state.square") || has("state.smooth") ? "aliased" : "";
    const auto add = [&](bool there, const char* word) {
      if (there) features.append(features.empty() ? "" : " ").append(word);
    };
    const bool only_smooth = features.empty() && has("out.coverage");
    add(has("state.square") || (features.empty() && !only_smooth), "square");
    add(has("state.smooth") || only_smooth, "smooth");
    add(has("state.samples") || has("state.samples_log2"), "multisample");
    add(attenuates, "attenuation");
    add(has("in.size"), "vertex-size");
    add(has("state.scissor_x0"), "scissor");
    const bool needs_gl = features.starts_with("aliased") || only_smooth || attenuates;
    const int bits = has("out.x") ? std::min(port_of("out.x").width, 13) : 12;
    return draft_line(needs_gl ? "api = gl" : "api = vulkan", "Guess: whose rules apply.") +
           draft_line("has = " + features, "Guess: it lacks all other features.") +
           draft_line(fmt::format("max_framebuffer = {}", 1 << (bits - 1)), "Guess.") +
           draft_line(fmt::format("subpixel_bits = {}", kFraction), "Guess.") +
           draft_line(fmt::format("size_granularity = 1/{}", 1 << kFraction), "Guess.") +
           draft_line(only_smooth ? "disc_sizes = 1,64" : "square_sizes = 1,64",
                      "Guess: the least and the greatest.");
  }

  [[nodiscard]] std::string line_for(const std::string& key, const Declaration& port) const {
    const std::string name = key.substr(key.find('.') + 1);
    std::string value = port.place;
    if (key == "in.eye") value = fmt::format("{0}[0] {0}[1] {0}[2]", port.place);
    const bool by_lane = lanes_ > 1 && key.starts_with("out.") &&
                         (port.elements == lanes_ || name == "mask" || name == "coverage");
    if (by_lane) value += '*';
    const int width = by_lane && port.elements == 0 ? port.width / lanes_ : port.width;
    const bool is_place = key == "in.x" || key == "in.y" || name.starts_with("eye");
    const bool is_coord = key == "out.s" || key == "out.t";
    const bool is_coefficient = key == "state.a" || key == "state.b" || key == "state.c";
    if (name == "z" && width == 32)
      return draft_line(key + " = " + value + " f32", "Guess: a float.");
    if (!is_place && !is_coord && !is_coefficient && !name.starts_with("size") &&
        name != "threshold") {
      return draft_line(key + " = " + value, by_lane ? "Guess: a part for each lane."
                                             : key == "in.ready" && value[0] == '!' ? "Guess."
                                             : name == "color" ? "Guess: red is lowest."
                                                               : "");
    }
    if (width == 32 && is_float("in.x"))
      return draft_line(key + " = " + value + " f32", "Guess: a float.");
    const int fraction = is_coord         ? width - 1
                         : is_coefficient ? width * 2 / 3
                                          : std::min(kFraction, width - 1);
    return draft_line(fmt::format("{} = {} {}{}.{}", key, value, port.is_signed ? 's' : 'u',
                                  width - fraction, fraction),
                      "Guess: where the binary point is.");
  }

  [[nodiscard]] std::string ports() const {
    std::string text;
    const auto add = [&](const std::string& key) {
      const auto [first, last] = found_.equal_range(key);
      if (first == last) return;
      Declaration all = first->second;
      for (auto more = std::next(first); more != last; ++more)
        all.place += ' ' + more->second.place;
      text += line_for(key, all);
    };
    for (const char* key : {"clock", "reset_low", "reset_high", "idle"}) add(key);
    if (!apb_.empty()) {
      text += draft_line(fmt::format("apb = {}", fmt::join(apb_, " ")),
                         "Guess: it has the registers of pru_top. If not, map them:") +
              "# state.width,height = @0x10[11:0] @0x10[27:16]\n";
    }
    for (const std::string_view name : kInputNames) add(fmt::format("state.{}", name));
    for (const char* key : {"in.valid", "in.ready"}) add(key);
    for (const std::string_view name : kInputNames) add(fmt::format("in.{}", name));
    for (const char* key : {"in.eye", "in.color", "out.valid", "out.ready", "out.last"}) add(key);
    if (lanes_ > 1) text += draft_line("out.lanes = " + block_, "Guess.");
    for (const std::string_view name : kOutputNames) add(fmt::format("out.{}", name));
    return text;
  }

  [[nodiscard]] std::string the_rest() const {
    std::string text;
    for (const Declaration& port : unknown_) {
      const int bits = port.width * std::max(port.elements, 1);
      const std::string what =
          fmt::format("{} has {} bit{}", port.name, bits, bits == 1 ? "" : "s");
      text += port.is_input ? draft_line(fmt::format("constant.{} = 0", port.place),
                                         fmt::format("Guess: {}, of unknown use.", what))
                            : fmt::format("# The output {}, and is not judged.\n", what);
    }
    for (const char* key : {"clock", "in.valid", "in.x", "in.y", "out.valid", "out.x", "out.y"}) {
      if (!has(key)) text += fmt::format("# To do: {} = PORT, or a slice of one\n", key);
    }
    if (!has("reset_low") && !has("reset_high"))
      text += "# To do: reset_low or reset_high = PORT\n";
    return text.empty() ? text : '\n' + text;
  }

  std::multimap<std::string, Declaration> found_;
  std::vector<Declaration> unknown_;
  std::set<std::string> apb_;  // The patterns of its signals' names.
  int lanes_ = 1;
  std::string block_;
};

}  // namespace

std::string draft_keys(const std::vector<Declaration>& declarations) {
  return Drafter(declarations).text();
}

}  // namespace pru::ports
