#include <algorithm>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

// The texture and colour matrices do not move points.
template <typename Work>
Action on_current_stack(Work work) {
  return [work](GlContext& c) {
    if (c.matrix_mode != GL_MODELVIEW && c.matrix_mode != GL_PROJECTION) return;
    c.gl.matrix_mode(c.matrix_mode);
    std::invoke(work, c.gl);
  };
}

Action load_action(const api::Matrix& matrix) {
  return on_current_stack([matrix](api::Context& gl) { gl.load_matrix(matrix); });
}

Action multiply_action(const api::Matrix& matrix) {
  return on_current_stack([matrix](api::Context& gl) { gl.mult_matrix(matrix); });
}

using Numbers = const std::vector<double>&;

api::Matrix matrix_of(Numbers v) {
  api::Matrix matrix{};
  std::ranges::copy(v, matrix.begin());
  return matrix;
}

Action view_action(Numbers v, void (api::Context::*method)(const api::ViewVolume&)) {
  const api::ViewVolume volume{v[0], v[1], v[2], v[3], v[4], v[5]};
  return on_current_stack([=](api::Context& gl) { (gl.*method)(volume); });
}

struct MatrixCall {
  const char* stem;
  std::size_t count;
  Action (*decode)(Numbers);
};

constexpr auto kMatrixCalls = std::to_array<MatrixCall>({
    {"glLoadMatrix", 16, [](Numbers v) { return load_action(matrix_of(v)); }},
    {"glMultMatrix", 16, [](Numbers v) { return multiply_action(matrix_of(v)); }},
    {"glLoadTransposeMatrix", 16,
     [](Numbers v) { return load_action(api::transposed(matrix_of(v))); }},
    {"glMultTransposeMatrix", 16,
     [](Numbers v) { return multiply_action(api::transposed(matrix_of(v))); }},
    {"glTranslate", 3,
     [](Numbers v) {
       return multiply_action(api::translation({v[0], v[1], v[2]}));
     }},
    {"glScale", 3,
     [](Numbers v) {
       return multiply_action(api::scaling({v[0], v[1], v[2]}));
     }},
    {"glRotate", 4,
     [](Numbers v) {
       return multiply_action(api::rotation(v[0], {v[1], v[2], v[3]}));
     }},
    {"glOrtho", 6, [](Numbers v) { return view_action(v, &api::Context::ortho); }},
    {"glFrustum", 6, [](Numbers v) { return view_action(v, &api::Context::frustum); }},
});

}  // namespace

void add_matrix_calls(Decoders& d) {
  for (const MatrixCall& known : kMatrixCalls) {
    for (const char* type : {"", "f", "d", "x"}) {
      d.listed(std::string(known.stem) + type, [&known, unit = unit_of(*type)](const Call& call) {
        return known.decode(call.exactly(known.count, 0, unit));
      });
    }
  }
  d.listed("glLoadIdentity", [](const Call&) { return load_action(api::kIdentity); });
  d.listed("glPushMatrix",
           [](const Call&) { return on_current_stack(&api::Context::push_matrix); });
  d.listed("glPopMatrix", [](const Call&) { return on_current_stack(&api::Context::pop_matrix); });
}

}  // namespace pru::capture
