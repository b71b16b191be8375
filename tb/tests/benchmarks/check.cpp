#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/tests/benchmarks/parts.hpp"
#include "tb/tests/benchmarks/workloads.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::bench {
namespace {

// Places and sizes are off the grid, where the verdict has the most roundings to try.
void write_scene(io::OutputFile& file, const Uniform& uniform) {
  file.write(fmt::format("framebuffer {0} {0} {1}\n", kScreenSize,
                         uniform.shape == Shape::kSampledDisc ? 4 : 1));
  if (uniform.shape == Shape::kSmooth) file.write("glEnable GL_POINT_SMOOTH\n");
  if (uniform.shape == Shape::kSquare) file.write("glEnable GL_POINT_SPRITE\n");
  Random random(1);
  for (int n = 0; n < static_cast<int>(160'000 / uniform.size); ++n) {
    const double size = uniform.size * random.uniform(1, 1.4);
    const double x = random.uniform(0, kScreenSize);
    const double y = random.uniform(0, kScreenSize);
    file.write(fmt::format("glPointSize {:.4f}\npoint {:.4f} {:.4f}\n", size, x, y));
  }
  file.close();
}

double seconds_of(const std::vector<std::string>& command, io::OutputFile* output = nullptr) {
  const double start = children_seconds();
  const auto result = util::run_process(command);
  if (result.status != 0) throw CheckFailure(result.out + result.err);
  if (output != nullptr) output->write(result.out);
  return children_seconds() - start;
}

}  // namespace

Table measure_check(const Settings& settings) {
  Table table{"check", {{"workload"}, {"million fragments/s", 2}, {"against the other build", 2}}};
  const auto stem = std::filesystem::temp_directory_path() / fmt::format("pru-bench-{}", getpid());
  double least = HUGE_VAL;
  for (const Shape shape : {Shape::kAliased, Shape::kSmooth, Shape::kSampledDisc, Shape::kSquare}) {
    for (const float size : {1.F, 8.F}) {
      // Never committed, so they go when these do.
      io::OutputFile scene(stem.string() + ".scene");
      io::OutputFile dump(stem.string() + ".csv");
      write_scene(scene, {shape, size});
      seconds_of({PRU_PROGRAM, "run", scene.working_path(), "--format", "scene", "--engine",
                  "fixed", "--fragments", "-"},
                 &dump);
      dump.close();
      std::ifstream rows(dump.working_path());
      const auto fragments = std::count(std::istreambuf_iterator<char>(rows), {}, '\n') - 1;

      const auto check = [&](const std::string& program) {
        return seconds_of(
            {program, "check", scene.working_path(), dump.working_path(), "--format", "scene"});
      };
      double ours = HUGE_VAL;
      double theirs = HUGE_VAL;
      for (int n = 0; n < settings.repeats; ++n) {
        ours = std::min(ours, check(PRU_PROGRAM));
        if (!settings.against.empty()) theirs = std::min(theirs, check(settings.against));
      }
      table.rows.push_back({Uniform{shape, size}.name(),
                            static_cast<double>(fragments) * 1e-6 / ours,
                            settings.against.empty() ? Table::Cell() : theirs / ours});
      least = std::min(least, theirs / ours);
    }
  }
  if (!settings.against.empty()) {
    table.headlines = {{"speed against the other build, the least", least, 0.5, true, false}};
  }
  return table;
}

}  // namespace pru::bench
