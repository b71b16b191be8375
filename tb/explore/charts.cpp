#include "tb/explore/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "tb/util/escape.hpp"

namespace pru::explore {
namespace {

/// Maps values to a coordinate of the picture.
struct Scale {
  double low = HUGE_VAL;  // Of the value, or of its logarithm.
  double high = -HUGE_VAL;
  double step = 1;
  bool logarithmic = false;
  double from = 0;
  double to = 0;

  void include(double value) {
    if (logarithmic) value = std::log10(value);
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }

  /// Widens the range to round ticks.
  void settle(bool whole) {
    if (low > high) low = high = 0;
    const double span = high > low ? high - low : std::max(std::abs(high) / 5, 1e-9);
    const double decade = std::pow(10, std::floor(std::log10(span / 9)));
    for (const int factor : {10, 5, 2, 1}) {
      if (span / (factor * decade) <= 9) step = factor * decade;
    }
    if (whole || logarithmic) step = std::max(step, 1.0);
    low = std::floor(low / step + 1e-9) * step;
    high = std::max(std::ceil(high / step - 1e-9) * step, low + step);
  }

  [[nodiscard]] double place(double value) const {
    const double along = logarithmic ? std::max(std::log10(value), low) : value;
    return std::lerp(from, to, (along - low) / (high - low));
  }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    for (int i = 0; low + i * step < high + step / 2; ++i) {
      values.push_back(logarithmic ? std::pow(10, low + i * step) : low + i * step);
    }
    return values;
  }
};

std::string svg_text(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     util::xml_escape(text));
}

std::string svg_grid(const Scale& x, const Scale& y) {
  std::string lines;
  std::string labels;
  for (const double tick : x.ticks()) {
    lines += fmt::format("M{:.1f} {}V{}", x.place(tick), y.from, y.to);
    labels += svg_text(x.place(tick), y.from + 16, "middle", fmt::format("{:g}", tick));
  }
  for (const double tick : y.ticks()) {
    lines += fmt::format("M{} {:.1f}H{}", x.from, y.place(tick), x.to);
    labels += svg_text(x.from - 6, y.place(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  return fmt::format(R"(<path d="{}" stroke="#8884"/>{})", lines, labels);
}

std::string svg_series(const Series& series, const Scale& x, const Scale& y) {
  std::string line;
  std::string dots;
  for (const Series::Mark& mark : series.marks) {
    if (!std::isfinite(mark.y)) continue;
    line += fmt::format("{:.1f},{:.1f} ", x.place(mark.x), y.place(mark.y));
    const std::string tip = mark.tip.empty() ? series.name + " = " + figure_text(mark.y) : mark.tip;
    dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{}</title></circle>)",
                        x.place(mark.x), y.place(mark.y), series.radius, util::xml_escape(tip));
    if (mark.label.empty()) continue;
    dots += svg_text(x.place(mark.x), y.place(mark.y) + 18, "middle", mark.label);
  }
  return fmt::format(
      R"(<g fill="{0}"><polyline points="{1}" fill="none" stroke="{0}" stroke-width="1.5"/>{2}</g>)",
      series.color, series.joined ? line : "", dots);
}

}  // namespace

util::Html Chart::svg() const {
  constexpr double kMargin = 62;
  constexpr double kLetterWidth = 6.7;
  std::string legend;
  double left = kMargin;
  double top = 14;
  for (const Series& one : series) {
    const double length = kLetterWidth * static_cast<double>(one.name.size()) + 24;
    if (left + length > width) {
      left = kMargin;
      top += 16;
    }
    legend += fmt::format(R"(<circle cx="{}" cy="{}" r="4" fill="{}"/>)", left, top - 4, one.color);
    legend += svg_text(left + 8, top, "start", one.name);
    left += length;
  }

  Scale x{.from = kMargin, .to = width - 16.0};
  Scale y{.logarithmic = log_y, .from = height - 40.0, .to = top + 14};
  for (const Series& one : series) {
    for (const Series::Mark& mark : one.marks) {
      x.include(mark.x);
      y.include(mark.y);
    }
  }
  x.settle(whole_x);
  y.settle(false);

  std::string content = legend + svg_grid(x, y);
  content += svg_text((x.from + x.to) / 2, height - 5, "middle", x_label);
  content += R"svg(<g transform="rotate(-90)">)svg" +
             svg_text(-(y.from + y.to) / 2, 12, "middle", y_label) + "</g>";
  for (const Series& one : series) content += svg_series(one, x, y);
  return util::Html::raw(fmt::format(
      R"(<svg role="img" aria-label="{2}" width="{0}" viewBox="0 0 {0} {1}" font-size="12" )"
      R"(fill="currentColor">{3}</svg>)",
      width, height, util::xml_escape(y_label + " against " + x_label), content));
}

Color heat_color(double part) {
  const auto ramp = [&](double start, double end) {
    return static_cast<std::uint32_t>(255 * std::clamp((part - start) / (end - start), 0.0, 1.0));
  };
  return rgba(ramp(0, 0.5), ramp(0.3, 1), std::max(ramp(0.75, 1.15), 90 * ramp(0, 0.15) / 255));
}

std::string figure_text(double value) {
  if (std::isnan(value)) return "";
  if (std::isinf(value) || std::abs(value) < 999.5) return fmt::format("{:.3g}", value);
  std::string text = fmt::format("{:.0f}", std::abs(value));
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
  return value < 0 ? '-' + text : text;
}

}  // namespace pru::explore
