#include "pru/io/cloud/camera.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

namespace pru::io {
namespace {

using Positions = std::vector<Vec3>;

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kDefaultFov = 40;
/// The part of the picture's width or height that the cloud fills.
constexpr double kFrameFill = 0.92;

/// a + factor × b.
Vec3 plus(const Vec3& a, double factor, const Vec3& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 unit(const Vec3& v) { return plus({}, 1 / std::sqrt(dot(v, v)), v); }

/// The box that holds all but `tail` of the positions, at each end of each axis.
struct Extent {
  Extent(const Positions& positions, double tail) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      std::vector<double> values;
      values.reserve(positions.size());
      for (const Vec3& p : positions) values.push_back(p[axis]);
      const double low = quantile(values, tail);
      size[axis] = quantile(values, 1 - tail) - low;
      centre[axis] = low + size[axis] / 2;
    }
  }

  [[nodiscard]] double longest() const { return std::ranges::max(size); }

  Vec3 centre{};
  Vec3 size{};
};

/// The positions that are no farther from `core` than `margin` times its longest side.
Positions around(const Extent& core, double margin, Positions positions) {
  if (core.longest() == 0) return positions;
  std::erase_if(positions, [&](const Vec3& p) {
    const auto beyond = [&](std::size_t axis) {
      return std::abs(p[axis] - core.centre[axis]) > core.size[axis] / 2 + margin * core.longest();
    };
    return beyond(0) || beyond(1) || beyond(2);
  });
  return positions;
}

struct CloudParts {
  explicit CloudParts(const Positions& positions) {
    constexpr std::size_t kFewPoints = 1000;
    const Extent core(positions, 0.03);
    all_but_strays = around(core, 8, positions);
    body = around(core, 0.75, positions);
    const bool has_far_field = body.size() < all_but_strays.size() && body.size() > kFewPoints;
    if (has_far_field) body = around(core, 0.1, positions);
  }

  Positions all_but_strays;
  Positions body;  ///< Also without a thin far field, such as a lidar scan has.
};

/// Whether the points are a grid in front of a camera at the origin that looks along +z.
bool is_depth_image(const CloudSurvey& survey) {
  return survey.traits.is_grid && !survey.positions.empty() &&
         std::ranges::all_of(survey.positions, [](const Vec3& p) {
           return 2 * p[2] >= std::max(std::abs(p[0]), std::abs(p[1]));
         });
}

/// Scanners and surveys have z up, and modelling tools y. Ground that is flat overrules both.
Vec3 likely_up(const CloudSurvey& survey, const Extent& extent) {
  constexpr double kFlat = 0.3;
  const auto [x, y, z] = extent.size;
  if (is_depth_image(survey)) return {0, -1, 0};
  const bool y_up =
      survey.traits.has_faces ? !(z < kFlat * std::min(x, y)) : y < kFlat * std::min(x, z);
  return y_up ? Vec3{0, 1, 0} : Vec3{0, 0, 1};
}

/// The axes of a level camera at azimuth 0.
struct Horizon {
  explicit Horizon(const Vec3& up)
      : right(std::abs(up[0]) > 0.5 ? Vec3{0, 1, 0} : Vec3{1, 0, 0}), back(cross(right, up)) {}

  Vec3 right;
  Vec3 back;
};

/// A three-quarter view of the cloud's broad side, from higher up the flatter the cloud is.
std::array<double, 2> likely_view(const Positions& body, const Extent& extent, const Vec3& up) {
  const Horizon horizon(up);
  Vec3 mean{};
  for (const Vec3& p : body) {
    mean = plus(mean, 1.0 / static_cast<double>(body.size()), plus(p, -1, extent.centre));
  }
  double across = 0;
  double along = 0;
  double mixed = 0;
  double upward = 0;
  for (const Vec3& p : body) {
    const Vec3 offset = plus(plus(p, -1, extent.centre), -1, mean);
    const double u = dot(offset, horizon.right);
    const double v = -dot(offset, horizon.back);
    across += u * u;
    along += v * v;
    mixed += u * v;
    upward += dot(offset, up) * dot(offset, up);
  }
  const bool has_broad_side = std::hypot(across - along, 2 * mixed) > 0.3 * (across + along);
  const double broad_side = has_broad_side ? std::atan2(2 * mixed, across - along) / 2 : 0;
  const bool flat = upward < 0.1 * (across + along);
  return {broad_side / kRadiansPerDegree + 20, flat ? 35.0 : 12.0};
}

Vec3 direction_of(const std::array<double, 2>& view, const Vec3& up) {
  const Horizon horizon(up);
  const double azimuth = view[0] * kRadiansPerDegree;
  const double elevation = view[1] * kRadiansPerDegree;
  const Vec3 level =
      plus(plus({}, std::cos(azimuth), horizon.back), std::sin(azimuth), horizon.right);
  return plus(plus({}, std::cos(elevation), level), std::sin(elevation), up);
}

void aim(CloudCamera& camera, const Vec3& back) {
  camera.back = unit(back);
  const Vec3 side = cross(camera.vertical, camera.back);
  camera.right = dot(side, side) > 0 ? unit(side) : Horizon(camera.vertical).right;
  camera.up = cross(camera.back, camera.right);
}

/// Backs away until the body is in the picture, or would be after a pan if `may_pan`.
void fit_distance(CloudCamera& camera, const Positions& body, bool may_pan) {
  constexpr double kLeast = -std::numeric_limits<double>::infinity();
  const std::array<double, 2> slope{kFrameFill * camera.width / (2 * camera.focal),
                                    kFrameFill * camera.height / (2 * camera.focal)};
  // A point shows if |offset - pan| ≤ slope × (distance - depth), on both axes of the picture.
  std::array<double, 2> high{kLeast, kLeast};
  std::array<double, 2> low{kLeast, kLeast};
  double nearest = 0;
  for (const Vec3& p : body) {
    const Vec3 offset = camera.from_target(p);
    nearest = std::max(nearest, offset[2]);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      high[axis] = std::max(high[axis], slope[axis] * offset[2] + offset[axis]);
      low[axis] = std::max(low[axis], slope[axis] * offset[2] - offset[axis]);
    }
  }
  camera.distance = nearest / (1 - 2 * CloudCamera::kNear);
  for (std::size_t axis = 0; axis < 2 && !body.empty(); ++axis) {
    const double reach = may_pan ? (high[axis] + low[axis]) / 2 : std::max(high[axis], low[axis]);
    camera.distance = std::max(camera.distance, reach / slope[axis]);
  }
  if (!std::isnormal(camera.distance)) camera.distance = 1;  // All points are in one place.
}

/// Takes a longer lens, from farther off, if points outside the picture would be behind the camera.
void fit_lens(CloudCamera& camera, const CloudParts& parts, bool may_pan) {
  constexpr double kRoom = 1.3;  // Keeps the nearest points small, and those not in the sample too.
  double nearest = 0;
  for (const Vec3& p : parts.all_but_strays) nearest = std::max(nearest, camera.from_target(p)[2]);
  for (int step = 0; step < 40 && camera.distance < kRoom * nearest; ++step) {
    camera.focal *= 1.1;
    fit_distance(camera, parts.body, may_pan);
  }
}

/// Pans until the body has equal margins on opposite sides. Perspective leaves no closed form.
void centre_picture(CloudCamera& camera, const Positions& body) {
  if (body.empty()) return;
  Positions offsets;
  for (const Vec3& p : body) offsets.push_back(camera.from_target(p));
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const auto ends = std::ranges::minmax(offsets, {}, [&](const Vec3& p) { return p[axis]; });
    double low = ends.min[axis];
    double high = ends.max[axis];
    for (int step = 0; step < 16; ++step) {
      const double pan = (low + high) / 2;
      const auto seen = [&](const Vec3& p) { return (p[axis] - pan) / (camera.distance - p[2]); };
      const auto edges = std::ranges::minmax(offsets, {}, seen);
      (seen(edges.min) + seen(edges.max) > 0 ? low : high) = pan;
    }
    camera.target = plus(camera.target, (low + high) / 2, axis == 0 ? camera.right : camera.up);
  }
}

/// Looks as the sensor did, the only view in which a depth image hides nothing of itself.
void stand_at_sensor(CloudCamera& camera, const Positions& positions, bool fit_fov) {
  std::vector<double> depths;
  std::vector<double> slopes;
  for (const Vec3& p : positions) {
    if (p[2] == 0) continue;
    depths.push_back(p[2]);
    slopes.push_back(std::max(std::abs(p[0]) / camera.width, std::abs(p[1]) / camera.height) /
                     p[2]);
  }
  aim(camera, {0, 0, -1});
  camera.distance = std::max(quantile(depths, 0.9), 0x1p-128);
  camera.target = {0, 0, camera.distance};
  const double widest = quantile(slopes, 0.999);
  if (fit_fov && widest > 1e-9) camera.focal = 0.98 / (2 * widest);
}

void stand_at(CloudCamera& camera, const Vec3& eye) {
  const Vec3 back = plus(eye, -1, camera.target);
  if (!std::isnormal(dot(back, back))) throw InputError("--eye is at the target; move one of them");
  camera.distance = std::sqrt(dot(back, back));
  aim(camera, back);
}

}  // namespace

Vec3 CloudCamera::from_target(const Vec3& position) const {
  const Vec3 offset = plus(position, -1, target);
  return {dot(offset, right), dot(offset, up), dot(offset, back)};
}

std::optional<Vertex> CloudCamera::project(const Vec3& position) const {
  const Vec3 eye = plus({0, 0, -1}, 1 / distance, from_target(position));
  const double depth = -eye[2];
  if (!(depth >= kNear && depth <= kFar)) return std::nullopt;
  const double x = width / 2.0 + focal * eye[0] / depth;
  const double y = height / 2.0 + focal * eye[1] / depth;
  Vertex vertex;
  vertex.x = static_cast<float>(x);
  vertex.y = static_cast<float>(y);
  vertex.z = static_cast<float>(kFar * (depth - kNear) / ((kFar - kNear) * depth));
  vertex.eye = {static_cast<float>(eye[0]), static_cast<float>(eye[1]), static_cast<float>(eye[2])};
  return vertex;
}

bool CloudCamera::shows(const Vertex& vertex) const {
  return vertex.x >= 0 && vertex.x < static_cast<float>(width) && vertex.y >= 0 &&
         vertex.y < static_cast<float>(height);
}

CloudCamera frame_cloud(const CloudSurvey& survey, const CloudOptions& options) {
  const CameraOptions& given = options.camera;
  const CloudParts parts(survey.positions);
  const Extent extent(parts.body, 0);
  CloudCamera camera;
  camera.width = options.width;
  camera.height = options.height;
  camera.vertical = given.up.value_or(likely_up(survey, extent));
  camera.target = given.target.value_or(extent.centre);
  camera.focal =
      options.height / (2 * std::tan(given.fov.value_or(kDefaultFov) * kRadiansPerDegree / 2));
  if (given.eye) {
    stand_at(camera, *given.eye);
  } else if (is_depth_image(survey) && !given.view && !given.target && !given.up) {
    stand_at_sensor(camera, survey.positions, !given.fov);
  } else {
    // A model is built to be seen from its front.
    const auto view = survey.traits.has_faces && camera.vertical[1] != 0
                          ? std::array<double, 2>{0, 5}
                          : likely_view(parts.body, extent, camera.vertical);
    aim(camera, direction_of(given.view.value_or(view), camera.vertical));
    fit_distance(camera, parts.body, !given.target);
    if (!given.fov) fit_lens(camera, parts, !given.target);
    if (!given.target) centre_picture(camera, parts.body);
  }
  camera.focal *= given.zoom;
  return camera;
}

float fitting_point_size(const CloudSurvey& survey, const CloudCamera& camera) {
  constexpr int kCell = 16;
  constexpr double kSmallest = 1.5;
  constexpr double kLargest = 8;
  std::vector<int> cells;
  for (const Vec3& position : survey.positions) {
    if (const auto vertex = camera.project(position); vertex && camera.shows(*vertex)) {
      cells.push_back(static_cast<int>(vertex->y) / kCell * kMaxFramebufferSize +
                      static_cast<int>(vertex->x) / kCell);
    }
  }
  if (cells.empty()) return kLargest;
  const double shown = static_cast<double>(survey.valid_points * cells.size()) /
                       static_cast<double>(survey.positions.size());
  std::ranges::sort(cells);
  const auto used = std::unique(cells.begin(), cells.end()) - cells.begin();
  const double spacing = kCell * std::sqrt(static_cast<double>(used) / shown);
  // Discs on a square grid close its gaps at √2 times its spacing, but sparse ones read better
  // apart.
  const double size = std::min(2 * spacing, 1.6 + 0.5 * spacing);
  return static_cast<float>(std::clamp(std::round(4 * size) / 4, kSmallest, kLargest));
}

}  // namespace pru::io
