#include "pru/io/cloud/cloud.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "pru/io/cloud/camera.hpp"
#include "pru/io/cloud/colors.hpp"

namespace pru::io {
namespace {

void check_cloud_target(const CloudOptions& options) {
  const auto fits = [](int side) { return side >= 1 && side <= kMaxFramebufferSize; };
  if (!fits(options.width) || !fits(options.height) || options.samples > kMaxSamples ||
      options.samples < 1 || !std::has_single_bit(static_cast<unsigned>(options.samples))) {
    throw InputError("a cloud's framebuffer has sides of 1 to 16384, and 1, 2, 4, 8 or 16 samples");
  }
}

State cloud_state(State state, const CloudOptions& options, float point_size, bool vertex_sizes) {
  state.set(Reg::kFramebuffer, pack_xy(options.width, options.height));
  state.set(Reg::kViewportMax, pack_xy(options.width, options.height));
  state.set(Reg::kSamplesLog2,
            static_cast<std::uint32_t>(std::countr_zero(static_cast<unsigned>(options.samples))));
  state.enable(control::kSmooth, options.mode == CloudOptions::Mode::kSmooth);
  state.enable(control::kSquare, options.mode == CloudOptions::Mode::kSquare);
  state.enable(control::kMultisample, options.mode != CloudOptions::Mode::kAliased);
  state.enable(control::kVertexSize, vertex_sizes);
  state.set_float(Reg::kPointSize, point_size);
  state.set_float(Reg::kFadeThreshold, options.fade_threshold);
  state.set_float(Reg::kAttenuationA, options.attenuation[0]);
  state.set_float(Reg::kAttenuationB, options.attenuation[1]);
  state.set_float(Reg::kAttenuationC, options.attenuation[2]);
  if (options.size_range) {
    state.set_float(Reg::kSizeMin, (*options.size_range)[0]);
    state.set_float(Reg::kSizeMax, (*options.size_range)[1]);
  }
  return state;
}

/// One channel alone may be something else, such as `r` for a range; two are a damaged colour.
void warn_of_missing_channel(const CloudTraits& traits, const std::string& name,
                             const MessageHandler& warn) {
  std::vector<std::string> missing;
  if (!traits.has(CloudField::kRed)) missing.emplace_back("red");
  if (!traits.has(CloudField::kGreen)) missing.emplace_back("green");
  if (!traits.has(CloudField::kBlue)) missing.emplace_back("blue");
  if (missing.size() == 1) {
    warn(name + ": warning: the colour has no " + missing[0] + ", so it is not used");
  }
}

/// Whether x and y are within the range of angles, and span next to nothing beside z.
bool looks_like_degrees(const CloudSurvey& survey) {
  constexpr double kNeedle = 50;
  Vec3 span{};
  Vec3 reach{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    std::vector<double> values;
    for (const Vec3& position : survey.positions) values.push_back(position[axis]);
    const double low = quantile(values, 0.05);
    const double high = quantile(values, 0.95);
    span[axis] = high - low;
    reach[axis] = std::max(-low, high);
  }
  const double across = std::max(span[0], span[1]);
  return std::min(reach[0], reach[1]) <= 90 && std::max(reach[0], reach[1]) <= 360 && across > 0 &&
         span[2] > kNeedle * across;
}

void warn_of_degrees(const CloudSurvey& survey, const std::string& name,
                     const MessageHandler& warn) {
  if (!survey.traits.in_degrees && !looks_like_degrees(survey)) return;
  warn(fmt::format(
      "{}: warning: x and y {} degrees of longitude and latitude, but are drawn to the scale of z, "
      "which distorts the cloud; project it to metres first",
      name, survey.traits.in_degrees ? "are" : "seem to be"));
}

/// Turns points into vertices.
class CloudPainter {
 public:
  CloudPainter(const CloudSurvey& survey, const CloudOptions& options, const std::string& name)
      : camera_(frame_cloud(survey, options)),
        colors_(survey, options.coloring, camera_.vertical, name),
        point_size_(options.point_size ? *options.point_size
                                       : fitting_point_size(survey, camera_)) {
    if (options.point_size) return;
    if (survey.traits.has(CloudField::kSize)) {
      size_field_ = CloudField::kSize;
    } else if (survey.traits.has(CloudField::kRadius)) {
      size_field_ = CloudField::kRadius;
      size_scale_ = 2 * camera_.focal / camera_.distance;
    }
  }

  [[nodiscard]] const CloudCamera& camera() const { return camera_; }
  [[nodiscard]] Color background() const { return colors_.background(); }
  [[nodiscard]] float point_size() const { return point_size_; }
  [[nodiscard]] bool has_vertex_sizes() const { return size_field_ != CloudField::kUnused; }

  [[nodiscard]] std::optional<Vertex> paint(const CloudPoint& point) const {
    auto vertex = camera_.project(position_of(point));
    if (!vertex) return vertex;
    vertex->color = colors_.of(point);
    if (has_vertex_sizes()) {
      const double size = point[size_field_] * size_scale_;
      vertex->size = std::isnan(size) ? point_size_ : static_cast<float>(size);
      vertex->flags = Vertex::kSizeWritten;
    }
    return vertex;
  }

 private:
  CloudCamera camera_;
  CloudColors colors_;
  float point_size_;
  CloudField size_field_ = CloudField::kUnused;
  double size_scale_ = 1;
};

struct StreamedPoints {
  std::uint64_t count;
  std::uint64_t shown;  ///< In the picture.
  std::uint64_t transparent;
};

StreamedPoints stream_cloud(CloudReader& reader, const CloudPainter& painter, CommandSink& sink,
                            const ProgressHandler& progress) {
  constexpr std::uint64_t kBatch = 1024;
  std::vector<Vertex> batch;
  std::uint64_t count = 0;
  std::uint64_t shown = 0;
  std::uint64_t transparent = 0;
  const auto flush = [&] {
    if (!batch.empty()) sink.draw(batch);
    batch.clear();
    progress(reader.progress());
  };
  for (CloudPoint point; reader.next(point);) {
    if (const auto vertex = painter.paint(point)) {
      batch.emplace_back(*vertex).tag = static_cast<std::uint32_t>(count);
      if (painter.camera().shows(*vertex)) ++shown;
      if (vertex->color >> 24 == 0) ++transparent;
    }
    if (++count % kBatch == 0) flush();
  }
  flush();
  return {count, shown, transparent};
}

}  // namespace

CloudCount draw_cloud(const CloudOpener& open, const std::string& name, const CloudOptions& options,
                      const State& start, CommandSink& sink, const MessageHandler& warn,
                      const ProgressHandler& progress) {
  constexpr double kSurveyShare = 0.1;  // Drawing takes most of the time.
  check_cloud_target(options);
  const CloudSurvey survey =
      survey_cloud(*open(warn), name, [&](double part) { progress(kSurveyShare * part); });
  warn_of_missing_channel(survey.traits, name, warn);
  warn_of_degrees(survey, name, warn);
  const CloudPainter painter(survey, options, name);

  sink.canvas({.width = options.width,
               .height = options.height,
               .samples = options.samples,
               .background = options.background.value_or(painter.background())});
  State reset;
  write_changes(
      reset, cloud_state(start, options, painter.point_size(), painter.has_vertex_sizes()), sink);
  const auto [count, shown, transparent] =
      stream_cloud(*open([](const std::string&) {}), painter, sink,
                   [&](double part) { progress(std::lerp(kSurveyShare, 1.0, part)); });
  if (count != survey.points) throw InputError(name + ": the file changed while it was being read");
  if (shown == 0) {
    warn(name + (survey.valid_points == 0 ? ": warning: the cloud has no valid points"
                                          : ": warning: no point is in the camera's view"));
  }
  if (transparent > 0) {
    warn(fmt::format("{}: note: an alpha of 0 makes {} of the {} points invisible", name,
                     transparent, count));
  }
  return {count, count - survey.valid_points};
}

}  // namespace pru::io
