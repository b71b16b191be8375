#include "tb/explore/pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tb/explore/charts.hpp"
#include "tb/explore/probes.hpp"

namespace pru::explore {
namespace {

using util::Html;

constexpr int kPanelSide = 256;
constexpr int kDetailSide = 32;

Html panel(const io::Image& image, const std::string& caption) {
  return util::embedded_png(util::base64(io::encode_png(image)), caption) +
         util::element("div", caption, "muted");
}

int channel(Color color, int number) { return static_cast<int>(color >> 8 * number & 255); }

/// Of the channel that differs most, from 0 to 255.
int pixel_error(const io::Image& right, const io::Image& actual, int x, int y) {
  int error = 0;
  for (int c = 0; c < 3; ++c) {
    error = std::max(error, std::abs(channel(right.at(x, y), c) - channel(actual.at(x, y), c)));
  }
  return error;
}

/// A picture with a pixel for each square block of `area`, of which there are kPanelSide at most.
template <typename ColorOfBlock>
io::Image by_blocks(const Box& area, ColorOfBlock color_of, int side = 0) {
  const int width = area.x1 - area.x0;
  const int height = area.y1 - area.y0;
  if (side == 0) side = (std::max(width, height) + kPanelSide - 1) / kPanelSide;
  io::Image image((width + side - 1) / side, (height + side - 1) / side, 0);
  for (int j = 0; j < image.height; ++j) {
    for (int i = 0; i < image.width; ++i) {
      const int x = area.x0 + i * side;
      const int y = area.y0 + j * side;
      image.at(i, j) =
          color_of(Box{x, y, std::min(x + side, area.x1), std::min(y + side, area.y1)});
    }
  }
  return image;
}

template <typename Visit>
void for_each_pixel(const Box& box, Visit visit) {
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) visit(x, y);
  }
}

io::Image shrunk(const io::Image& image, const Box& area) {
  return by_blocks(area, [&](const Box& block) {
    std::array<int, 3> sums{};
    for_each_pixel(block, [&](int x, int y) {
      for (int c = 0; c < 3; ++c) sums[c] += channel(image.at(x, y), c);
    });
    const int count = (block.x1 - block.x0) * (block.y1 - block.y0);
    return rgba(sums[0] / count, sums[1] / count, sums[2] / count);
  });
}

io::Image error_heat(const io::Image& right, const io::Image& actual, const Box& area) {
  return by_blocks(area, [&](const Box& block) {
    int error = 0;
    for_each_pixel(
        block, [&](int x, int y) { error = std::max(error, pixel_error(right, actual, x, y)); });
    return heat_color(std::log2(1 + error) / 8);
  });
}

/// The square in which the two differ most.
Box most_different(const io::Image& right, const io::Image& actual) {
  Box worst;
  int worst_sum = -1;
  const auto weigh = [&](const Box& block) {
    int sum = 0;
    for_each_pixel(block, [&](int x, int y) { sum += pixel_error(right, actual, x, y); });
    if (sum > worst_sum) worst = block;
    worst_sum = std::max(worst_sum, sum);
    return Color{};
  };
  by_blocks({0, 0, right.width, right.height}, weigh, kDetailSide);
  return worst;
}

Html slide_panel(const Config& config, double size) {
  const Slide slide = slide_across_pixel(config, size);
  const auto [least, most] = std::ranges::minmax(slide.totals);
  io::Image image(slide.side, slide.side, 0);
  for_each_pixel({0, 0, slide.side, slide.side}, [&, least = least, most = most](int x, int y) {
    const double total = slide.totals[y * slide.side + x];
    image.at(x, slide.side - 1 - y) =
        heat_color(most > least ? (total - least) / (most - least) : 0);
  });
  return panel(image, fmt::format("Total coverage, {:.5g} to {:.5g}", least, most));
}

Html heat_legend() {
  Html legend = "A pixel's largest error in any channel, of 255: ";
  for (const int error : {0, 1, 3, 7, 15, 31, 63, 127, 255}) {
    const Color color = heat_color(std::log2(1 + error) / 8);
    legend += Html::raw(
        fmt::format(R"svg(<span class="swatch" style="border-color:rgb({},{},{})">{}</span> )svg",
                    channel(color, 0), channel(color, 1), channel(color, 2), error));
  }
  return util::element("p", legend);
}

}  // namespace

Html pictures_side_by_side(const Findings& findings, const Results& shown) {
  const Reference& reference = findings.lab.reference();
  const double ripple_size = findings.lab.options().ripple_size;
  std::vector<Html> header{"exact"};
  std::vector<std::vector<Html>> rows(5, {Html()});
  std::optional<Box> detail;
  for (const Result* result : shown) {
    header.emplace_back(findings.short_label(*result) + (result == findings.best ? " (best)" : ""));
    rows[4].push_back(result->config.with_smooth != 0 ? slide_panel(result->config, ripple_size)
                                                      : Html());
    if (!reference.picture()) continue;
    const io::Image& right = *reference.picture();
    const io::Image actual = draw_picture(result->config, reference.workload());
    const Box whole{0, 0, right.width, right.height};
    if (!detail) {
      detail = most_different(right, actual);
      rows[0][0] = panel(shrunk(right, whole), fmt::format("{} × {}", right.width, right.height));
      rows[2][0] = panel(shrunk(right, *detail),
                         fmt::format("From column {}, row {}", detail->x0, detail->y0));
    }
    const double psnr = result->figures["psnr"];
    rows[0].push_back(panel(shrunk(actual, whole),
                            std::isinf(psnr) ? "Identical" : "PSNR " + figure_text(psnr) + " dB"));
    rows[1].push_back(panel(error_heat(right, actual, whole), "Error"));
    rows[2].push_back(panel(shrunk(actual, *detail), "The same part"));
    rows[3].push_back(panel(error_heat(right, actual, *detail), "Its error"));
  }
  rows[1][0] = heat_legend();
  rows[4][0] = fmt::format(
      "A smooth point of size {} at each position within a pixel. Its exact total is the same "
      "everywhere. Each map has a scale of its own.",
      ripple_size);
  if (!detail) rows.erase(rows.begin(), rows.end() - 1);
  return util::element("div", util::table(header, rows), "pictures");
}

}  // namespace pru::explore
