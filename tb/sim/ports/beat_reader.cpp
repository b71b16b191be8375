#include "tb/sim/ports/beat_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace pru::ports {
namespace {

// Only the tag, the place and the masks: the other values are in the fragments.
void add_to_quads(const Fragment& fragment, std::uint32_t tag, std::vector<Quad>& quads) {
  const auto x = static_cast<std::uint16_t>(fragment.x & ~1);
  const auto y = static_cast<std::uint16_t>(fragment.y & ~1);
  if (quads.empty() || quads.back().tag != tag || quads.back().x != x || quads.back().y != y) {
    Quad& quad = quads.emplace_back();
    quad.tag = tag;
    quad.x = x;
    quad.y = y;
  }
  quads.back().mask.at((fragment.x & 1) + 2 * (fragment.y & 1)) =
      static_cast<std::uint16_t>(std::min(fragment.mask, 0xffffU));
}

}  // namespace

BeatReader::BeatReader(const PortMap& map) : map_(map) {
  for (std::size_t n = 0; n < kOutputNames.size(); ++n) {
    first_tap_[n] = taps_.size();
    for (const Wire& wire : map.fields[n].lanes) {
      taps_.push_back({&wire, kOutputNames[n]});
      if (map.fields[n].common) break;
    }
  }
  last_tap_ = taps_.size();
  taps_.push_back({&map.wire(Signal::kLast), "last"});
  for (const Wire& wire : map.zeros) taps_.push_back({&wire, "zero"});
}

std::uint64_t BeatReader::Tap::known_code() const {
  if (unknown) throw dut::Halt(dut::unknown_value(fmt::format("out.{}", name)));
  return code;
}

void BeatReader::sample(Memory values, Memory unknown, bool held) {
  for (Tap& tap : taps_) {
    const std::uint64_t now = tap.wire->read(values);
    const bool was_unknown = std::exchange(tap.unknown, tap.wire->has_any(unknown));
    if (held && tap.unknown && !was_unknown) std::ignore = tap.known_code();
    if (held && now != tap.code) {
      throw dut::Halt(fmt::format("out.{} changed from 0x{:x} to 0x{:x} before the sink took it",
                                  tap.name, tap.code, now));
    }
    tap.code = now;
  }
}

std::uint64_t BeatReader::code(Output output, int lane) const {
  const std::size_t first = first_tap_[static_cast<std::size_t>(output)];
  return taps_[first + (map_.field(output).common ? 0 : lane)].known_code();
}

double BeatReader::number(Output output, int lane, double otherwise) const {
  return map_.has(output) ? map_.field(output).format.decode(code(output, lane)) : otherwise;
}

int BeatReader::coordinate(Output output, int lane, int offset, int block) const {
  const double value = number(output, lane, 0);
  const char* name = output == Output::kX ? "x" : "y";
  if (value != std::floor(value) || std::abs(value) > 0x1p30) {
    throw dut::Halt(fmt::format("out.{} is {}, which is no pixel", name, value));
  }
  const auto whole = static_cast<int>(value);
  if (!map_.field(output).common) return whole;
  if (map_.aligned && whole % block != 0) {
    throw dut::Halt(fmt::format("out.{} is {}, and the aligned lanes need a multiple of {}", name,
                                whole, block));
  }
  return whole + offset;
}

Color BeatReader::color(int lane) const {
  Color result = 0;
  for (int n = 0; n < 4; ++n) {
    const auto channel = Output(static_cast<int>(Output::kRed) + n);
    if (!map_.has(channel)) continue;
    const Format& format = map_.field(channel).format;
    auto level = static_cast<Color>(code(channel, lane));
    if (format.bits != 8 || format.kind != Format::Kind::kUnorm) {
      const double part = number(channel, lane, 0);
      level = static_cast<Color>(Format{Format::Kind::kUnorm, 8}.encode(part));
      // A wider channel has values between those that a colour of ours can have.
      if (format.encode(level / 255.) != code(channel, lane)) {
        throw dut::Halt(fmt::format("out.{} is {}, which no point was given",
                                    kOutputNames.at(static_cast<std::size_t>(channel)), part));
      }
    }
    result |= level << 8 * n;
  }
  return result;
}

void BeatReader::decode(Owners& owners, dut::Beat& beat) const {
  using enum Output;
  beat.clear();
  for (const Tap& tap : std::span(taps_).subspan(last_tap_ + 1)) {
    if (tap.known_code() != 0)
      throw dut::Halt(fmt::format("out.zero is 0x{:x}, and must be 0", tap.code));
  }
  for (int lane = 0; lane < map_.columns * map_.rows; ++lane) {
    if (map_.has(kLive) && code(kLive, lane) == 0) continue;
    const auto mask = static_cast<std::uint32_t>(map_.has(kMask) ? code(kMask, lane) : 1);
    if (mask == 0) continue;
    Fragment fragment{.x = coordinate(kX, lane, lane % map_.columns, map_.columns),
                      .y = coordinate(kY, lane, lane / map_.columns, map_.rows),
                      .mask = mask,
                      .color = color(lane),
                      .z = static_cast<float>(number(kZ, lane, 0)),
                      .coverage = number(kCoverage, lane, 1),
                      .fade = number(kFade, lane, 1),
                      .s = number(kS, lane, 0),
                      .t = number(kT, lane, 0)};
    const auto tag_code = static_cast<std::uint32_t>(map_.has(kTag) ? code(kTag, lane) : 0);
    const std::uint32_t tag = owners.assign(fragment, tag_code);
    fragment.alpha =
        number(kAlpha, lane, (fragment.color >> 24) / 255. * fragment.coverage * fragment.fade);
    beat.tags.push_back(tag);
    beat.fragments.push_back(fragment);
    add_to_quads(fragment, tag, beat.quads);
  }
  if (taps_[last_tap_].known_code() != 0) owners.end_point();
}

}  // namespace pru::ports
