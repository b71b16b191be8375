// From a submitted vertex to the unit's vertex: shaders, transform, clipping and polygons.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "pru/api/context.hpp"

namespace pru::api {
namespace {

bool is_face(Enum face) {
  return face == gl::kFront || face == gl::kBack || face == gl::kFrontAndBack;
}

bool makes_points(Enum mode) { return mode == gl::kPoints || mode == gl::kPatches; }
bool makes_polygons(Enum mode) { return mode >= gl::kTriangles && mode <= gl::kPolygon; }

bool has_adjacency(Enum mode) {
  return mode >= gl::kLinesAdjacency && mode <= gl::kTriangleStripAdjacency;
}

/// The first tessellation or geometry stage that assigns to gl_PointSize.
std::optional<ShaderStage> later_stage_with_size(const ShaderPipeline& shaders) {
  for (const ShaderStage stage :
       {ShaderStage::kTessControl, ShaderStage::kTessEvaluation, ShaderStage::kGeometry}) {
    if (shaders.assigns_size(stage)) return stage;
  }
  return std::nullopt;
}

std::uint8_t negative_cull_distances(const StageOutputs& outputs) {
  unsigned bits = 0;
  for (std::size_t i = 0; i < kMaxClipPlanes; ++i) {
    if (outputs.cull[i].value_or(0) < 0) bits |= 1U << i;
  }
  return static_cast<std::uint8_t>(bits);
}

Vertex vertex_at(const std::array<float, 3>& window, const std::array<float, 3>& eye) {
  return {.x = window[0], .y = window[1], .z = window[2], .eye = eye};
}

std::array<float, 3> cartesian(const Vec4& v) {
  return {static_cast<float>(v[0] / v[3]), static_cast<float>(v[1] / v[3]),
          static_cast<float>(v[2] / v[3])};
}

}  // namespace

void Context::polygon_mode(Enum face, Enum mode) {
  if (!may_call("glPolygonMode", in::kDesktop | in::kVulkan)) return;
  if (api_ == Api::kGl ? !is_face(face) : face != gl::kFrontAndBack) {
    return raise_bad_enum("glPolygonMode", face);
  }
  if (mode < gl::kPoint || mode > gl::kFill) return raise_bad_enum("glPolygonMode", mode);
  if (face != gl::kBack) polygons_.front_mode = mode;
  if (face != gl::kFront) polygons_.back_mode = mode;
}

void Context::cull_face(Enum face) {
  if (!may_call("glCullFace")) return;
  if (!is_face(face)) return raise_bad_enum("glCullFace", face);
  polygons_.cull_face = face;
}

void Context::front_face(Enum winding) {
  if (!may_call("glFrontFace")) return;
  if (winding != gl::kCw && winding != gl::kCcw) return raise_bad_enum("glFrontFace", winding);
  polygons_.front_face = winding;
}

void Context::begin(Enum mode) {
  if (!may_call("glBegin")) return;
  if (mode > gl::kPatches || (has_adjacency(mode) && api_ == Api::kGles1)) {
    return raise_bad_enum("glBegin", mode);
  }
  if (mode == gl::kPatches && !shaders_.has(ShaderStage::kTessEvaluation)) {
    return raise(gl::kInvalidOperation, "GL_PATCHES needs a tess_evaluation stage");
  }
  if (mode != gl::kPatches &&
      (shaders_.has(ShaderStage::kTessControl) || shaders_.has(ShaderStage::kTessEvaluation))) {
    return raise(gl::kInvalidOperation, "the tessellation stages take only GL_PATCHES");
  }
  if (!makes_points(mode) && shaders_.has(ShaderStage::kGeometry)) {
    return raise(gl::kInvalidOperation, "the geometry stage takes only points");
  }
  if ((mode == gl::kTrianglesAdjacency || mode == gl::kTriangleStripAdjacency) &&
      (polygons_.front_mode == gl::kPoint || polygons_.back_mode == gl::kPoint)) {
    refuse("triangles with adjacency are not supported in polygon mode GL_POINT");
  }
  primitive_ = mode;
}

void Context::end() {
  if (!in_begin_end()) return raise(gl::kInvalidOperation, "glEnd has no glBegin before it");
  if (!corners_.empty()) draw_corners();
  primitive_.reset();
}

void Context::vertex(const Vec4& position) {
  if (!primitive_) {
    if (!std::exchange(warned_of_stray_vertex_, true)) {
      warn("a glVertex outside glBegin and glEnd draws nothing");
    }
    return skip_vertices(1);
  }
  const Vec4 eye = multiply(stacks_[0].back(), position);
  const Vec4 clip = multiply(stacks_[1].back(), eye);
  Vertex placed = vertex_at(view_.to_window(clip), cartesian(eye));
  if (makes_points(*primitive_)) {
    for (const StageOutputs& outputs : run_shaders()) {
      if (!complete(placed, outputs)) report_undefined_size();
      if (!inside_user_planes(eye, outputs) || negative_cull_distances(outputs) != 0) continue;
      if (view_.contains(clip, clipping_)) {
        rasterize(placed);
      } else if (!rasterizer_discard_ && view_.contains(clip, least_clipping_)) {
        stream_.push_clipped(placed);
      }
    }
  } else if (makes_polygons(*primitive_)) {
    add_corner({.vertex = placed, .clip = clip}, eye);
  } else {
    complete(placed, shaders_.first_outputs());
    skip_primitive();
  }
}

void Context::window_point(const std::array<float, 3>& window, const std::array<float, 3>& eye) {
  if (!corners_.empty()) refuse("a point cannot stand among the vertices of a polygon");
  for (const StageOutputs& outputs : run_shaders()) {
    Vertex placed = vertex_at(window, eye);
    if (!complete(placed, outputs)) report_undefined_size();
    rasterize(placed);
  }
}

void Context::rasterize(const Vertex& vertex) {
  if (rasterizer_discard_) return;
  const std::string_view lacking = lacking_feature(vertex, registers(), options_.config);
  if (!lacking.empty()) refuse("this point " + describe_lack(lacking));
  stream_.push(vertex);
}

void Context::raw_vertex(Vertex vertex) {
  if (!corners_.empty()) refuse("a point cannot stand among the vertices of a polygon");
  assume_vertex_shader();
  vertex.tag = next_tag();
  stream_.push(vertex);
}

void Context::skip_vertices(std::uint64_t count) {
  if (count > kMaxVertices - submitted_) {
    refuse(fmt::format("more than {} vertices: a point's number has 32 bits", kMaxVertices));
  }
  submitted_ += count;
}

std::uint32_t Context::next_tag() {
  skip_vertices(1);
  return static_cast<std::uint32_t>(submitted_ - 1);
}

std::span<const StageOutputs> Context::run_shaders() {
  if (!shaders_.has_later_stages()) return {&shaders_.first_outputs(), 1};
  refuse_if_any(shaders_.check_links());
  const std::vector<StageOutputs>& points = shaders_.run();
  if (points.empty()) skip_vertices(1);
  return points;
}

bool Context::complete(Vertex& vertex, const StageOutputs& outputs) {
  std::optional<float> size = outputs.point_size;
  if (!size_array_.empty()) {
    size = size_array_[next_array_size_];
    next_array_size_ = std::min(next_array_size_ + 1, size_array_.size() - 1);
  }
  const bool forbidden = !later_stage_point_size_ && later_stage_with_size(shaders_);
  if (forbidden) {
    size.reset();
  } else if (!size && unwritten_size_is_one()) {
    size = 1;
  }
  vertex.tag = next_tag();
  vertex.color = color_;
  vertex.size = size.value_or(0);
  vertex.flags = size ? Vertex::kSizeWritten : 0;
  return size || (default_size_ && !forbidden) || !registers().has(control::kVertexSize);
}

bool Context::unwritten_size_is_one() const {
  // Between two vertices of a scene, the first stage may be another shader.
  if (!shaders_.has_later_stages()) return maintenance5_;
  const ShaderStage last = shaders_.last_stage();
  if (api_ == Api::kGles2) return !shaders_.assigns_size(last);
  return !later_stage_point_size_ || (maintenance5_ && !shaders_.sizes_a_vertex(last));
}

std::string Context::why_size_is_undefined() const {
  if (api_ == Api::kGles1) return "undefined: the size array is on, but has no sizes";
  if (const auto stage = later_stage_with_size(shaders_); stage && !later_stage_point_size_) {
    return fmt::format(
        "invalid without shaderTessellationAndGeometryPointSize: the {} stage writes gl_PointSize",
        stage_name(*stage));
  }
  const std::string_view vulkan =
      maintenance5_ ? "invalid, as maintenance5 gives a size only to a stage that writes none"
                    : "invalid without maintenance5";
  return fmt::format("{}: the {} stage did not write gl_PointSize{}",
                     api_ == Api::kVulkan ? vulkan : "undefined", stage_name(shaders_.last_stage()),
                     shaders_.has(ShaderStage::kGeometry) ? " before each EmitVertex" : "");
}

void Context::report_undefined_size() {
  if (warned_of_size_ || rasterizer_discard_) return;
  const std::string what = "the point size is " + why_size_is_undefined();
  if (options_.strict) throw CheckFailure(located(what));
  warn(what + "; such points are drawn at size 1");
  warned_of_size_ = true;
}

void Context::add_corner(Corner corner, const Vec4& eye) {
  const StageOutputs& outputs = shaders_.first_outputs();
  corner.sized = complete(corner.vertex, outputs);
  if (polygons_.front_mode != gl::kPoint && polygons_.back_mode != gl::kPoint) {
    return skip_primitive();
  }
  if (api_ == Api::kVulkan && !polygon_mode_point_size_) {
    corner.vertex.size = 1;
    corner.vertex.flags = Vertex::kSizeWritten;
    corner.sized = true;
  }
  // The polygon is clipped, not a point, so the point clipping switch has no say.
  corner.inside =
      view_.contains(corner.clip, Clipping::kAllPlanes) && inside_user_planes(eye, outputs);
  corner.culled_by = negative_cull_distances(outputs);
  corner.edge_flag = edge_flag_;
  if (corners_.size() == kMaxPolygonVertices) {
    refuse(fmt::format("a strip, fan or polygon has at most {} vertices", kMaxPolygonVertices));
  }
  corners_.push_back(corner);
  if (corners_.size() == separate_polygon_size(primitive_.value_or(gl::kPolygon))) draw_corners();
}

void Context::draw_corners() {
  const bool mirrored = (api_ == Api::kVulkan) != (view_.viewport.height < 0);
  if (mark_corners(primitive_.value_or(gl::kPolygon), corners_, polygons_, mirrored)) {
    skip_primitive();
  }
  for (const Corner& corner : corners_) {
    if (!corner.drawn || !corner.inside) continue;
    if (!corner.sized) report_undefined_size();
    rasterize(corner.vertex);
  }
  corners_.clear();
}

void Context::skip_primitive() {
  if (std::exchange(warned_of_primitive_, true)) return;
  warn("lines, and polygons in a mode other than GL_POINT, are counted but not drawn");
}

}  // namespace pru::api
