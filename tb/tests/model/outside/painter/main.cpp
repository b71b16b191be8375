// pru_painter llvmpipe|softpipe sprites|aliased POINTS
// pru_painter lavapipe VERTEX.spv FRAGMENT.spv POINTS
// POINTS has a line "x y size" for each point, and none may overlap. It prints their dump, row by
// row of the framebuffer. The exit status is 77 if the driver is absent.
#include <fmt/core.h>

#include <cstdio>
#include <fstream>

#include "tb/tests/model/outside/painter/painter.hpp"

namespace pru::painter {
namespace {

Picture draw(const std::vector<std::string>& words, [[maybe_unused]] const std::vector<Dot>& dots) {
#ifdef PRU_HAS_VULKAN
  if (words.at(0) == "lavapipe") return draw_with_lavapipe(words.at(1), words.at(2), dots);
#endif
#ifdef PRU_HAS_OPENGL
  if (words.at(0) != "lavapipe") return draw_with_opengl(words[0], words.at(1) == "sprites", dots);
#endif
  throw Absent("this build has no library for " + words.at(0));
}

void print_dump(const std::vector<std::string>& words) {
  std::ifstream file(words.at(words.size() - 1));
  std::vector<Dot> dots;
  for (Dot dot{}; file >> dot.x >> dot.y >> dot.size;) {
    dot.number = static_cast<float>(dots.size() + 1);
    dots.push_back(dot);
  }
  const Picture picture = draw(words, dots);
  fmt::print("point,x,y,s,t\n");
  for (int n = 0; n < kSide * kSide; ++n) {
    const auto& [s, t, number, alpha] = picture.at(n);
    if (number != 0) fmt::print("{},{},{},{},{}\n", number - 1, n % kSide, n / kSide, s, t);
  }
}

}  // namespace
}  // namespace pru::painter

// Mesa's drivers leak, and are unloaded before LeakSanitizer could tell that it was they.
extern "C" int __lsan_is_turned_off() { return 1; }

int main(int count, char** arguments) try {
  pru::painter::print_dump({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return dynamic_cast<const pru::painter::Absent*>(&error) != nullptr ? pru::painter::kAbsentStatus
                                                                      : 2;
}
