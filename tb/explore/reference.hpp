#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "pru/io/image/image.hpp"
#include "tb/explore/workload.hpp"

namespace pru::explore {

/// What `exact` draws for a stretch of a workload, laid out to be looked up by pixel.
struct Stretch {
  struct Pixel {
    float coverage;  ///< 0 where there is no fragment.
    std::uint16_t mask;
  };

  struct Entry {
    Box bounds{};                 ///< Empty for a point that draws nothing.
    std::size_t first_pixel = 0;  ///< Its pixels follow by row.
    std::size_t first_coord = 0;  ///< A square's s by column, then its t by row.
    double width = 0;
    double fade = 0;
    double alpha = 0;  ///< At full coverage.
    std::uint32_t fragments = 0;
    std::uint8_t samples = 1;
    Shape shape{};
  };

  std::size_t first = 0;  ///< The tag of points[0].
  std::vector<Entry> points;
  std::vector<Pixel> pixels;
  std::vector<double> coords;
};

/// The exact answer to a workload, on its unrounded input. It is computed once and shared by all
/// threads; what does not fit the memory allowed is computed anew each time it is asked for.
///
///     const Reference reference(workload, limits);
///     for (std::size_t i = 0; i < reference.stretches(); ++i) use(*reference.stretch(i));
class Reference {
 public:
  /// The most that the workload's points ask of a unit.
  struct Needs {
    double disc_size = 0;
    double other_size = 0;
    int samples = 1;
    unsigned shapes = 0;  ///< A bit for each Shape that is drawn.
  };

  /// The workload must outlive this.
  Reference(const Workload& workload, const exact::Limits& limits,
            std::size_t most_bytes = std::size_t{1} << 30);

  [[nodiscard]] const Workload& workload() const { return workload_; }
  [[nodiscard]] const exact::Limits& limits() const { return limits_; }
  [[nodiscard]] std::size_t stretches() const { return kept_.size(); }
  [[nodiscard]] std::shared_ptr<const Stretch> stretch(std::size_t number) const;

  [[nodiscard]] std::uint64_t fragments() const { return fragments_; }
  /// Covered samples of all but smooth points.
  [[nodiscard]] std::uint64_t samples() const { return samples_; }
  [[nodiscard]] const Needs& needs() const { return needs_; }
  /// Nothing if the framebuffer is too large to keep one for each thread.
  [[nodiscard]] const std::optional<io::Image>& picture() const { return picture_; }

 private:
  Stretch compute(std::size_t first, Sink& listener) const;

  const Workload& workload_;
  exact::Limits limits_;
  std::vector<std::size_t> firsts_;
  std::vector<std::shared_ptr<const Stretch>> kept_;
  std::uint64_t fragments_ = 0;
  std::uint64_t samples_ = 0;
  Needs needs_;
  std::optional<io::Image> picture_;
};

/// The workload's canvas, on a unit that has at most `max_samples`.
Canvas canvas_for(const Workload& workload, int max_samples);

}  // namespace pru::explore
