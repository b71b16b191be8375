#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/regress/runner.hpp"

namespace pru::mutation {

/// Why each of some faults, by id, can change nothing at the ports.
using Equivalents = std::map<std::string, std::string>;

/// Lines of an id and a reason; `#` starts a comment line. Throws InputError.
Equivalents read_equivalents(const std::filesystem::path& path);

/// The first scene that fails, and how.
struct Catch {
  std::string scene;
  std::string kind;
  std::string message;
};

/// A copy of the RTL that holds many faults, of which one acts at a time. It is Verilated once.
///
///     const Mutants mutants(dut::rtl_dir(), faults, "switched", report);
///     const std::optional<Catch> caught = mutants.run(suite, 1, jobs);  // faults[0]
class Mutants {
 public:
  /// Writes the copy to the folder `copy`. Throws InputError.
  Mutants(const std::filesystem::path& rtl, std::span<const Fault> faults,
          const std::filesystem::path& copy, MessageHandler notify);

  [[nodiscard]] const Config& config() const { return target_.config(); }

  /// Runs the suite to its first failure. Mutant 0 has no fault. Throws InputError if the copy does
  /// not build.
  [[nodiscard]] std::optional<Catch> run(const regress::Suite& suite, std::size_t mutant,
                                         unsigned jobs) const;

 private:
  regress::ModelTarget target_;
};

struct Outcome {
  std::size_t mutant;
  Fault fault;
  std::optional<Catch> caught;
  std::string reason;  ///< Empty unless it is listed as equivalent.

  /// caught, equivalent, surviving or, for a listed fault that was caught, wrongly listed.
  [[nodiscard]] std::string_view verdict() const;
};

struct Score {
  static constexpr int kTargetPercent = 98;

  std::size_t caught = 0;
  std::size_t equivalent = 0;
  std::size_t surviving = 0;
  std::size_t wrongly_listed = 0;  ///< These count as caught too.

  void add(const Outcome& outcome);
  /// Of the faults that are not equivalent.
  [[nodiscard]] double percent() const;
  [[nodiscard]] bool passes() const;
};

std::string to_csv(std::span<const Outcome> outcomes);

}  // namespace pru::mutation
