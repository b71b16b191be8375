#include "pru/io/image/difference_picture.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "pru/core/state.hpp"

namespace pru::io {
namespace {

constexpr int kMostCells = 48;
constexpr int kPanelSide = 288;
constexpr int kPanelGap = 16;
constexpr int kCaptionHeight = 30;
constexpr int kAxisHeight = 16;
constexpr int kWordDot = 3;
constexpr int kNumberDot = 2;

constexpr Color kPaper = rgba(24, 26, 32);
constexpr Color kNoFragment = rgba(8, 8, 10);
constexpr Color kCaptionInk = rgba(220, 224, 230);
constexpr Color kAgreeing = rgba(70, 74, 82);
constexpr Color kMissingInk = rgba(60, 140, 255);
constexpr Color kExtraInk = rgba(240, 60, 50);
constexpr Color kRepeatedInk = rgba(200, 110, 255);
constexpr Color kWrongInk = rgba(255, 210, 40);
constexpr Color kFocusInk = rgba(40, 230, 140);

/// Three dots by five: an octal digit a row, from the top.
constexpr std::array<std::uint16_t, 26> kCapitals{
    025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227,
    011152, 055655, 044447, 057755, 065555, 025552, 065644, 025563, 065655,
    034216, 072222, 055557, 055552, 055775, 055255, 055222, 071247};
constexpr std::array<std::uint16_t, 10> kDigits{075557, 026227, 071747, 071717, 055711,
                                                074717, 074757, 071111, 075757, 075717};
constexpr std::uint16_t kMinus = 000700;

void paint(Image& image, const Box& box, Color color) {
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) image.at(x, y) = color;
  }
}

std::uint16_t glyph_of(char letter) {
  if (letter == '-') return kMinus;
  return letter >= 'A' ? kCapitals.at(letter - 'A') : kDigits.at(letter - '0');
}

int width_of(std::string_view text, int dot) { return static_cast<int>(text.size()) * 4 * dot; }

/// Writes capitals or a number, in dots of `dot` pixels a side.
void paint_text(Image& image, int left, int top, std::string_view text, Color color, int dot) {
  for (const char letter : text) {
    for (int n = 0; n < 15; ++n) {
      if ((glyph_of(letter) >> (14 - n) & 1) == 0) continue;
      const int x = left + n % 3 * dot;
      const int y = top + n / 3 * dot;
      paint(image, {x, y, x + dot, y + dot}, color);
    }
    left += 4 * dot;
  }
}

/// A square of pixels with room around both lists, or else around the focus.
Box pixels_to_show(std::span<const Fragment> expected, std::span<const Fragment> actual,
                   const DifferenceOptions& options) {
  const auto some = expected.empty() ? actual : expected;
  const auto [focus_x, focus_y] =
      options.focus.value_or(some.empty() ? std::pair{0, 0} : std::pair{some[0].x, some[0].y});
  Box all{focus_x, focus_y, focus_x + 1, focus_y + 1};
  for (const auto list : {expected, actual}) {
    for (const Fragment& f : list) {
      all = {std::min(all.x0, f.x), std::min(all.y0, f.y), std::max(all.x1, f.x + 1),
             std::max(all.y1, f.y + 1)};
    }
  }
  const int side = std::clamp(std::max(all.x1 - all.x0, all.y1 - all.y0) + 2, 5, kMostCells);
  const auto start = [&](int low, int high, int focus) {
    if (high - low + 2 <= side) return low - (side - (high - low)) / 2;
    return std::clamp(focus - side / 2, low - 1, high + 1 - side);
  };
  const int x = start(all.x0, all.x1, focus_x);
  const int y = start(all.y0, all.y1, focus_y);
  return {x, y, x + side, y + side};
}

struct PixelFragments {
  const Fragment* first = nullptr;
  int count = 0;
};

std::vector<PixelFragments> by_pixel(std::span<const Fragment> fragments, const Box& shown) {
  const int side = shown.x1 - shown.x0;
  std::vector<PixelFragments> cells(static_cast<std::size_t>(side) * side);
  for (const Fragment& f : fragments) {
    if (f.x < shown.x0 || f.x >= shown.x1 || f.y < shown.y0 || f.y >= shown.y1) continue;
    PixelFragments& cell = cells[(f.y - shown.y0) * side + f.x - shown.x0];
    if (cell.count++ == 0) cell.first = &f;
  }
  return cells;
}

/// Grey by coverage and covered samples; a fragment of coverage 0 still shows.
Color shade_of(const PixelFragments& cell, int samples) {
  if (cell.count == 0) return kNoFragment;
  // A dump with no mask has every bit of it set.
  const int covered = std::min(std::popcount(cell.first->mask), samples);
  const double part = cell.first->coverage * covered / samples;
  const auto grey = static_cast<std::uint32_t>(60 + 195 * (part > 0 ? std::min(part, 1.0) : 0));
  return rgba(grey, grey, grey);
}

Color verdict_ink(const PixelFragments& expected, const PixelFragments& actual,
                  const DifferenceOptions& options) {
  if (actual.count == 0) return expected.count == 0 ? kNoFragment : kMissingInk;
  if (expected.count == 0) return kExtraInk;
  if (actual.count > expected.count) return kRepeatedInk;
  const auto values = [](const Fragment& f) {
    return std::tie(f.mask, f.color, f.z, f.coverage, f.fade, f.alpha, f.s, f.t);
  };
  const bool agree = options.agree ? options.agree(*expected.first, *actual.first)
                                   : values(*expected.first) == values(*actual.first);
  return agree ? kAgreeing : kWrongInk;
}

void paint_captions(Image& image, int panel_side) {
  constexpr std::array<std::string_view, 3> kTitles{"EXPECTED", "ACTUAL", "DIFFERENCE"};
  int left = kPanelGap;
  for (const std::string_view title : kTitles) {
    paint_text(image, left, 8, title, kCaptionInk, kWordDot);
    left += panel_side + kPanelGap;
  }
  constexpr std::array<std::pair<std::string_view, Color>, 5> kLegend{{{"MISSING", kMissingInk},
                                                                       {"EXTRA", kExtraInk},
                                                                       {"REPEATED", kRepeatedInk},
                                                                       {"VALUE", kWrongInk},
                                                                       {"REPORTED", kFocusInk}}};
  left = kPanelGap;
  for (const auto& [word, ink] : kLegend) {
    paint_text(image, left, kCaptionHeight + panel_side + kAxisHeight + 7, word, ink, kWordDot);
    left += width_of(word, kWordDot) + 8 * kWordDot;
  }
}

int widest_number(int low, int end) {
  return std::max(width_of(std::to_string(low), kNumberDot),
                  width_of(std::to_string(end - 1), kNumberDot));
}

/// Numbers the focus's column and row, and as many others as have room: x below each panel, and y
/// to the right of the last.
void paint_axes(Image& image, const Box& shown, int zoom, const DifferenceOptions& options) {
  constexpr int kTextHeight = 5 * kNumberDot;
  const int side = shown.x1 - shown.x0;
  const int pitch = side * zoom + kPanelGap;
  const auto [focus_x, focus_y] = options.focus.value_or(std::pair{shown.x0, shown.y0});
  const auto ink = [&](bool is_focus) {
    return is_focus && options.focus ? kFocusInk : kCaptionInk;
  };
  const int x_step = (widest_number(shown.x0, shown.x1) + kPanelGap / 2) / zoom + 1;
  for (int x = shown.x0; x < shown.x1; ++x) {
    if ((x - focus_x) % x_step != 0) continue;
    const std::string text = std::to_string(x);
    const int width = width_of(text, kNumberDot);
    const int left = std::clamp((x - shown.x0) * zoom + (zoom - width) / 2, 0, side * zoom - width);
    for (int panel = 0; panel < 3; ++panel) {
      paint_text(image, kPanelGap + panel * pitch + left, kCaptionHeight + side * zoom + 4, text,
                 ink(x == focus_x), kNumberDot);
    }
  }
  const int y_step = (kTextHeight + 4) / zoom + 1;
  for (int y = shown.y0; y < shown.y1; ++y) {
    if ((y - focus_y) % y_step != 0) continue;
    const int row = options.y_down ? y - shown.y0 : shown.y1 - 1 - y;
    paint_text(image, 3 * pitch + 4, kCaptionHeight + row * zoom + (zoom - kTextHeight) / 2,
               std::to_string(y), ink(y == focus_y), kNumberDot);
  }
}

}  // namespace

Image difference_picture(std::span<const Fragment> expected, std::span<const Fragment> actual,
                         const DifferenceOptions& options) {
  const Box shown = pixels_to_show(expected, actual, options);
  const int side = shown.x1 - shown.x0;
  const int zoom = kPanelSide / side;
  const int pitch = side * zoom + kPanelGap;
  Image image(3 * pitch + widest_number(shown.y0, shown.y1) + kPanelGap,
              side * zoom + 2 * kCaptionHeight + kAxisHeight, kPaper);
  paint_captions(image, side * zoom);
  paint_axes(image, shown, zoom, options);

  std::uint32_t all_samples = 1;
  for (const Fragment& fragment : expected.empty() ? actual : expected)
    all_samples |= fragment.mask;
  const auto samples = static_cast<int>(std::bit_width(all_samples));
  const std::vector<PixelFragments> wanted = by_pixel(expected, shown);
  const std::vector<PixelFragments> found = by_pixel(actual, shown);
  for (int cell = 0; cell < side * side; ++cell) {
    const int column = cell % side;
    const int row = cell / side;
    const bool framed = options.focus == std::pair{shown.x0 + column, shown.y0 + row};
    const int top = kCaptionHeight + (options.y_down ? row : side - 1 - row) * zoom;
    int left = kPanelGap + column * zoom;
    for (const Color ink : {shade_of(wanted[cell], samples), shade_of(found[cell], samples),
                            verdict_ink(wanted[cell], found[cell], options)}) {
      if (framed) paint(image, {left - 1, top - 1, left + zoom, top + zoom}, kFocusInk);
      const int inset = framed ? zoom / 12 + 1 : 0;
      paint(image, {left + inset, top + inset, left + zoom - 1 - inset, top + zoom - 1 - inset},
            ink);
      left += pitch;
    }
  }
  return image;
}

}  // namespace pru::io
