#include "tb/inputs/spirv/refinement.hpp"

#include <algorithm>
#include <map>

namespace pru::spirv {
namespace {

using Vertices = std::set<std::int64_t>;

// An unknown vertex gets the benefit of the doubt.
bool may_hold(const Vertices& vertices, std::int64_t vertex) {
  if (vertex == kAnyVertex) return !vertices.empty();
  return vertices.contains(vertex) || vertices.contains(kAnyVertex);
}

}  // namespace

Written written_in_loops(const Module& module, Id entry, const InstructionSet& stores, bool emits) {
  const std::optional<Runs> runs =
      execute(module, entry, {.size_stores = stores, .ends_at_size = !emits});
  if (!runs || runs->cut_loops || runs->paths.empty()) return Written::kOnSomePaths;
  const auto unsized = std::ranges::count_if(
      runs->paths, [&](const Run& run) { return emits ? run.emitted_unsized : run.sized.empty(); });
  if (unsized == 0) return Written::kAlways;
  const bool always_bare = emits && unsized == std::ssize(runs->paths);
  return always_bare ? Written::kNotBeforeEachEmit : Written::kOnSomePaths;
}

std::optional<Written> written_in_mesh(const Module& module, Id entry, const Watched& watched) {
  const std::optional<Runs> runs = execute(module, entry, watched);
  if (!runs) return std::nullopt;
  // Which paths of two invocations go together is not known, so any may serve another invocation.
  std::map<std::int64_t, std::set<std::uint32_t>> writers;
  for (const Run& run : runs->paths) {
    for (const std::int64_t vertex : run.sized) writers[vertex].insert(run.invocation);
  }
  Vertices ever;
  for (const auto& [vertex, invocations] : writers) ever.insert(vertex);
  const auto by_another = [&](const Run& run, std::int64_t vertex) {
    return std::ranges::any_of(writers, [&](const auto& entry_of) {
      const auto& [written, invocations] = entry_of;
      return (written == vertex || written == kAnyVertex || vertex == kAnyVertex) &&
             invocations.size() > invocations.count(run.invocation);
    });
  };

  std::optional<Written> worst;
  for (const Run& run : runs->paths) {
    for (const std::int64_t vertex : run.points) {
      Written written = Written::kAlways;
      if (!may_hold(run.sized, vertex) && !by_another(run, vertex)) {
        written = may_hold(ever, vertex) ? Written::kOnSomePaths : Written::kNotForEachPoint;
      }
      worst = std::min(worst.value_or(written), written);
    }
  }
  // The write may be on a path that was cut.
  return runs->cut_loops && worst != Written::kAlways ? std::nullopt : worst;
}

}  // namespace pru::spirv
