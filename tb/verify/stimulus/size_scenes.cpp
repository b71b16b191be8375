#include "tb/verify/stimulus/size_scenes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pru::stimulus {

using control::kScissor;

void size_sweep(Sketch& s) {
  s.set(Reg::kFadeThreshold, 0);
  for (const double size :
       {0.01, 0.125, 0.3, 0.75, 1., 1.5, 2., 2.25, 2.5, 3., 4.7, 8., 13., 40.}) {
    for (const double offset : {0., 0.5, 0.83, 1., 1.25}) s.point(30 + offset, 31 - offset, size);
  }
  s.point(31, 31, 1);  // With two samples, the two diagonal pixels of a quad.
  s.state.enable(control::kFlipT, false);
  for (const double y : {21.2, 21.6}) s.point(20.3, y, 5);
  s.state.enable(control::kMultisample, false);
  s.point(20.3, 21.6, 5);
  s.state.enable(control::kSmooth);
  s.point(20.3, 21.6, 5);
}

void size_sources(Sketch& s) {
  for (const auto& [attenuate, a] : {std::pair{true, 4}, {true, 1}, {false, 4}}) {
    s.state.enable(control::kAttenuate, attenuate);
    s.attenuation(a, 0, 0);
    for (const bool from_vertex : {true, false}) {
      s.state.enable(control::kVertexSize, from_vertex);
      s.point(10.2, 10.7, 7);
      s.point(10.2, 10.7, 7).flags = 0;
      s.point(10.2, 10.7, 7).flags = ~Vertex::kSizeWritten;
      s.point(10.2, 10.7, 7).flags = ~0U;
    }
  }
}

void clamps(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  for (const auto& [min, max] : {std::pair{2.5, 6.25}, {6.25, 2.5}, {3., 3.}, {0., 0.}}) {
    s.set(Reg::kSizeMin, min);
    s.set(Reg::kSizeMax, max);
    for (const double size : {1., min, 4., max, 9.}) {
      for (const float near : s.sizes().around(size)) s.point(30.4, 30.1, near);
    }
  }
  s.set(Reg::kSizeMax, kInfinity);
  for (const double limit : {s.least_size(), s.largest_size()}) {
    for (const double step : {-s.size_step(), 0., s.size_step()}) {
      s.point(30.5, 30.5, limit + step);
      s.point(31 + limit / 2, 30.5, limit + step);
    }
  }
}

void fade(Sketch& s) {
  s.cut(kScissor, {26, 26, 36, 36});
  for (const double threshold : {0., 0.05, 1., 3.3, 4., 2 * s.largest_size()}) {
    s.set(Reg::kFadeThreshold, threshold);
    for (const double part : {0.001, 0.25, 0.5, 0.9, 1.1}) s.point(30.2, 30.9, threshold * part);
    for (const double step : {-s.size_step(), 0., s.size_step()}) {
      s.point(30.2, 30.9, threshold + step);
    }
  }
  s.set(Reg::kFadeThreshold, 4);
  for (const Color alpha : {0, 1, 128, 254, 255}) {
    for (const double size : {2., 5.}) s.point(30, 30, size).color = rgba(1, 2, 3, alpha);
  }
  s.state.enable(control::kFade, false);
  s.point(30, 30, 2);
}

// Each octave below 1, on and between the samples and pixel centres, and at the screen's edge.
void small_sprites(Sketch& s) {
  s.state.enable(control::kSmallSprites);
  s.set(Reg::kFadeThreshold, 0);
  const auto samples = s.samples();
  for (int octave = 0; octave <= s.scope.config().small_sprite_bits() + 1; ++octave) {
    for (const double mantissa : {1., 1.37, 1.99}) {
      const double size = std::ldexp(mantissa, -octave);
      s.state.enable(control::kFlipT, mantissa > 1);
      for (const double side : {-0.5, 0., 0.5, 0.7}) {
        for (const exact::SamplePosition& sample : {samples.front(), samples.back()}) {
          const double x = sample.x;
          const double y = sample.y;
          s.point(20 + x + side * size, 21 + y, size);
          s.point(21 + x, y + side * size, size);
        }
      }
    }
  }
  for (const double threshold : {0.01, 0.6, 1., 3.}) {
    s.set(Reg::kFadeThreshold, threshold);
    for (const double size : {0., 0.3, 0.5, 0.9}) s.point(30.45, 31.55, size);
  }
  s.attenuation(16, 0, 0);
  for (const double size : {0.1, 1.1, 3.}) s.point(30.45, 31.55, size);
  s.attenuation(1, 0, 0);
  s.set(Reg::kFadeThreshold, 0);
  clamps(s);
}

void attenuation(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  for (const bool z_only : {false, true}) {
    s.state.enable(control::kEyeZOnly, z_only);
    for (const float d : {0.F, 0.01F, 0.0625F, 0.7F, 5.F, 900.F, 32767.F, 1e6F}) {
      s.eye = {0.48F * d, -0.36F * d, -0.8F * d};
      const double unit = d == 0 ? 1 : d;
      for (int terms = 0; terms < 8; ++terms) {
        s.attenuation((terms & 1) * 0.7, (terms >> 1 & 1) * 1.3 / unit,
                      (terms >> 2) * 0.9 / (unit * unit));
        s.point(30.3, 30.6, 5.3);
      }
    }
    s.point(30.3, 30.6, 5.3).eye[2] = -kInfinity;
  }
  s.eye = {3, 0, -4};
  for (const double a : {-1., 3., 4., 5., 0x1p15}) {
    s.attenuation(a, -1, 0);
    s.point(30.3, 30.6, 2);
    s.attenuation(a, 0, 0x1p-30);
    s.point(30.3, 30.6, 65536);
  }
}

// Denominators far below their terms, or below any normal float, with sizes to match.
void small_denominators(Sketch& s) {
  s.cut(kScissor, {28, 28, 34, 34});
  s.eye = {0, 0, -1};
  for (int bits = 1; bits < 16; ++bits) {
    s.attenuation(1, std::ldexp(1, -bits) - 1, 0);
    s.point(30.3, 30.6, std::ldexp(3, -bits / 2));
  }
  s.eye = {0, 0, -0x1p-65F};
  s.attenuation(0, 0, std::numeric_limits<float>::min());
  for (const float size : s.sizes().around(std::numeric_limits<float>::min()))
    s.point(30.3, 30.6, size);
}

void attenuation_bits(Sketch& s) {
  const Grid& eye = s.scope.grid(ports::Input::kEyeZ);
  const double nearest = 0x1p-4;
  const double farthest = std::min<double>(std::max(eye.high(), -eye.low()), 0x1p14);
  const double aim = std::min(0.7 * s.largest_size(), s.least_size() + 6);
  // The size undoes the attenuation, so that no clamp hides an error in it.
  const auto draw = [&] {
    const auto [a, b, c] = exact::attenuation_terms({.eye = s.eye}, s.held());
    s.point(8.25, 8.5, aim * std::sqrt(a + b + c));
  };
  s.framebuffer(16, 16);
  for (int bit = -30; bit < 15; ++bit) {
    const double value = std::ldexp(1, bit);
    s.eye = {0, 0, eye.nearest(static_cast<float>(std::clamp(4 / value, nearest, farthest)))};
    s.attenuation(value, 0, 0);
    draw();
    s.attenuation(0, value, 0);
    draw();
    s.eye[2] = eye.nearest(static_cast<float>(std::clamp(2 / std::sqrt(value), nearest, farthest)));
    s.attenuation(0, 0, value);
    draw();
  }
  for (double reach = farthest; reach >= nearest; reach /= 2) {
    for (const unsigned axes : {1U, 2U, 4U, 7U}) {
      for (const double sign : {-1, 1}) {
        for (std::size_t n = 0; n < 3; ++n) {
          s.eye.at(n) = eye.nearest(static_cast<float>((axes >> n & 1) * sign * reach));
        }
        s.attenuation(0, 4 / reach, 0);
        draw();
        s.attenuation(0, 0, 4 / reach / reach);
        draw();
      }
    }
  }
}

}  // namespace pru::stimulus
