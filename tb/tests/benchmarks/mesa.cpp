#include <cstdlib>

#include "pru/core/error.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/image/image_sink.hpp"
#include "tb/tests/benchmarks/parts.hpp"
#include "tb/tests/benchmarks/workloads.hpp"
#include "tb/tests/support/mesa/context.hpp"

namespace pru::bench {
namespace {

struct Drawn {
  double seconds;
  double brightness;  // The sum of red over the picture, to show that both drew much the same.
};

int samples_of(const Uniform& uniform) { return uniform.shape == Shape::kSampledDisc ? 4 : 1; }

Drawn draw_with_fixed(const Workload& workload, const Settings& settings) {
  io::ImageSink sink;
  sink.set_canvas({kScreenSize, kScreenSize, samples_of(*workload.uniform)});
  sink.point({});  // Clears the picture now, as Mesa's is before its time starts.
  const double seconds = best_of(settings.repeats, [&] {
    const auto engine = fixed::make_engine(settings.config, sink);
    return cpu_seconds([&] {
      workload.replay(*engine);
      engine->finish();
    });
  });
  double brightness = 0;
  for (const Color color : sink.take_image().pixels) brightness += (color & 0xff) / 255.;
  return {seconds, brightness};
}

// Mesa's quickest way: one draw from a buffer object, and no blending unless coverage needs it.
Drawn draw_with_mesa(const Workload& workload, const Settings& settings) {
  const Uniform& uniform = *workload.uniform;
  const mesa::Context context({kScreenSize, kScreenSize, samples_of(uniform)});
  glOrtho(0, kScreenSize, 0, kScreenSize, -1, 1);
  glPointSize(uniform.size);
  if (uniform.shape == Shape::kSquare) glEnable(GL_POINT_SPRITE);
  if (uniform.shape == Shape::kSmooth) {
    glEnable(GL_POINT_SMOOTH);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  }
  const std::span vertices(workload.vertices);
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(GL_ARRAY_BUFFER, buffer);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(vertices.size_bytes()), vertices.data(),
               GL_STATIC_DRAW);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
  glVertexPointer(2, GL_FLOAT, sizeof(Vertex), nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): GL takes an offset into a buffer as a pointer.
  const auto* colors = reinterpret_cast<const void*>(offsetof(Vertex, color));
  glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), colors);

  const auto draw = [](std::size_t count) {
    glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(count));
    glFinish();
  };
  draw(1);  // Compiles its shaders.
  const double seconds =
      best_of(settings.repeats, [&] { return cpu_seconds([&] { draw(vertices.size()); }); });
  double brightness = 0;
  for (const auto& pixel : context.read()) brightness += pixel[0];
  return {seconds, brightness};
}

}  // namespace

Table compare_with_mesa(const Settings& settings) {
  setenv("LP_NUM_THREADS", "0", 1);  // It then draws in the calling thread.
  Table table{
      "mesa",
      {{"workload"}, {"llvmpipe_Mpoints/s", 3}, {"fixed_Mpoints/s", 3}, {"fixed/llvmpipe", 1}}};
  double least = HUGE_VAL;
  double log_sum = 0;
  for (const Uniform& uniform : shapes_and_sizes()) {
    if (uniform.name().find(settings.filter) == std::string::npos) continue;
    // Large points get more work, so that each run has at least some thousands.
    const Workload workload =
        make_uniform(uniform, settings.cycles * static_cast<int>(1 + uniform.size / 4));
    const Drawn theirs = draw_with_mesa(workload, settings);
    const Drawn ours = draw_with_fixed(workload, settings);
    if (theirs.brightness < ours.brightness / 4 || ours.brightness < theirs.brightness / 4) {
      throw CheckFailure(workload.name + ": Mesa's picture is not like ours");
    }
    const double millions = 1e-6 * static_cast<double>(workload.vertices.size());
    table.rows.push_back({workload.name, millions / theirs.seconds, millions / ours.seconds,
                          theirs.seconds / ours.seconds});
    least = std::min(least, theirs.seconds / ours.seconds);
    log_sum += std::log(theirs.seconds / ours.seconds);
  }
  const double mean = std::exp(log_sum / static_cast<double>(table.rows.size()));
  if (settings.filter.empty())
    table.headlines = {{"least speed of fixed against llvmpipe", least, 3, true, false},
                       {"its geometric mean", mean, 7, true, false}};
  return table;
}

}  // namespace pru::bench
