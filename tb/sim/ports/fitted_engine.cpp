#include "tb/sim/ports/fitted_engine.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <utility>

namespace pru::ports {
namespace {

class FittedEngine final : public Engine {
 public:
  FittedEngine(std::unique_ptr<Engine> engine, const Capacity& capacity, std::string input_name,
               MessageHandler notify)
      : engine_(std::move(engine)),
        capacity_(capacity),
        input_name_(std::move(input_name)),
        notify_(std::move(notify)) {}

  void write(Reg reg, std::uint32_t value) override { wanted_.set(reg, value); }

  void draw(std::span<const Vertex> vertices) override {
    write_changes(written_, capacity_.nearest(wanted_), *engine_);
    carried_.clear();
    for (const Vertex& vertex : vertices) {
      if (const auto why = capacity_.obstacle({vertex, wanted_})) {
        throw InputError(fmt::format("{}: point {} does not fit the design's ports: {}",
                                     input_name_, vertex.tag, *why));
      }
      carried_.push_back(capacity_.nearest(vertex, written_));
      note_rounding(vertex, carried_.back());
    }
    engine_->draw(carried_);
  }

  void canvas(const Canvas& canvas) override { engine_->canvas(canvas); }

  Counters finish() override {
    if (rounded_ > 0 && notify_) {
      std::vector<std::string> keys;
      for (const Input input : rounded_inputs_) keys.push_back(key_of(input));
      notify_(fmt::format(
          "{}: {} point{} rounded to what the design's ports hold ({}), and judged as rounded",
          input_name_, rounded_, rounded_ == 1 ? " was" : "s were", fmt::join(keys, ", ")));
    }
    return engine_->finish();
  }

 private:
  void note_rounding(const Vertex& asked, const Vertex& carried) {
    bool any = false;
    for (Input input = Input::kX; input <= Input::kC; input = input + 1) {
      const std::optional<Format>& format = capacity_.format(input);
      if (!format || input == Input::kSizeWritten) continue;
      if (input == Input::kSize && (asked.flags ^ carried.flags) != 0 &&
          wanted_.has(control::kVertexSize))
        continue;
      const double before = capacity_.value(input, asked, wanted_);
      const double after = capacity_.value(input, carried, written_);
      // A value that is out of range has no effect here, or else it would have been refused.
      const double most = std::max(format->step(), std::abs(before) / 1024);
      const bool is_color = input >= Input::kRed && input <= Input::kAlpha;
      if (before == after || !std::isfinite(before) ||
          (!is_color && std::abs(before - after) > most))
        continue;
      rounded_inputs_.insert(input);
      any = true;
    }
    rounded_ += any ? 1 : 0;
  }

  std::unique_ptr<Engine> engine_;
  const Capacity& capacity_;
  std::string input_name_;
  MessageHandler notify_;
  State wanted_;
  State written_;
  std::vector<Vertex> carried_;
  std::uint64_t rounded_ = 0;
  std::set<Input> rounded_inputs_;
};

}  // namespace

std::unique_ptr<Engine> fit_to_ports(std::unique_ptr<Engine> engine, const Capacity& capacity,
                                     std::string input_name, MessageHandler notify) {
  return std::make_unique<FittedEngine>(std::move(engine), capacity, std::move(input_name),
                                        std::move(notify));
}

}  // namespace pru::ports
