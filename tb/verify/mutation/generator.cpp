#include "tb/verify/mutation/generator.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>
#include <tuple>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "tb/sim/dut/cache.hpp"

namespace pru::mutation {

Sources read_sources(const std::filesystem::path& rtl) {
  const auto read = [&](const std::string& file) {
    const std::ifstream in(rtl / file, std::ios::binary);
    if (!in) throw InputError((rtl / file).string() + ": cannot read");
    return (std::ostringstream() << in.rdbuf()).str();
  };
  Sources sources;
  std::istringstream list(read("pru.f"));
  for (std::string word; list >> word;) {
    if (word.ends_with(".sv")) sources[word] = read(word);
  }
  return sources;
}

std::vector<Fault> draw_faults(std::vector<Fault> faults, std::uint64_t seed, std::size_t count) {
  std::ranges::sort(faults, {},
                    [&](const Fault& fault) { return hash_text(fault.id, mix_bits(seed)); });
  std::map<std::pair<std::string, FaultKind>, int> drawn;
  std::multimap<int, const Fault*> by_round;
  for (const Fault& fault : faults) by_round.emplace(drawn[{fault.file, fault.kind}]++, &fault);
  std::vector<Fault> sample;
  for (const auto& [round, fault] : by_round) {
    if (sample.size() < count) sample.push_back(*fault);
  }
  return sample;
}

Sources switch_faults(Sources sources, std::span<const Fault> faults, std::string_view number) {
  // Only insertions are made, so the sound arm of one fault holds those inside it.
  struct Insertion {
    std::size_t at;
    std::size_t extent;  // 0 for a closer.
    std::string text;
  };
  std::map<std::string, std::vector<Insertion>> insertions;
  for (std::size_t n = 0; n < faults.size(); ++n) {
    const Fault& fault = faults[n];
    const bool omits = fault.change.text.empty();
    insertions[fault.source].push_back(
        {fault.begin, fault.end - fault.begin,
         omits ? fmt::format(" begin if ({} != {}) ", number, n + 1)
               : fmt::format("({} == {} ? ({}) : (", number, n + 1, fault.change.text)});
    insertions[fault.source].push_back({fault.end, 0, omits ? " end " : "))"});
  }
  for (auto& [file, list] : insertions) {
    // From the back, so that offsets hold. At one place: closers, then openers from the outermost.
    std::ranges::sort(list, std::greater{}, [](const Insertion& insertion) {
      return std::tuple(insertion.at, insertion.extent != 0, ~insertion.extent, insertion.text);
    });
    for (const Insertion& insertion : list) sources.at(file).insert(insertion.at, insertion.text);
  }
  return sources;
}

std::string switch_package() {
  return fmt::format(R"sv(package pru_mutant;
  int number = $c32("(std::getenv(\"{0}\") ? std::atoi(std::getenv(\"{0}\")) : 0)");
endpackage
)sv",
                     kSwitchVariable);
}

std::string with_fault(const Sources& sources, const Fault& fault) {
  const std::string text =
      fault.change.text.empty() ? " begin end " : "(" + fault.change.text + ")";
  return std::string(sources.at(fault.source)).replace(fault.begin, fault.end - fault.begin, text);
}

ScratchRtl::ScratchRtl(const dut::Design& design)
    : path_(dut::cache_dir() / fmt::format("rtl-{}", getpid())) {
  dut::copy_rtl(design.rtl_dir, design.config, path_);
}

ScratchRtl::~ScratchRtl() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace pru::mutation
