#include "pru/fixed/engine.hpp"

#include "pru/fixed/raster.hpp"

namespace pru::fixed {
namespace {

class FixedEngine : public Engine {
 public:
  FixedEngine(const Config& resolved, Sink& sink)
      : sink_(sink), setup_(resolved), output_(resolved, sink), raster_(resolved, output_) {
    raster_.skip_counting_work();
  }

  void write(Reg reg, std::uint32_t value) override { setup_.write(reg, value); }

  void draw(std::span<const Vertex> vertices) override {
    points_ += vertices.size();
    for (auto vertex = vertices.begin(); vertex != vertices.end();) {
      std::size_t count = 0;
      for (; vertex != vertices.end() && count < jobs_.size(); ++vertex) {
        count += setup_.process(*vertex, jobs_[count]) ? 1 : 0;
      }
      raster_.draw_each(std::span(jobs_).first(count), std::identity(), [](auto&&...) {});
    }
    output_.flush();
  }

  Counters finish() override {
    const Counters counters = output_.totals(points_);
    sink_.drained();
    return counters;
  }

 private:
  Sink& sink_;
  SetupUnit setup_;
  Output output_;
  RasterUnit raster_;
  std::array<PointJob, SmallDiscs::kMost> jobs_{};
  std::uint64_t points_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Config& config, Sink& sink) {
  return std::make_unique<FixedEngine>(config.resolved(), sink);
}

}  // namespace pru::fixed
