#include "tb/explore/reference.hpp"

#include <algorithm>
#include <bit>

#include "pru/exact/footprint.hpp"
#include "pru/io/image/image_sink.hpp"

namespace pru::explore {
namespace {

constexpr std::size_t kStretchPixels = 1 << 16;
constexpr std::size_t kStretchPoints = 1 << 12;
constexpr std::int64_t kMostPictureSamples = 1 << 26;

void add_footprint(const exact::Footprint& footprint, Stretch& stretch, Sink& listener,
                   std::vector<Fragment>& row) {
  Stretch::Entry& entry = stretch.points.back();
  const Box box = footprint.bounds();
  const std::size_t columns = box.x1 - box.x0;
  const std::size_t rows = box.y1 - box.y0;
  const bool square = entry.shape == Shape::kSquare;
  entry.bounds = box;
  entry.first_pixel = stretch.pixels.size();
  entry.first_coord = stretch.coords.size();
  stretch.pixels.resize(entry.first_pixel + columns * rows);
  if (square) stretch.coords.resize(entry.first_coord + columns + rows);

  listener.point(footprint.point());
  for (std::size_t j = 0; j < rows; ++j) {
    row.clear();
    footprint.append_row(box.y0 + static_cast<int>(j), row);
    listener.fragments(row);
    entry.fragments += row.size();
    for (const Fragment& fragment : row) {
      const std::size_t i = fragment.x - box.x0;
      stretch.pixels[entry.first_pixel + j * columns + i] = {
          static_cast<float>(fragment.coverage), static_cast<std::uint16_t>(fragment.mask)};
      if (!square) continue;
      stretch.coords[entry.first_coord + i] = fragment.s;
      stretch.coords[entry.first_coord + columns + j] = fragment.t;
    }
  }
}

class SampleCounter : public Sink {
 public:
  void point(const Point& point) override { smooth_ = point.shape == Shape::kSmooth; }
  void fragments(std::span<const Fragment> fragments) override {
    fragment_count += fragments.size();
    if (smooth_) return;
    for (const Fragment& fragment : fragments) sample_count += std::popcount(fragment.mask);
  }

  std::uint64_t fragment_count = 0;
  std::uint64_t sample_count = 0;

 private:
  bool smooth_ = false;
};

}  // namespace

Canvas canvas_for(const Workload& workload, int max_samples) {
  Canvas canvas = workload.last_canvas();
  canvas.samples = std::min(canvas.samples, max_samples);
  return canvas;
}

Reference::Reference(const Workload& workload, const exact::Limits& limits, std::size_t most_bytes)
    : workload_(workload), limits_(limits) {
  const Canvas canvas = canvas_for(workload, limits.max_samples);
  const std::int64_t picture_samples = std::int64_t{canvas.width} * canvas.height * canvas.samples;
  const bool pictured = picture_samples > 0 && picture_samples <= kMostPictureSamples;
  io::ImageSink image;
  if (pictured) image.set_canvas(canvas);
  SampleCounter counter;
  SinkTee listeners({&image, &counter});

  std::size_t bytes = 0;
  for (std::size_t first = 0; first < workload.size();) {
    const auto part = std::make_shared<const Stretch>(compute(first, listeners));
    bytes += part->points.capacity() * sizeof(Stretch::Entry) +
             part->pixels.capacity() * sizeof(Stretch::Pixel) +
             part->coords.capacity() * sizeof(double);
    for (const Stretch::Entry& entry : part->points) {
      double& size = is_disc(entry.shape) ? needs_.disc_size : needs_.other_size;
      size = std::max(size, entry.width);
      if (entry.fragments > 0) needs_.shapes |= 1U << static_cast<unsigned>(entry.shape);
      needs_.samples = std::max<int>(needs_.samples, entry.samples);
    }
    firsts_.push_back(first);
    kept_.push_back(bytes <= most_bytes ? part : nullptr);
    first += part->points.size();
  }
  fragments_ = counter.fragment_count;
  samples_ = counter.sample_count;
  if (pictured) picture_ = image.take_image();
}

std::shared_ptr<const Stretch> Reference::stretch(std::size_t number) const {
  if (kept_[number]) return kept_[number];
  SinkTee nobody;
  return std::make_shared<const Stretch>(compute(firsts_[number], nobody));
}

Stretch Reference::compute(std::size_t first, Sink& listener) const {
  Stretch part;
  part.first = first;
  std::vector<Fragment> row;
  const std::size_t end = std::min(workload_.size(), first + kStretchPoints);
  for (std::size_t tag = first; tag < end && part.pixels.size() < kStretchPixels; ++tag) {
    const Vertex& vertex = workload_.vertex(tag);
    const State& state = workload_.state_of(tag);
    Stretch::Entry& entry = part.points.emplace_back();
    const std::optional<Point> point = exact::set_up(vertex, state, limits_);
    if (!point) continue;
    entry = {.width = point->width,
             .fade = point->fade,
             .alpha = (vertex.color >> 24) / 255.0 * point->fade,
             .samples = static_cast<std::uint8_t>(state.samples(limits_.max_samples)),
             .shape = point->shape};
    add_footprint({*point, vertex, state, limits_.max_samples}, part, listener, row);
  }
  part.points.shrink_to_fit();
  part.pixels.shrink_to_fit();
  return part;
}

}  // namespace pru::explore
