#include "pru/core/state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace pru {
namespace {

int low_half(std::uint32_t word) { return static_cast<int>(word & 0xffff); }
int high_half(std::uint32_t word) { return static_cast<int>(word >> 16); }

Box cut_box(const Box& box, std::uint32_t min, std::uint32_t max) {
  return {std::max(box.x0, low_half(min)), std::max(box.y0, high_half(min)),
          std::min(box.x1, low_half(max)), std::min(box.y1, high_half(max))};
}

std::string describe_register(const State& state, Reg reg) {
  const std::uint32_t word = state.get(reg);
  if (reg == Reg::kControl) {
    std::string names;
    for (std::size_t bit = 0; bit < control::kNames.size(); ++bit) {
      if ((word >> bit & 1) == 0) continue;
      names += fmt::format("{}{}", names.empty() ? "" : "|", control::kNames[bit]);
    }
    return names.empty() ? "0" : names;
  }
  if (info(reg).format == RegFormat::kFloat) return fmt::format("{}", state.get_float(reg));
  if (info(reg).format == RegFormat::kBits) return fmt::format("{}", word);
  return fmt::format("({},{})", low_half(word), high_half(word));
}

}  // namespace

State::State() { std::ranges::transform(kRegisters, words_.begin(), &RegInfo::reset); }

void State::enable(std::uint32_t control_bits, bool on) {
  set(Reg::kControl, on ? get(Reg::kControl) | control_bits : get(Reg::kControl) & ~control_bits);
}

int State::samples(int max_samples) const {
  return std::min(1 << get(Reg::kSamplesLog2), max_samples);
}

bool State::multisampling(int max_samples) const {
  return has(control::kMultisample) && samples(max_samples) > 1;
}

Shape State::shape(int max_samples) const {
  if (has(control::kSquare)) return Shape::kSquare;
  if (multisampling(max_samples)) return Shape::kSampledDisc;
  return has(control::kSmooth) ? Shape::kSmooth : Shape::kAliased;
}

Box State::clip_box() const {
  Box box = cut_box({0, 0, kMaxFramebufferSize, kMaxFramebufferSize}, 0, get(Reg::kFramebuffer));
  if (has(control::kScissor)) box = cut_box(box, get(Reg::kScissorMin), get(Reg::kScissorMax));
  if (has(control::kViewportCut)) {
    box = cut_box(box, get(Reg::kViewportMin), get(Reg::kViewportMax));
  }
  return box;
}

State as_drawn(State state, const Config& config) {
  if (config.with_smooth == 0) state.enable(control::kSmooth, false);
  if (config.with_attenuation == 0) state.enable(control::kAttenuate, false);
  if (config.with_fade == 0) state.enable(control::kFade, false);
  if (config.with_sampled == 0 && state.multisampling(config.max_samples)) {
    state.enable(control::kSquare);
  }
  return state;
}

std::string_view lacking_feature(const Vertex& vertex, const State& state, const Config& config) {
  if ((config.with_smooth & config.with_sampled & config.with_attenuation & config.with_fade) != 0)
    return {};
  const Shape shape = state.shape(config.max_samples);
  if (shape == Shape::kSmooth && config.with_smooth == 0) return "with_smooth";
  if (shape == Shape::kSampledDisc && config.with_sampled == 0) return "with_sampled";
  const bool may_lack_fade =
      config.with_fade == 0 && state.has(control::kFade) && state.multisampling(config.max_samples);
  if (config.with_attenuation != 0 && !may_lack_fade) return {};

  // The size without attenuation, MIN and MAX, and the least that it can be with them.
  const bool small = shape == Shape::kSquare && state.has(control::kSmallSprites);
  const double least = is_disc(shape) ? config.min_disc_size : small ? config.min_sprite_size() : 1;
  const double most = is_disc(shape) ? config.max_disc_size : config.max_size;
  const auto supported = [&](double size) { return size > least ? std::min(size, most) : least; };
  const float written = (vertex.flags & Vertex::kSizeWritten) != 0 ? vertex.size : 1;
  const double size =
      supported(state.has(control::kVertexSize) ? written : state.get_float(Reg::kPointSize));
  double smallest = size;
  if (state.has(control::kAttenuate)) {
    const bool attenuates = state.get_float(Reg::kAttenuationA) != 1 ||
                            state.get_float(Reg::kAttenuationB) != 0 ||
                            state.get_float(Reg::kAttenuationC) != 0;
    smallest = std::max(attenuates ? least : size, supported(state.get_float(Reg::kSizeMin)));
    const float max = state.get_float(Reg::kSizeMax);
    if (max < smallest) smallest = supported(max);
    if (config.with_attenuation == 0 && (attenuates || smallest != size)) return "with_attenuation";
  }
  return may_lack_fade && smallest < state.get_float(Reg::kFadeThreshold) ? "with_fade" : "";
}

std::string describe_lack(std::string_view key) {
  std::string feature(config_key(key).meaning);
  feature[0] = static_cast<char>(std::tolower(feature[0]));
  return fmt::format("needs {}, but the configuration has {} = 0", feature, key);
}

bool has_register(Reg reg, std::uint32_t features) {
  static const std::uint32_t attenuation =
      features_word({}) & ~features_word({.with_attenuation = 0});
  static const std::uint32_t fade = features_word({}) & ~features_word({.with_fade = 0});
  switch (reg) {
    case Reg::kSizeMin:
    case Reg::kSizeMax:
    case Reg::kAttenuationA:
    case Reg::kAttenuationB:
    case Reg::kAttenuationC:
      return (features & attenuation) != 0;
    case Reg::kFadeThreshold:
      return (features & fade) != 0;
    default:
      return true;
  }
}

std::uint32_t features_word(const Config& config) {
  std::uint32_t word = std::countr_zero(static_cast<unsigned>(config.max_samples)) << 8;
  std::uint32_t bit = 1;
  for (const ConfigKey& key : config_keys()) {
    if (key.kind != ConfigKey::Kind::kFeature) continue;
    if (key.get(config) != 0) word |= bit;
    bit <<= 1;
  }
  return word;
}

std::string describe(const State& state) {
  std::string text;
  for (std::size_t i = 0; i < kRegisters.size(); ++i) {
    text += fmt::format("{}{}={}", i == 0 ? "" : " ", kRegisters[i].name,
                        describe_register(state, static_cast<Reg>(i)));
  }
  return text;
}

std::string describe(const Vertex& vertex) {
  const bool written = (vertex.flags & Vertex::kSizeWritten) != 0;
  return fmt::format("window ({}, {}, {}), eye ({}, {}, {}), size {}, colour 0x{:08x}", vertex.x,
                     vertex.y, vertex.z, vertex.eye[0], vertex.eye[1], vertex.eye[2],
                     written ? fmt::format("{}", vertex.size) : "unwritten", vertex.color);
}

}  // namespace pru
