#include "tb/cli/cluster_options.hpp"

#include <fmt/core.h>

#include <fstream>

#include "pru/io/text/source.hpp"
#include "tb/util/cores.hpp"

namespace pru::cli {

regress::Shard parse_shard(std::string_view text) {
  constexpr std::uint64_t kMostShards = 1'000'000;
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos || slash == 0 || slash + 1 == text.size()) {
    throw InputError(fmt::format("'{}' is not I/N, such as 2/8", text));
  }
  const auto count = parse_number<std::uint64_t>(text.substr(slash + 1), 1, kMostShards);
  return {parse_number<std::uint64_t>(text.substr(0, slash), 1, count), count};
}

void require_file_for_shards(std::string_view option, const std::filesystem::path& path) {
  if (path != "-" && !io::Source(path).is_stream()) return;
  throw UsageError(fmt::format("each shard reads {}, so it must be a file", option));
}

void ClusterOptions::declare(Options& options, const std::string& unit) {
  options.section("Cores and clusters");
  options.number("jobs", "N", jobs, 1, 512, "How many at a time (default: one a core)");
  const auto set_shard = [this](const std::string& text) { shard = parse_shard(text); };
  options.custom("shard", "I/N", set_shard,
                 fmt::format("Do only every Nth {}, from the Ith; I runs from 1", unit));
  options.number("slurm", "N", slurm_tasks, 1, 100'000, "Run N shards as a Slurm job array");
  options.number("throttle", "N", throttle, 1, 100'000,
                 "Let Slurm run at most N of them at a time");
  options.text("sbatch", "OPTION", sbatch_options, "Passed on, as in --sbatch=--partition=short")
      .repeatable();
}

unsigned ClusterOptions::job_count() const { return jobs > 0 ? jobs : util::usable_cores(); }

std::vector<std::string> own_command_line() {
  std::ifstream file("/proc/self/cmdline", std::ios::binary);
  std::vector<std::string> words;
  for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
  if (words.size() < 2) throw InputError("/proc/self/cmdline: cannot read");
  return words;
}

}  // namespace pru::cli
