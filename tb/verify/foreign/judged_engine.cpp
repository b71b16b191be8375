#include "tb/verify/foreign/judged_engine.hpp"

#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/cosim/scoreboard.hpp"

namespace pru::foreign {
namespace {

class JudgedEngine : public Engine {
 public:
  JudgedEngine(const Config& config, Sink& sink, dut::Dut& dut, check::Verdict& verdict,
               const Traffic& traffic, std::function<void(const Canvas&)> on_canvas)
      : verdict_(verdict),
        on_canvas_(std::move(on_canvas)),
        sinks_({&verdict, &sink}),
        rtl_(cosim::make_rtl_engine(config, sinks_, dut, traffic,
                                    [this](bool silent) { silent_ = silent; })) {}

  void write(Reg reg, std::uint32_t value) override {
    verdict_.write(reg, value);
    rtl_->write(reg, value);
  }

  void draw(std::span<const Vertex> vertices) override {
    while (!vertices.empty()) {
      const auto part = vertices.first(std::min(vertices.size(), kSpan - since_mark_));
      verdict_.draw(part);
      rtl_->draw(part);
      vertices = vertices.subspan(part.size());
      since_mark_ = (since_mark_ + part.size()) % kSpan;
      // Else a design that has fallen silent would have the verdict keep every point.
      if (since_mark_ > 0) continue;
      if (mark_ && silent_) verdict_.settle(*mark_);
      mark_ = part.back().tag;
    }
  }

  void canvas(const Canvas& canvas) override {
    verdict_.canvas(canvas);
    if (on_canvas_) on_canvas_(canvas);
  }

  Counters finish() override { return rtl_->finish(); }

 private:
  static constexpr std::size_t kSpan = cosim::Scoreboard::kMostInFlight;

  check::Verdict& verdict_;
  std::function<void(const Canvas&)> on_canvas_;
  SinkTee sinks_;
  std::unique_ptr<Engine> rtl_;
  std::optional<std::uint32_t> mark_;  // The tag of the point `since_mark_` points ago.
  std::size_t since_mark_ = 0;
  bool silent_ = false;
};

}  // namespace

std::unique_ptr<Engine> make_judged_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                           check::Verdict& verdict, const Traffic& traffic,
                                           std::function<void(const Canvas&)> on_canvas) {
  return std::make_unique<JudgedEngine>(config, sink, dut, verdict, traffic, std::move(on_canvas));
}

}  // namespace pru::foreign
