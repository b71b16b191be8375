#include "pru/c/arrays.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <new>
#include <utility>

#include "pru/c/batch.hpp"
#include "pru/exact/engine.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/input.hpp"
#include "pru/io/output/output_file.hpp"
#include "pru/io/scene/writer.hpp"

namespace pru::c {
namespace {

/// Grows by realloc(), which moves a large block without copying it, and ends as the caller's.
template <typename T>
class CallersArray {
 public:
  CallersArray() = default;
  CallersArray(const CallersArray&) = delete;
  CallersArray& operator=(const CallersArray&) = delete;
  ~CallersArray() { std::free(items_); }

  /// The place for that many more.
  T* extend(std::size_t count) {
    if (size_ + count > capacity_) {
      const std::size_t capacity = 2 * (size_ + count);
      void* const larger = std::realloc(items_, capacity * sizeof(T));
      if (larger == nullptr) throw std::bad_alloc();
      items_ = static_cast<T*>(larger);
      capacity_ = capacity;
    }
    return items_ + std::exchange(size_, size_ + count);
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  T* release() { return std::exchange(items_, nullptr); }

 private:
  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

struct BatchBuilder final : CommandSink {
  void write(Reg reg, std::uint32_t value) override {
    *writes.extend(1) = {vertices.size(), address::of(reg), value};
  }
  void draw(std::span<const Vertex> more) override {
    for (const Vertex& vertex : more) *vertices.extend(1) = std::bit_cast<pru_vertex>(vertex);
  }

  CallersArray<pru_vertex> vertices;
  CallersArray<pru_write> writes;
};

struct FragmentRows final : Sink {
  void point(const Point& point) override { tag = point.tag; }
  void fragments(std::span<const Fragment> more) override {
    pru_fragment* row = rows.extend(more.size());
    for (const Fragment& f : more) {
      *row++ = {tag, f.x, f.y, f.mask, f.coverage, f.fade, f.s, f.t, f.alpha};
    }
  }

  std::uint32_t tag = 0;
  CallersArray<pru_fragment> rows;
};

std::unique_ptr<Engine> engine_named(std::string_view name, const Config& config, Sink& sink) {
  if (name == "exact") return exact::make_engine(config, sink);
  if (name == "fixed") return fixed::make_engine(config, sink);
  throw InputError(fmt::format("unknown engine '{}'; the library has exact and fixed", name));
}

void draw_part(std::span<const pru_vertex> vertices, CommandSink& sink) {
  constexpr std::size_t kMostAtOnce = 1024;
  std::vector<Vertex> part;
  for (; !vertices.empty(); vertices = vertices.subspan(part.size())) {
    part.resize(std::min(kMostAtOnce, vertices.size()));
    std::ranges::transform(vertices.first(part.size()), part.begin(),
                           [](const pru_vertex& vertex) { return std::bit_cast<Vertex>(vertex); });
    sink.draw(part);
  }
}

}  // namespace

void replay(const pru_batch& batch, CommandSink& sink) {
  const auto vertices = given_array(batch.vertices, batch.vertex_count, "vertices");
  const auto writes = given_array(batch.writes, batch.write_count, "writes");
  const auto early = std::ranges::adjacent_find(vertices, std::greater_equal(), &pru_vertex::tag);
  if (early != vertices.end()) {
    throw InputError(fmt::format("tag {} follows {}: tags must grow", early[1].tag, early->tag));
  }
  if (!std::ranges::is_sorted(writes, {}, &pru_write::before) ||
      (!writes.empty() && writes.back().before > vertices.size())) {
    throw InputError("a write's `before` must neither fall nor pass the number of vertices");
  }
  std::size_t drawn = 0;
  for (const pru_write& write : writes) {
    draw_part(vertices.subspan(drawn, write.before - drawn), sink);
    drawn = write.before;
    if (const auto reg = written_register(write.address)) sink.write(*reg, write.value);
  }
  draw_part(vertices.subspan(drawn), sink);
}

void read_file(const char* path, const Config& config, CommandSink& sink, char** warnings) {
  *given(warnings, "the place for the warnings") = nullptr;
  CallersArray<char> text;
  io::InputOptions options;
  options.config = config;
  options.warn = [&](const std::string& line) {
    *std::ranges::copy(line, text.extend(line.size() + 1)).out = '\n';
  };
  io::read_input(std::filesystem::path(given(path, "path")), options, sink);
  *text.extend(1) = '\0';
  *warnings = text.release();
}

}  // namespace pru::c

using pru::c::given;
using pru::c::guarded;

void pru_free(void* memory) { std::free(memory); }

pru_status pru_batch_read(const char* path, const pru_config* config, pru_batch* batch,
                          char** warnings) {
  return guarded([&] {
    *given(batch, "batch") = {};
    pru::c::BatchBuilder built;
    pru::c::read_file(path, pru::c::resolved(config), built, warnings);
    *batch = {built.vertices.release(), built.vertices.size(), built.writes.release(),
              built.writes.size()};
  });
}

pru_status pru_batch_save(const pru_batch* batch, const pru_config* config, const char* path) {
  return guarded([&] {
    pru::io::OutputFile file(given(path, "path"));
    pru::io::SceneWriter writer([&](std::string_view text) { file.write(text); },
                                pru::c::resolved(config));
    pru::c::replay(*given(batch, "batch"), writer);
    writer.finish();
    file.commit();
  });
}

pru_status pru_batch_draw(const pru_batch* batch, const pru_config* config, const char* engine,
                          pru_fragment** fragments, uint64_t* count) {
  return guarded([&] {
    if (fragments != nullptr) *fragments = nullptr;
    *given(count, "count") = 0;
    pru::c::FragmentRows kept;
    pru::SinkTee dropped;
    const auto unit =
        pru::c::engine_named(given(engine, "engine"), pru::c::resolved(config),
                             fragments != nullptr ? static_cast<pru::Sink&>(kept) : dropped);
    pru::c::replay(*given(batch, "batch"), *unit);
    *count = unit->finish().fragments;
    if (fragments != nullptr) *fragments = kept.rows.release();
  });
}
