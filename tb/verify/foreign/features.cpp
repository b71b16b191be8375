#include "tb/verify/foreign/features.hpp"

#include <fmt/core.h>

#include "pru/check/explanation.hpp"
#include "pru/core/error.hpp"

namespace pru::foreign {
namespace {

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

std::unique_ptr<Engine> refuse_lacking(std::unique_ptr<Engine> engine,
                                       const check::Profile& profile, std::string input_name) {
  if (profile.has_everything()) return engine;
  return std::make_unique<RefusingEngine>(std::move(engine), profile, std::move(input_name));
}

}  // namespace pru::foreign
