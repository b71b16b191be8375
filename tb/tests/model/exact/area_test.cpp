#include <gtest/gtest.h>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <numbers>

#include "pru/exact/disc_area.hpp"
#include "tb/tests/support/sketch.hpp"

namespace pru::test {
namespace {

using Quadruple = boost::multiprecision::cpp_bin_float_quad;

/// Integrates the length of the pixel's column that lies in the disc, with no closed form and no
/// trigonometry. With x = 2ru / (1 + u²) the half chord is r (1 - u²) / (1 + u²), so the integrand
/// is smooth between the places where the circle crosses the pixel's rows.
double integrated_area(const exact::Circle& circle, int i, int j) {
  const Quadruple r = circle.radius;
  const Quadruple bottom = Quadruple(j) - circle.y;
  const Quadruple top = bottom + 1;
  const auto u_at = [&](Quadruple x) -> Quadruple {
    x = std::clamp<Quadruple>(x, -r, r);
    return x / (r + sqrt(r * r - x * x));
  };
  const Quadruple first = u_at(Quadruple(i) - circle.x);
  const Quadruple last = u_at(Quadruple(i + 1) - circle.x);
  std::vector<Quadruple> cuts{first, last};
  for (const Quadruple& y : {bottom, top}) {
    if (abs(y) >= r) continue;
    const Quadruple u = u_at(sqrt(r * r - y * y));
    cuts.push_back(std::clamp<Quadruple>(u, first, last));
    cuts.push_back(std::clamp<Quadruple>(-u, first, last));
  }
  std::sort(cuts.begin(), cuts.end());

  const auto integrand = [&](const Quadruple& u) -> Quadruple {
    const Quadruple half_chord = r * (1 - u * u) / (1 + u * u);
    const Quadruple length = std::min(top, half_chord) - std::max<Quadruple>(bottom, -half_chord);
    return length > 0 ? length * 2 * half_chord / (1 + u * u) : Quadruple(0);
  };
  Quadruple area = 0;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    area +=
        boost::math::quadrature::gauss<Quadruple, 30>::integrate(integrand, cuts[k - 1], cuts[k]);
  }
  return area.convert_to<double>();
}

TEST(ExactArea, AgreesWithMultiprecisionIntegration) {
  Random random = seeded_random();
  int partial = 0;
  for (int n = 0; n < 3000; ++n) {
    exact::Circle circle{random.uniform(0, 64), random.uniform(0, 64),
                         std::exp2(random.uniform(-4, 9))};
    if (n % 3 == 0) {  // Tangent to grid lines, and through corners.
      circle = {std::round(circle.x * 2) / 2, std::round(circle.y * 2) / 2,
                std::ceil(circle.radius * 2) / 2};
    }
    const double angle = n % 4 == 0 ? n * std::numbers::pi / 8 : random.uniform(0, 7);
    const double reach = circle.radius + random.uniform(-1, 0.3);
    const auto i = static_cast<int>(std::floor(circle.x + reach * std::cos(angle)));
    const auto j = static_cast<int>(std::floor(circle.y + reach * std::sin(angle)));
    const double area = integrated_area(circle, i, j);
    ASSERT_NEAR(exact::DiscArea(circle, {i, j, i + 1, j + 1}).in_pixel(i, j), area,
                0x1p-49 * std::max(1.0, circle.radius * circle.radius))
        << circle.x << ' ' << circle.y << ' ' << circle.radius << ' ' << i << ' ' << j;
    if (area > 0 && area < 0.999) ++partial;
  }
  EXPECT_GT(partial, 2000);
}

TEST(ExactArea, CoveragesSumToTheDisc) {
  Random random = seeded_random();
  for (int n = 0; n < 500; ++n) {
    const auto size = static_cast<float>(std::exp2(random.uniform(-3, 6.9)));
    const auto x = static_cast<float>(random.uniform(63, 65));
    const auto y = static_cast<float>(random.uniform(63, 65));
    double sum = 0;
    for (const Fragment& fragment : Sketch(Shape::kSmooth, size, x, y).draw().fragments) {
      sum += fragment.coverage;
    }
    ASSERT_NEAR(sum / (std::numbers::pi / 4 * size * size), 1, 1e-12) << size;
  }
}

}  // namespace
}  // namespace pru::test
