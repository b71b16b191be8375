#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pru/check/failure.hpp"
#include "pru/core/config.hpp"
#include "pru/core/version.hpp"
#include "tb/sim/cosim/report.hpp"

namespace pru::regress {

using cosim::Failure;

struct CaseResult {
  std::uint64_t index = 0;  ///< Its place in the whole regression, however that is sharded.
  std::string name{};
  double seconds = 0;  ///< Of CPU time.
  std::uint64_t points = 0;
  std::uint64_t quads = 0;
  std::uint64_t cycles = 0;
  std::string bins{};  ///< As Coverage::text() gives them; none for a case that failed.
  std::optional<Failure> failure{};
  std::string skipped{};     ///< Why it was not run, if the design lacks what it needs.
  std::uint64_t judged = 0;  ///< The points that were held to the verdict.
  /// What it shows of the design's choices, as check::Choices::to_line() gives that.
  std::string choices{};
  /// Options that run it alone. It has them only with `choices`, or with a `conflict`, where they
  /// also run the scenes that it contradicts.
  std::vector<std::string> options{};
  /// Points of this scene and of others that no one set of choices explains. Not in the journal.
  std::vector<check::Submission> conflict{};

  [[nodiscard]] bool passed() const { return !failure && skipped.empty(); }
};

/// One line, without its newline. from_json() throws InputError.
std::string to_json(const CaseResult& result);
CaseResult from_json(std::string_view line);

/// A shard is every `count`th case, from case `number`, which runs from 1.
struct Shard {
  std::uint64_t number = 1;
  std::uint64_t count = 1;

  [[nodiscard]] bool holds(std::uint64_t index) const { return index % count == number - 1; }
  [[nodiscard]] std::uint64_t share_of(std::uint64_t cases) const {
    return (cases + count - number) / count;
  }
  /// Such as "-2-of-8", for a file's name; nothing for the whole.
  [[nodiscard]] std::string suffix() const;
};

/// What the reports need to know of the design, so that a merge can do without it.
struct DesignFacts {
  std::string verdict{};                ///< "bit-exact" or "conformant"; empty if it is unknown.
  std::string unjudged{};               ///< As check::unjudged_fields() gives them.
  std::vector<std::string> declared{};  ///< The choices that its profile pins, as lines.
  std::string digest{};                 ///< Of what its design file declares.
  std::vector<std::string> options{};   ///< Those of `pru regress` that name it.
  std::map<std::string, std::string> exclusions{};  ///< As find_exclusions() gives them.

  bool operator==(const DesignFacts&) const = default;
};

/// What a regression, or a shard of one, has found so far.
struct Results {
  std::string selection;      ///< The options that choose its scenes and its design.
  std::string config;         ///< As to_text() gives it.
  std::uint64_t planned = 0;  ///< Cases in all shards.
  Shard shard;
  std::map<std::uint64_t, CaseResult> cases;  ///< By index.
  std::vector<std::string> errors{};  ///< Why cases did not finish, as far as that is known.
  double min_coverage = 0;            ///< In percent. A journal does not keep it.
  std::string release{version()};     ///< Of the program that ran them.
  std::string rtl{};                  ///< Dut::digest; empty until the design is built.
  bool merged = false;                ///< It was made of shards.
  DesignFacts design{};
  std::string scene_files{};  ///< A digest of those that are given; empty without any.

  /// Throws InputError.
  [[nodiscard]] Config parsed_config() const;
  [[nodiscard]] std::uint64_t failed() const;
  [[nodiscard]] std::uint64_t skipped() const;
  [[nodiscard]] std::uint64_t unfinished() const { return shard.share_of(planned) - cases.size(); }
  [[nodiscard]] std::uint64_t total(std::uint64_t CaseResult::*field) const;
  [[nodiscard]] double seconds() const;
};

/// A file of JSON lines that grows as cases finish, so that a killed run keeps them.
class Journal {
 public:
  /// Starts it anew, with all that `results` has. Throws InputError, as add() does.
  Journal(std::filesystem::path path, const Results& results);
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// Replaces an earlier line for the same case.
  void add(const CaseResult& result);

 private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// Ignores a last line that was cut short. Throws InputError, with file and line, for other faults.
Results read_journal(const std::filesystem::path& path);

/// The whole regression, from the journals of its shards. A failure's files are named as they
/// now lie beside its journal. A scene that contradicts the choices of another shard's fails, with
/// no command as yet. Throws InputError if the shards are of different regressions or,
/// unless `any_rtl`, ran on different RTL.
Results merge_journals(const std::vector<std::filesystem::path>& paths, bool any_rtl = false);

}  // namespace pru::regress
