#include "pru/check/failure_picture.hpp"

#include <algorithm>

#include "pru/io/image/difference_picture.hpp"

namespace pru::check {

std::string failure_png(const Failure& failure, bool y_down) {
  std::vector<std::pair<int, int>> faulty;
  faulty.reserve(failure.faulty.size());
  for (const auto& [x, y] : failure.faulty) faulty.emplace_back(x, y);
  std::ranges::sort(faulty);

  io::DifferenceOptions options{.y_down = y_down};
  options.agree = [&](const Fragment& expected, const Fragment& /*actual*/) {
    return !std::ranges::binary_search(faulty, std::pair{expected.x, expected.y});
  };
  if (failure.fault.pixel) options.focus = {failure.fault.pixel->x, failure.fault.pixel->y};
  return io::encode_png(io::difference_picture(failure.expected, failure.actual, options));
}

}  // namespace pru::check
