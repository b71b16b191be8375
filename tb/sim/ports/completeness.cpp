#include "tb/sim/ports/completeness.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/sim/dut/ports.hpp"

namespace pru::ports {
namespace {

// Where to report what the file leaves out: at the line that names the design.
io::Setting head_of(const check::DesignFile& file) {
  if (!file.sources.empty()) return file.sources.front();
  return file.ports.empty() ? io::Setting{.key = "", .value = "", .file = "the simulator"}
                            : file.ports.front();
}

void check_our_ports(const PortMap& map, const Lines& lines, const check::DesignFile& file) {
  for (const io::Setting& setting : file.ports) {
    if (setting.key == "reset_cycles") continue;
    if (setting.key.starts_with("constant.") && setting.key.find('@') == std::string::npos)
      continue;
    setting.fail(setting.key +
                 " needs in. and out. keys; with none, the ports are those of pru_top");
  }
  std::vector<dut::Port> others;
  for (const dut::Port& port : map.ports) {
    if (!lines.contains("port " + port.name)) others.push_back(port);
  }
  head_of(file).locate_errors([&] { dut::check_ports(others); });
}

void check_keys(const PortMap& map, const Lines& lines, const check::DesignFile& file) {
  const auto needs = [&](const std::string& key, const std::string& other) {
    if (!lines.contains(key) || lines.contains(other)) return;
    lines.at(key)->fail(fmt::format("{} needs {} too", key == "@" ? "a register" : key, other));
  };
  for (const char* key : {"clock", "in.valid", "in.x", "in.y", "out.valid", "out.x", "out.y"}) {
    if (!lines.contains(key)) head_of(file).fail(fmt::format("the design needs the key {}", key));
  }
  if (map.resets.empty()) head_of(file).fail("the design needs the key reset_low or reset_high");
  for (const char* name : {"tag", "z", "red", "green", "blue"}) {
    needs(fmt::format("out.{}", name), fmt::format("in.{}", name));
  }
  needs("out.color", "in.alpha");
  for (const char* key : {"@", "apb", "apb.psel", "apb.paddr", "apb.pready"}) {
    for (const char* name : {"psel", "penable", "pwrite", "paddr", "pwdata"}) {
      needs(key, fmt::format("apb.{}", name));
    }
  }
  const auto excludes = [&](const std::string& key, const std::string& other) {
    if (!lines.contains(key) || !lines.contains(other)) return;
    lines.at(key)->fail(fmt::format("{} and {} say the same; give one", key, other));
  };
  excludes("latency", "idle");
  excludes("state.samples", "state.samples_log2");
  for (const char* box : {"scissor", "viewport", "clip"}) {
    excludes(fmt::format("state.{}_width", box), fmt::format("state.{}_x1", box));
    excludes(fmt::format("state.{}_height", box), fmt::format("state.{}_y1", box));
  }
  for (const dut::Port& port : std::span(map.ports).first(map.real_ports)) {
    if (port.direction != "input" || lines.contains("port " + port.name)) continue;
    head_of(file).fail(fmt::format(
        "the input {0} is not driven: map it, or hold it with constant.{0} = 0", port.name));
  }
}

void give_our_registers(Capacity& capacity) {
  using enum Input;
  for (Input input = kWidth; input <= kViewportCut; input = input + 1) {
    const bool is_float = input >= kPointSize && input <= kC;
    const bool is_extent = (input >= kScissorWidth && input <= kScissorHeight) ||
                           (input >= kViewportWidth && input <= kClipHeight);
    if (is_extent || input == kSamples || input == kShape || capacity.has(input)) continue;
    capacity.formats.at(static_cast<std::size_t>(input)) =
        is_float ? Format{Format::Kind::kFloat, 32} : Format{Format::Kind::kUnsigned, 15};
  }
}

// A driver keeps a design that has only a scissor box inside the framebuffer with that box.
void use_scissor_as_clip(PortMap& map) {
  using enum Input;
  Capacity& capacity = map.capacity;
  if (capacity.has(kWidth) || capacity.has(kScissorTest) || capacity.has_box(kClipX0) ||
      capacity.has_box(kViewportX0)) {
    return;
  }
  const int shift = static_cast<int>(kClipX0) - static_cast<int>(kScissorX0);
  auto* const scissor = &capacity.formats.at(static_cast<std::size_t>(kScissorX0));
  std::swap_ranges(scissor, scissor + 6, scissor + shift);
  for (auto* drives : {&map.of_point, &map.of_state}) {
    for (PortMap::Drive& drive : *drives) {
      if (drive.input >= kScissorX0 && drive.input < kViewportX0) drive.input = drive.input + shift;
    }
  }
}

// The key that a design with this feature needs and does not have; null if it has all.
const char* key_lacking_for(check::Feature feature, const Capacity& ports) {
  using check::Feature;
  using enum Input;
  const check::Profile& profile = ports.profile;
  const auto unless = [](bool mapped, const char* key) { return mapped ? nullptr : key; };
  const bool shape = ports.has(kShape);
  switch (feature) {
    case Feature::kSmooth:
      return unless(shape || ports.has(kSmooth) || !profile.has(Feature::kAliased), "state.smooth");
    case Feature::kSquare:
      return unless(shape || ports.has(kSquare) ||
                        (!profile.has(Feature::kAliased) && !profile.has(Feature::kSmooth)),
                    "state.square");
    case Feature::kMultisample:
      return unless(ports.has(kSamples) || ports.has(kSamplesLog2), "state.samples");
    case Feature::kMultisampleOff:
      return unless(ports.has(kMultisample) || !profile.has(Feature::kMultisample),
                    "state.multisample");
    case Feature::kAttenuation:
      return !ports.has(kEyeZ)
                 ? "in.eye"
                 : unless(ports.has(kA) || ports.has(kB) || ports.has(kC), "state.a,b,c");
    case Feature::kFade:
      return unless(ports.has(kThreshold) || !profile.has(Feature::kMultisample),
                    "state.threshold");
    case Feature::kVertexSize:
      return unless(ports.has(kSize), "in.size");
    case Feature::kStateSize:
      return unless(ports.has(kPointSize) || (ports.has(kSize) && !ports.has(kVertexSize)),
                    "state.point_size");
    case Feature::kScissor:
      return unless(ports.has_box(kScissorX0) || ports.has_box(kClipX0), "state.scissor");
    case Feature::kViewportCut:
      return unless(ports.has_box(kViewportX0) || ports.has_box(kClipX0), "state.viewport");
    case Feature::kMinMax:
      return unless(ports.has(kSizeMin) || ports.has(kSizeMax), "state.size_min,size_max");
    case Feature::kSpriteOrigin:
      return unless(ports.has(kFlipT) || !profile.fields.t || !profile.has(Feature::kSquare),
                    "state.flip_t");
    default:
      return nullptr;
  }
}

void check_features(const Capacity& capacity, const check::DesignFile& file) {
  std::string faults;
  for (std::size_t n = 0; n < check::kFeatureNames.size(); ++n) {
    const auto feature = static_cast<check::Feature>(n);
    const char* key = capacity.profile.has(feature) ? key_lacking_for(feature, capacity) : nullptr;
    if (key != nullptr) faults += fmt::format("\n  {} needs {}", check::kFeatureNames[n], key);
  }
  if (faults.empty()) return;
  const auto has = std::ranges::find(file.profile_settings, "has", &io::Setting::key);
  (has != file.profile_settings.end() ? *has : head_of(file))
      .fail(
          "the design has features that no port can ask for; map them, or give a 'has' without "
          "them:" +
          faults);
}

}  // namespace

void complete(PortMap& map, const Lines& lines, const check::DesignFile& file) {
  map.has_our_ports = std::ranges::none_of(file.ports, [](const io::Setting& setting) {
    return setting.key.starts_with("in.") || setting.key.starts_with("out.");
  });
  if (map.has_our_ports) return check_our_ports(map, lines, file);
  check_keys(map, lines, file);

  Capacity& capacity = map.capacity;
  capacity.back_pressure = lines.contains("out.ready");
  capacity.input_stalls = lines.contains("in.ready");
  capacity.idle = lines.contains("idle");
  capacity.apb = lines.contains("apb.psel");
  capacity.our_registers = capacity.apb && !lines.contains("@");
  if (map.has(Output::kTag)) {
    capacity.tag_bits = std::min(map.field(Output::kTag).format.bits,
                                 capacity.format(Input::kTag).value_or(Format{}).bits);
  }
  for (int n = 0; n < 4; ++n) {
    const auto narrow = [&](const Format& format) {
      if (format.bits == 0 || format.kind == Format::Kind::kFloat) return;
      capacity.channel_bits.at(n) = std::min(capacity.channel_bits.at(n), format.bits);
    };
    narrow(capacity.format(Input::kRed + n).value_or(Format{}));
    narrow(map.field(Output(static_cast<int>(Output::kRed) + n)).format);
  }
  if (capacity.our_registers) give_our_registers(capacity);
  use_scissor_as_clip(map);
  check_features(capacity, file);
}

}  // namespace pru::ports
