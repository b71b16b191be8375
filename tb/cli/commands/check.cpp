#include <fmt/core.h>

#include "pru/check/bit_exact.hpp"
#include "pru/check/conformance.hpp"
#include "pru/check/dump.hpp"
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
         {"pru check a.scene emulator.csv --verdict bit-exact", "Want the very bits of our RTL"}}};
  }

  void declare(Options& options) override {
    options.flag("any-order", any_order_,
                 "The rows may come in any order, such as a tiler's; they are sorted in $TMPDIR");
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
    const std::filesystem::path dump_file = dump_ == "-" ? "/dev/stdin" : dump_;
    const Config config = config_.load();
    check::Profile profile = profile_.load(config);
    profile.driver_translates = true;
    std::vector<std::filesystem::path> inputs = design_.files();
    inputs.insert(inputs.end(), {input_.file(), dump_file, config_.file});
    FailurePicture picture(failures_, dump_ == "-" ? "dump" : dump_, inputs);

    check::Dump dump(dump_file, input_.reading.text.table);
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
    if (const auto line = picture.save()) print(*line + '\n');
    check::Summary summary = verdict->summary();
    summary.of_dump = true;
    print(join(check::closing_lines(summary), "\n") + '\n');
    return status_of(summary);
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

  bool any_order_ = false;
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
