#include <fmt/core.h>

#include <cerrno>
#include <limits>
#include <optional>

#include "tb/cli/cluster_options.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/foreign_options.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/profile_options.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/util/cores.hpp"
#include "tb/util/counted.hpp"
#include "tb/verify/foreign/target.hpp"
#include "tb/verify/regress/campaign.hpp"
#include "tb/verify/regress/coverage/plan.hpp"

namespace pru::cli {
namespace {

// A printed command should also work in another checkout than the one that CI had.
std::string portable_program_name() {
  const std::filesystem::path program = program_invocation_name;
  std::error_code unknown;
  const auto inside = program.lexically_relative(std::filesystem::current_path(unknown));
  if (program.is_relative() || inside.empty() || *inside.begin() == "..") return program;
  return inside.has_parent_path() ? inside : "." / inside;
}

class RegressCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {
        "regress",
        "Run the directed and the constrained-random regression",
        "The regression runs many small scenes on the RTL. It compares each with the model, bit "
        "for bit and cycle for cycle, checks it against the rules, and asserts the bus protocols. "
        "A seed gives the same scenes on any machine, however the run is sharded. With --design, "
        "it tests your own RTL against the specifications, using only the features that you "
        "declare.\n"
        "When a scene fails, pru shrinks it, draws the wrong point and replays it with waves. "
        "Those files and the reports go to the folder of --out.",
        {{"pru regress --seed 7 --count 1000 --junit results.xml", "A run for each commit"},
         {"pru regress --rtl my-rtl --set coverage_bits=12", "Changed RTL, at another precision"},
         {"pru regress --design gpu.design", "A rasterizer of your own"},
         {"pru regress --design gpu.design --write-scenes scenes",
          "Its scenes, for dumps that pru check judges"},
         {"pru regress --count 100000 --shard 2/8", "One part of eight"},
         {"pru regress --merge pru-regress", "Join the parts' results and coverage"},
         {"pru regress --count 100000 --slurm 8",
          "Run eight parts as a Slurm job array, and join them"},
         {"pru regress --soak 10000000", "Ten million random points"}}};
  }

  void declare(Options& options) override {
    options_ = &options;
    declare_scenes(options);
    declare_running(options);
    declare_reports(options);
    declare_design(options);
  }

  int run() override {
    for (const auto& path : scene_paths_) campaign_.selection.add_files(path);
    campaign_.selection.adds_files = options_->given("count");
    check_usage();
    campaign_.program = portable_program_name();
    campaign_.design_options = options_->words_from(first_design_option_);
    campaign_.design_files = design_.files();
    campaign_.design_files.push_back(config_.file);
    campaign_.design_digest = design_.digest();
    campaign_.waves = !no_waves_ && !foreign_.rtl.remote;
    if (foreign_.rtl.remote) jobs_ = 1;
    campaign_.notify = report;
    if (plan_) {
      print(regress::plan_markdown());
      return kPassed;
    }
    if (list_) return list_scenes();
    if (!scenes_folder_.empty()) return write_scenes();
    if (!merged_.empty()) return conclude(regress::merge_campaign(merged_, campaign_));
    return conclude(simulate());
  }

 private:
  void declare_scenes(Options& options) {
    regress::Selection& selection = campaign_.selection;
    options.section("Scenes");
    options.number("seed", "N", selection.seed, 0, std::numeric_limits<std::uint64_t>::max(),
                   "Chooses the random scenes");
    options.number("count", "N", selection.count, 0, 100'000'000,
                   "Random scenes to run after the directed ones");
    options.text("only", "NAME", selection.only,
                 "Just this scene, or this group: random.17, directed.fade");
    declare_paths(options, "scene", "PATH", scene_paths_,
                  "A scene file, or a folder of them. With --count, the usual scenes run too");
    options.number("soak", "POINTS", selection.soak_points, 1, 1'000'000'000'000,
                   "Run this many random points instead, in long scenes with resets and flushes");
    options.flag("list", list_, "Print the scenes' names, and run nothing");
    options.path("write-scenes", "DIR", scenes_folder_,
                 "Write the scenes as files, and run none; a design file then needs no source");
    options.flag("plan", plan_, "Print the bins of functional coverage, and run nothing");
  }

  void declare_running(Options& options) {
    options.section("Running");
    options.number("jobs", "N", jobs_, 1, kMostJobs,
                   "Scenes at a time (default: one a core; with --slurm, one a task)");
    options.number("timeout", "SECONDS", campaign_.timeout, 1, 1'000'000,
                   "A scene that takes longer fails");
    options.custom(
        "shard", "I/N", [this](const std::string& text) { campaign_.shard = parse_shard(text); },
        "Run every Nth scene from the Ith; I runs from 1");
    declare_paths(
        options, "merge", "PATH", merged_,
        "Run nothing, and join the results of shards: a .jsonl file, or a folder of them");
    options.flag("any-rtl", campaign_.any_rtl, "With --merge: take shards whose sources differed");
    options.number("slurm", "N", slurm_.shards, 1, 10'000,
                   "Run N shards as a Slurm job array, and merge them");
    options.number("throttle", "N", slurm_.throttle, 1, 10'000,
                   "Let Slurm run at most N of them at a time");
    options.text("sbatch", "OPTION", slurm_.sbatch, "For sbatch, as in --sbatch=--partition=short");
    options.number("attempts", "N", slurm_.attempts, 1, 100, "How often a shard is submitted");
    declare_simulator(options, foreign_.rtl.remote);
  }

  void declare_reports(Options& options) {
    options.section("Reports");
    options.path("out", "DIR", campaign_.out, "For results, reports and the files of failures");
    options.path("junit", "FILE", campaign_.junit,
                 "JUnit XML, with a test case for each scene (default: DIR/junit.xml)");
    options.path("html", "FILE", campaign_.html,
                 "Results, coverage and failures on one page (default: DIR/report.html)");
    const auto set_min_coverage = [this](std::string_view text) {
      if (text.ends_with('%')) text.remove_suffix(1);
      campaign_.min_coverage = parse_number(text, 0., 100.);
    };
    options.custom("min-coverage", "PERCENT", set_min_coverage,
                   "Fail if functional coverage is lower");
    options.number("explain", "N", campaign_.explain, 0, 1'000'000,
                   "How many failures to shrink, draw and replay");
    options.flag("no-waves", no_waves_,
                 "Do not replay failures with waves, which saves a second build");
  }

  void declare_design(Options& options) {
    first_design_option_ = options.all().size();
    options.section("Design");
    design_.needs_source = [this] { return scenes_folder_.empty() && !list_ && !plan_; };
    design_.declare(options, config_, &profile_, &foreign_);
    options.path("rtl", "DIR", rtl_dir_, "A changed copy of rtl/, in place of ours");
    options.flag("any-timing", any_timing_, "Let the RTL take other cycles than the model");
    options.flag("no-assertions", no_assertions_,
                 "Skip the protocol assertions; the default RTL then needs no build");
    config_.declare(options);
    foreign_.declare(options);
    profile_.declare(options);
  }

  static void declare_paths(Options& options, std::string name, std::string meta,
                            std::vector<std::filesystem::path>& paths, std::string help) {
    const auto add = [&paths](const std::string& path) { paths.emplace_back(path); };
    options.custom(std::move(name), std::move(meta), add, std::move(help)).repeatable().is_path =
        true;
  }

  void check_usage() const {
    const auto refuse = [&](const char* name, std::initializer_list<const char*> others) {
      for (const char* other : others) {
        if (!options_->given(name) || !options_->given(other)) continue;
        throw UsageError(fmt::format("--{} does not go with --{}", name, other));
      }
    };
    refuse("count", {"only", "soak"});
    refuse("soak", {"only", "scene", "min-coverage"});
    refuse("slurm", {"shard"});
    refuse("simulator", {"slurm", "jobs"});
    refuse("list", {"plan", "slurm", "junit", "html", "min-coverage"});
    refuse("write-scenes", {"list", "plan", "slurm", "junit", "html", "min-coverage"});
    refuse("plan", {"slurm", "junit", "html", "min-coverage"});
    for (const Option& option : options_->all()) {
      const bool is_for_reports = option.section == "Reports" && option.name != "no-waves";
      const bool is_for_merging = option.name == "merge" || option.name == "any-rtl";
      if (!is_for_reports && !is_for_merging) refuse("merge", {option.name.c_str()});
    }
    if (campaign_.any_rtl && merged_.empty()) throw UsageError("--any-rtl needs --merge");
    if (slurm_.shards == 0 && (options_->given("sbatch") || options_->given("attempts"))) {
      throw UsageError("--sbatch and --attempts need --slurm");
    }
    if (slurm_.shards == 0 && slurm_.throttle > 0) throw UsageError("--throttle needs --slurm");
    if (slurm_.shards == 0) return;
    require_file_for_shards("--config", config_.file);
    require_file_for_shards("--design", design_.path());
    for (const auto& path : campaign_.selection.files) require_file_for_shards("--scene", path);
  }

  [[nodiscard]] std::unique_ptr<regress::ModelTarget> make_target() const {
    dut::Design design{config_.unresolved(), rtl_dir_};
    foreign_.apply(design);
    dut::check_paths(design);  // A mistyped path must not cost the last run's reports.
    // The assertions are bound to our modules.
    if (!no_assertions_ && design.foreign.empty()) design = regress::with_assertions(design);
    auto target = std::make_unique<foreign::ProfileTarget>(design, profile_.load(config_.load()),
                                                           profile_.conformant(), report);
    if (any_timing_) target->same_cycles = false;
    return target;
  }

  // With no RTL, a profile describes a design that only gives dumps.
  [[nodiscard]] stimulus::Scope scope() {
    const bool only_profile = foreign_.rtl.empty() && rtl_dir_.empty() && !design_.path().empty();
    if (!only_profile) return make_target()->scope();
    if (!design_.file().ports.empty()) {
      report("With no source the ports are unknown, so the scenes keep only to the profile");
    }
    return {config_.load(),
            profile_.load(config_.load()),
            nullptr,
            {.registers = false, .small_sprites = false}};
  }

  [[nodiscard]] int list_scenes() {
    const regress::Suite suite(campaign_.selection, scope());
    for (std::uint64_t index = 0; index < suite.size(); ++index) {
      if (campaign_.shard.holds(index)) print(suite.scene(index).name + "\n");
    }
    return kPassed;
  }

  [[nodiscard]] int write_scenes() {
    const std::uint64_t written = regress::write_scenes(scope(), campaign_, scenes_folder_);
    print(fmt::format("{} written to {}\n", util::counted(written, "scene"),
                      scenes_folder_.string()));
    return written > 0 ? kPassed : kFailed;
  }

  regress::Results simulate() {
    const auto target = make_target();
    if (slurm_.shards > 0) {
      campaign_.jobs = std::max(jobs_, 1);
      return regress::run_on_slurm(*target, campaign_, slurm_);
    }
    campaign_.jobs = jobs_ > 0 ? jobs_ : std::min(util::usable_cores(), kMostJobs);
    std::optional<Progress> progress;  // Its clock must not count the design's build.
    campaign_.progress = [&](const regress::Results& so_far) {
      const std::uint64_t done = so_far.cases.size();
      if (!progress) progress.emplace("scenes");
      progress->update(done,
                       static_cast<double>(done) / static_cast<double>(done + so_far.unfinished()));
    };
    return regress::run_campaign(*target, campaign_);
  }

  [[nodiscard]] int conclude(const regress::Results& results) const {
    (campaign_.junit == "-" || campaign_.html == "-" ? print_error : print)(
        regress::to_console(results, campaign_.html_path(), std::max(campaign_.explain, 1)));
    return regress::passed(results) ? kPassed : kFailed;
  }

  static constexpr int kMostJobs = 400;

  const Options* options_ = nullptr;
  regress::Campaign campaign_;
  regress::SlurmOptions slurm_;
  std::vector<std::filesystem::path> scene_paths_;
  std::vector<std::filesystem::path> merged_;
  int jobs_ = 0;
  std::filesystem::path scenes_folder_;
  bool list_ = false;
  bool plan_ = false;
  bool no_waves_ = false;

  std::size_t first_design_option_ = 0;  // Shards and replays are given those from here on.
  std::filesystem::path rtl_dir_;
  bool any_timing_ = false;
  bool no_assertions_ = false;
  ConfigOptions config_;
  DesignOption design_;
  ForeignOptions foreign_;
  ProfileOptions profile_{foreign_.rtl};
};

}  // namespace

std::unique_ptr<Subcommand> make_regress_command() { return std::make_unique<RegressCommand>(); }

}  // namespace pru::cli
