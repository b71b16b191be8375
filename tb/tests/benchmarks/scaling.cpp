#include <fmt/core.h>
#include <unistd.h>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/tests/benchmarks/parts.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::bench {
namespace {

// A box of random points, as binary PLY.
void write_cloud(io::OutputFile& file, int points) {
  file.write(
      fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\n"
                  "property float x\nproperty float y\nproperty float z\nend_header\n",
                  points));
  Random random(1);
  for (int i = 0; i < 3 * points; ++i) {
    const auto bytes = std::bit_cast<std::array<char, 4>>(static_cast<float>(random.uniform()));
    file.write({bytes.data(), bytes.size()});
  }
  file.close();
}

}  // namespace

Table measure_scaling(const Settings& settings) {
  Table table{"scaling", {{"command"}, {"points"}, {"seconds", 2}, {"megabytes", 1}}};
  std::vector<double> times;
  double megabytes = 0;
  for (const int points : {1'000'000, 10'000'000}) {
    // Never committed, so it goes when this does.
    io::OutputFile file(std::filesystem::temp_directory_path() /
                        fmt::format("pru-bench-{}", getpid()));
    write_cloud(file, points);
    times.push_back(best_of(settings.repeats, [&] {
      const double start = children_seconds();
      const auto result = util::run_process({PRU_PROGRAM, "run", file.working_path(), "--format",
                                             "ply", "--point-size", "2", "--image", "/dev/null"});
      if (result.status != 0) throw CheckFailure(result.err);
      megabytes = static_cast<double>(result.peak_kilobytes) * 1024e-6;
      return children_seconds() - start;
    }));
    table.rows.push_back({"pru run --image", static_cast<double>(points), times.back(), megabytes});
  }
  table.headlines = {
      {"memory for 10 million points, MB", megabytes, 200, false, false},
      {"time of 10 million against 1 million", times[1] / times[0], 10, false, false}};
  return table;
}

}  // namespace pru::bench
