#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/tests/benchmarks/parts.hpp"
#include "tb/tests/benchmarks/workloads.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::bench {
namespace {

constexpr int kArrayPoints = 1'000'000;

using Place = std::array<float, 2>;

// What a C++ program would write to get the fragments. A deque, since it never copies them.
struct KeptFragments final : Sink {
  void point(const Point& /*point*/) override {}
  void fragments(std::span<const Fragment> more) override {
    all.insert(all.end(), more.begin(), more.end());
  }
  std::deque<Fragment> all;
};

std::size_t draw_places(std::span<const Place> places, bool smooth, float size) {
  KeptFragments kept;
  const auto engine = fixed::make_engine(Config().resolved(), kept);
  State current;
  State wanted;
  wanted.enable(control::kSmooth, smooth);
  wanted.set_float(Reg::kPointSize, size);
  write_changes(current, wanted, *engine);
  std::vector<Vertex> vertices(places.size());
  for (std::uint32_t n = 0; n < places.size(); ++n) {
    vertices[n].x = places[n][0];
    vertices[n].y = places[n][1];
    vertices[n].tag = n;
  }
  engine->draw(vertices);
  engine->finish();
  return kept.all.size();
}

}  // namespace

Table compare_with_python(const Settings& settings) {
  Table table{"python",
              {{"workload"}, {"fragments"}, {"C++, s", 2}, {"Python, s", 2}, {"ratio", 2}}};
  Random random(1);
  std::vector<Place> places(kArrayPoints);
  for (Place& place : places) {
    for (float& value : place) value = static_cast<float>(random.uniform() * kScreenSize);
  }
  // Never committed, so it goes when this does.
  io::OutputFile file(std::filesystem::temp_directory_path() /
                      fmt::format("pru-bench-{}", getpid()));
  file.write({reinterpret_cast<const char*>(places.data()), places.size() * sizeof(Place)});
  file.close();

  double worst = 0;
  for (const auto& [smooth, size] : {std::pair{false, 1.F}, {true, 2.F}}) {
    std::size_t fragments = 0;
    const double ours = best_of(settings.repeats, [&, smooth = smooth, size = size] {
      return cpu_seconds([&] { fragments = draw_places(places, smooth, size); });
    });
    const auto state = fmt::format("framebuffer 16384 16384\nglPointSize {}\n{}", size,
                                   smooth ? "glEnable GL_POINT_SMOOTH" : "");
    const auto result = util::run_process({PRU_PYTHON, "-B", PRU_DRAW_SCRIPT, file.working_path(),
                                           state, std::to_string(settings.repeats)},
                                          {.environment = {"PYTHONPATH=" PRU_PYTHON_SITE}});
    double theirs = 0;
    std::size_t their_fragments = 0;
    if (!(std::istringstream(result.out) >> theirs >> their_fragments)) {
      throw CheckFailure(result.err);
    }
    if (their_fragments != fragments) {
      throw CheckFailure(
          fmt::format("Python has {} fragments, C++ {}", their_fragments, fragments));
    }
    table.rows.push_back({Uniform{smooth ? Shape::kSmooth : Shape::kAliased, size}.name(),
                          static_cast<double>(fragments), ours, theirs, theirs / ours});
    worst = std::max(worst, theirs / ours);
  }
  table.headlines = {{"time of Python against C++, the most", worst, 1.5, false, false}};
  return table;
}

}  // namespace pru::bench
