#include <fmt/core.h>

#include "pru/check/bit_exact.hpp"
#include "pru/check/conformance.hpp"
#include "pru/check/dump.hpp"
#include "pru/check/dump/fit.hpp"
#include "pru/io/text/words.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/failure_options.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/profile_options.hpp"
#include "tb/cli/subcommand.hpp"

namespace pru::cli {
namespace {

std::string describe_columns(const check::Dump& dump) {
  std::string text = fmt::format("columns judged: {}\n", join(dump.found(), ", "));
  if (!dump.lacking().empty()) {
    text += fmt::format("columns lacking, and so not judged: {}\n", join(dump.lacking(), ", "));
  }
  if (std::vector<std::string> names = dump.ignored(); !names.empty()) {
    for (std::string& name : names) name = io::quote(name);
    text += fmt::format("columns ignored: {}\n", join(names, ", "));
  }
  return text;
}

/// Makes each line a comment of a design file.
std::string as_comments(std::string_view lines) {
  std::string text;
  for (const char c : lines) {
    if (text.empty() || text.back() == '\n') text += "# ";
    text += c;
  }
  return text;
}

/// The lines that end a report. It saves the picture.
std::string closing_text(const check::Verdict& verdict, FailurePicture& picture) {
  check::Summary summary = verdict.summary();
  summary.of_dump = true;
  const std::optional<std::string> saved = picture.save();
  return (saved ? *saved + '\n' : "") + join(check::closing_lines(summary), "\n") + '\n';
}

class CheckCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {
        "check",
        "Judge a dump of somebody else's fragments",
        "The dump is a table with a header and a row for each fragment, in the order of the "
        "points unless you give --any-order. Its columns are found by name: point, x and y, and "
        "any of mask, coverage, fade, s, t, alpha, color and z.\n"
        "A point is conformant if some position and size that the profile allows, and some "
        "legal way of breaking ties, explain all its fragments. The first failure is drawn.",
        {{"pru check a.scene fpga.csv", "Judge a design that has our precision"},
         {"pru check a.scene gpu.csv --subpixel-bits 4 --size-granularity 1/16 --lacks smooth",
          "Judge a coarser one"},
         {"pru check a.scene tiler.csv --design gpu.design --any-order", "Judge a tiler"},
         {"pru check a.scene gpu.csv --fit > gpu.design", "Measure a design's profile"},
         {"pru check a.scene emulator.csv --verdict bit-exact", "Want the very bits of our RTL"}}};
  }

  void declare(Options& options) override {
    options.flag("any-order", any_order_,
                 "The rows may come in any order, such as a tiler's; they are sorted in $TMPDIR");
    options.flag("fit", fit_,
                 "Print the tightest profile that the dump passes, as a design file. Profile "
                 "options that you give are kept, and not measured");
    design_.declare(options, config_, &profile_, nullptr);
    failures_.declare(options, "DUMP");
    profile_.declare(options);
    config_.declare(options);
    input_.with_table = true;
    input_.declare(options);
    options.argument("DUMP.csv", dump_,
                     "The fragments that the design drew; '-' is standard input");
  }

  int run() override {
    if (dump_ == "-" && input_.path == "-") {
      throw UsageError("INPUT and DUMP.csv cannot both be standard input");
    }
    if (fit_ && !profile_.conformant()) {
      throw UsageError("--fit finds a profile, which is for --verdict conformant");
    }
    if (fit_ && failures_.picture == "-") {
      throw UsageError("--fit and --picture cannot both write to standard output");
    }
    const std::filesystem::path dump_file = dump_ == "-" ? "/dev/stdin" : dump_;
    const Config config = config_.load();
    check::Profile profile = profile_.load(config);
    profile.driver_translates = true;
    std::vector<std::filesystem::path> inputs = design_.files();
    inputs.insert(inputs.end(), {input_.file(), dump_file, config_.file});
    FailurePicture picture(failures_, dump_ == "-" ? "dump" : dump_, inputs);

    check::Dump dump(dump_file, input_.reading.text.table);
    if (fit_) return fit(config, profile, dump, picture);
    print(describe_columns(dump));
    profile.fields = check::common_fields(profile.fields, dump.fields());
    if (any_order_) dump.store(true);
    std::unique_ptr<check::Verdict> verdict;
    if (profile_.conformant()) {
      verdict = std::make_unique<check::Conformance>(profile);
    } else {
      verdict = std::make_unique<check::BitExact>(config, profile.fields);
    }
    play(config, dump, *verdict, picture);
    print(closing_text(*verdict, picture));
    return status_of(verdict->summary());
  }

 private:
  /// Prints each failure as it is found.
  void play(const Config& config, check::Dump& dump, check::Verdict& verdict,
            FailurePicture& picture) const {
    check::DumpPlayer player(dump, verdict);
    verdict.most_failures = failures_.most_failures;
    verdict.on_failure = [&](const check::Failure& failure) {
      const auto line = player.first_line_of(failure.tag);
      print(fmt::format("{}{}: {}\n", dump.table().name(), line ? fmt::format(":{}", *line) : "",
                        failure.message()));
      picture.offer(failure, player.y_down());
    };
    Progress progress("fragments");
    input_.read(config, player, {},
                [&](double fraction) { progress.update(verdict.tally().fragments, fraction); });
    player.finish();
  }

  /// Prints the profile, and then as comments the verdict at that profile.
  int fit(const Config& config, const check::Profile& stated, check::Dump& dump,
          FailurePicture& picture) const {
    check::StoredInput input;
    input_.read(config, input);
    dump.store(any_order_);
    const check::Fit found = check::fit_profile(stated, profile_.keys_given(), input, dump);

    check::Conformance verdict(found.profile);
    check::DumpPlayer player(dump, verdict);
    std::string listed;
    verdict.most_failures = failures_.most_failures;
    verdict.on_failure = [&](const check::Failure& failure) {
      listed += fmt::format("  {}\n", failure.headline());
      picture.offer(failure, player.y_down());
    };
    input.replay(player);
    player.finish();

    std::string report = describe_columns(dump);
    if (const std::uint64_t failed = verdict.tally().failed; failed > 0) {
      const std::size_t shown = verdict.failures().size();
      report +=
          fmt::format("No profile explains {} failure{}{}:\n{}", failed, failed == 1 ? "" : "s",
                      shown < failed ? fmt::format("; the first {}", shown) : "", listed);
    }
    print(found.text + '\n' + as_comments(report + closing_text(verdict, picture)));
    return status_of(verdict.summary());
  }

  bool any_order_ = false;
  bool fit_ = false;
  InputArgument input_;
  std::filesystem::path dump_;
  DesignOption design_;
  ProfileOptions profile_;
  ConfigOptions config_;
  FailureOptions failures_;
};

}  // namespace

std::unique_ptr<Subcommand> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace pru::cli
