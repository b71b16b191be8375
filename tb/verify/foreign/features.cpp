#include "tb/verify/foreign/features.hpp"

#include <fmt/core.h>

#include "pru/check/explanation.hpp"
#include "pru/core/error.hpp"

namespace pru::foreign {
namespace {

using check::Feature;

void do_without(Feature feature, const check::Profile& profile, State& state) {
  switch (feature) {
    case Feature::kAliased:
      return state.enable(!profile.has(Feature::kSquare) ? control::kSmooth : control::kSquare);
    case Feature::kSmooth:
      return state.enable(control::kSmooth, false);
    case Feature::kSquare:
      return state.enable(control::kSquare, false);
    case Feature::kMultisample:
      return state.set(Reg::kSamplesLog2, 0);
    case Feature::kAttenuation:
      for (const Reg reg : {Reg::kAttenuationA, Reg::kAttenuationB, Reg::kAttenuationC}) {
        state.set(reg, info(reg).reset);
      }
      return;
    case Feature::kFade:
      return state.enable(control::kFade, false);
    case Feature::kVertexSize:
      return state.enable(control::kVertexSize, false);
    case Feature::kScissor:
      return state.enable(control::kScissor, false);
    case Feature::kViewportCut:
      return state.enable(control::kViewportCut, false);
    case Feature::kEyeZ:
      return state.enable(control::kEyeZOnly, false);
    case Feature::kMinMax:
      for (const Reg reg : {Reg::kSizeMin, Reg::kSizeMax}) state.set(reg, info(reg).reset);
      return;
    case Feature::kSpriteOrigin:
      return state.enable(control::kFlipT, profile.flips_t());
    case Feature::kStateSize:
      state.set_float(Reg::kPointSize, 1);
      return state.enable(control::kVertexSize, profile.has(Feature::kVertexSize));
    case Feature::kMultisampleOff:
    case Feature::kSampleCount:
      return state.set(Reg::kSamplesLog2, 0);
    case Feature::kFramebufferSize: {
      const auto most = static_cast<std::uint32_t>(profile.max_framebuffer);
      const std::uint32_t both = state.get(Reg::kFramebuffer);
      return state.set(Reg::kFramebuffer, std::min(both & 0xffff, most) | std::min(both >> 16, most)
                                                                              << 16);
    }
  }
}

// Doing without one feature may call for another, as a square that becomes an aliased point does.
std::optional<State> nearest_supported(State state, const check::Profile& profile) {
  for (std::size_t tries = 0; tries <= check::kFeatureNames.size(); ++tries) {
    const std::optional<Feature> lacking = profile.lacking_for(state);
    if (!lacking) return state;
    do_without(*lacking, profile, state);
  }
  return std::nullopt;
}

class RefusingEngine : public Engine {
 public:
  RefusingEngine(std::unique_ptr<Engine> engine, check::Profile profile, std::string input_name)
      : engine_(std::move(engine)),
        profile_(std::move(profile)),
        input_name_(std::move(input_name)) {}

  void write(Reg reg, std::uint32_t value) override {
    state_.set(reg, value);
    engine_->write(reg, value);
  }
  void draw(std::span<const Vertex> vertices) override {
    if (profile_.supports(state_)) return engine_->draw(vertices);
    for (const Vertex& vertex : vertices) {
      const auto lacking = check::lacking_for({vertex, state_}, profile_);
      if (!lacking) continue;
      throw InputError(fmt::format("{}: point {} needs {}, which the design does not have",
                                   input_name_, vertex.tag, check::describe(*lacking)));
    }
    engine_->draw(vertices);
  }
  void canvas(const Canvas& canvas) override { engine_->canvas(canvas); }
  Counters finish() override { return engine_->finish(); }

 private:
  std::unique_ptr<Engine> engine_;
  check::Profile profile_;
  std::string input_name_;
  State state_;
};

}  // namespace

Recording avoid_lacking(const Recording& commands, const check::Profile& profile) {
  if (profile.has_everything()) return commands;
  Recording result;
  result.last_canvas = commands.last_canvas;
  State wanted;
  State written;
  for (const Command& command : commands.commands) {
    if (const auto* write = std::get_if<Write>(&command)) {
      wanted.set(write->reg, write->value);
    } else if (const std::optional<State> state = nearest_supported(wanted, profile)) {
      write_changes(written, *state, result);
      result.commands.push_back(command);
    }
  }
  if (written.samples(kMaxSamples) == 1 && wanted.samples(kMaxSamples) > 1) {
    result.last_canvas.samples = 1;
  }
  return result;
}

std::unique_ptr<Engine> refuse_lacking(std::unique_ptr<Engine> engine,
                                       const check::Profile& profile, std::string input_name) {
  if (profile.has_everything()) return engine;
  return std::make_unique<RefusingEngine>(std::move(engine), profile, std::move(input_name));
}

}  // namespace pru::foreign
