#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "pru/io/config_file.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/cli/cluster_options.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/explore/architecture.hpp"
#include "tb/explore/exploration.hpp"
#include "tb/explore/summary.hpp"
#include "tb/util/escape.hpp"
#include "tb/util/slurm.hpp"

namespace pru::cli {
namespace {

using explore::Metric;

/// What --require varies if there is no --sweep. The inner widths follow, so the promises hold.
constexpr std::array kPrecisionKeys{"subpixel_bits", "size_frac_bits", "attenuation_bits",
                                    "coverage_bits", "fade_bits",      "coord_bits"};

std::vector<Config> part_of(const std::vector<Config>& all, const regress::Shard& shard) {
  std::vector<Config> part;
  for (std::size_t i = shard.number - 1; i < all.size(); i += shard.count) part.push_back(all[i]);
  return part;
}

class ExploreCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {
        "explore",
        "Find the smallest unit that draws a workload well enough and fast enough",
        "Each configuration draws INPUT, or else a built-in stress set, and is compared with the "
        "exact engine on the unrounded input. DIR gets results.csv, report.html, and each worst "
        "case as a scene. The same command again measures only what DIR lacks.\n"
        "With --require, the cheapest configuration that meets the limits is written to "
        "DIR/best.cfg and co-simulated. The exit status is 1 if there is none.",
        {{"pru explore --sweep coverage_bits=4..12 --sweep subpixel_bits=4..12 --out sweep",
          "Every combination, on the stress set"},
         {"pru explore scan.ply --require 'coverage_max_error<=1/255' --out best",
          "The smallest unit for an error budget"},
         {"pru explore scan.ply --architecture --require 'psnr>=50' --require "
          "'quads_per_clock>=0.9' --out best",
          "The same over features, methods, rates, FIFOs and size limits too"},
         {"pru explore --config small --synth 1 --fpga --out small",
          "One configuration's real area, clock and FPGA resources"}}};
  }

  void declare(Options& options) override {
    options.path("out", "DIR", out_, "Where the results go").required();
    declare_question(options);
    options.section("Cost");
    options.number("synth", "N", to_synthesize_, 0, 100000,
                   "Synthesize N configurations, at minutes each: the cheapest that meet the "
                   "limits, or else some from along the Pareto front");
    options.flag("fpga", question_.synthesis.fpga, "Count their LUTs, flip-flops and DSPs too");
    options.flag("timing", question_.timing, "Measure throughput with the SystemC model");
    traffic_.declare_chances(options);
    options.section("The stress set, used without INPUT");
    options.number("points", "N", points_, 1, 10'000'000, "Its size");
    options.number("seed", "N", seed_, 0, std::numeric_limits<std::uint64_t>::max(),
                   "Chooses its points");
    cluster_.declare(options, "configuration");
    config_.declare(options);
    first_input_option_ = options.all().size();
    input_.declare(options, false);
  }

  int run() override {
    complete_question();
    const exact::Limits limits = question_.space.limits();
    refuse_input_among_runs();
    std::filesystem::create_directories(out_);
    const explore::Workload workload = load_workload(limits);
    const explore::Reference reference(workload, limits);
    if (reference.fragments() == 0) throw InputError(workload_name() + ": it draws nothing");
    if (!reference.picture()) report("warning: the framebuffer is too large for pictures and PSNR");

    notes_ = complete_space(reference);
    notes_.insert(notes_.begin(), workload_name() + ": " + explore::workload_text(reference));

    Progress progress("configurations");
    explore::Lab lab(reference, {out_,
                                 cluster_.job_count(),
                                 ripple_size_,
                                 to_synthesize_ > 0 || question_.needs_timing(),
                                 [&](std::size_t done, std::size_t of) {
                                   progress.update(
                                       done, static_cast<double>(done) / static_cast<double>(of));
                                 },
                                 clock_mhz_,
                                 {traffic_.stall, traffic_.idle}});
    if (cluster_.shard) {
      lab.measure(part_of(question_.space.all().configs, *cluster_.shard));
      print(
          fmt::format("measured {} of the sweep's configurations; the same command without "
                      "--shard gathers them all\n",
                      lab.results().size()));
      return kPassed;
    }
    if (cluster_.slurm_tasks > 0) measure_on_cluster(lab);
    return conclude(lab);
  }

 private:
  void declare_question(Options& options) {
    const auto add_axis = [this](const std::string& text) {
      explore::Axis axis = explore::Axis::parse(text);
      if (std::ranges::count(question_.space.axes, axis.key, &explore::Axis::key) > 0) {
        throw InputError(fmt::format("{} is swept twice; a list takes commas", axis.key->name));
      }
      question_.space.axes.push_back(std::move(axis));
    };
    Option& sweep = options.custom("sweep", "KEY=LO..HI", add_axis,
                                   "Values to try; also KEY=A,B,C, LO..HI+STEP and LO..HI*FACTOR");
    for (const ConfigKey& key : config_keys()) sweep.choices.emplace_back(key.name);
    sweep.repeatable();
    options.flag("each", question_.space.one_at_a_time,
                 "Vary one key at a time, in place of every combination");
    const auto add_limit = [this](const std::string& text) {
      question_.requirements.push_back(explore::Requirement::parse(text));
    };
    options
        .custom("require", "LIMIT", add_limit,
                "Such as 'coverage_max_error<=1/255' or 'psnr>=50'. Without --sweep, the "
                "precision keys that --set leaves alone are searched")
        .repeatable();
    options.flag(
        "architecture", question_.architecture,
        "With --require, drop the features that INPUT does not use, and search the methods, "
        "rates, FIFO depths and size limits too. --set keeps a key as it is");
    options.number("clock-mhz", "F", clock_mhz_, 0.001, 100'000, "The clock for frames_per_second");
    options.flag("no-cosim", skip_cosim_, "Do not co-simulate the best configuration");
    Option& front = options.custom(
        "metric", "NAME",
        [this](const std::string& name) { question_.metric = &explore::metric_named(name); },
        "The column of results.csv that the Pareto front sets against area");
    for (const Metric& metric : explore::metrics()) front.choices.emplace_back(metric.name);
    options.number("ripple-size", "S", ripple_size_, 0.125, 16,
                   "The size of the point that slides across a pixel");
  }

  void complete_question() {
    explore::Space& space = question_.space;
    space.base = config_.unresolved();
    question_.to_synthesize = to_synthesize_;
    question_.synthesis.jobs = cluster_.job_count();
    question_.synthesis.notify = report;
    question_.timing = question_.timing || traffic_.stall > 0 || traffic_.idle > 0;
    require_the_clock();
    if (space.axes.empty() && !question_.requirements.empty() && !question_.architecture) {
      for (const char* key : kPrecisionKeys) {
        if (!config_.sets(config_key(key))) space.axes.push_back(explore::Axis::whole(key));
      }
    }
    if (space.one_at_a_time) (void)space.base.resolved();
    if (!question_.needs_descent() && !question_.architecture) (void)space.all();
    refuse_idle_options();
    refuse_contradictions();
  }

  // A frame rate holds only if the unit reaches the clock, which synthesis can tell.
  void require_the_clock() {
    if (to_synthesize_ == 0 || !limits_frame_rate()) return;
    question_.requirements.push_back(
        explore::Requirement::parse(fmt::format("clock_mhz>={}", clock_mhz_)));
  }

  [[nodiscard]] bool limits_frame_rate() const {
    return std::ranges::count(question_.requirements, &explore::metric_named("frames_per_second"),
                              &explore::Requirement::metric) > 0;
  }

  /// Returns what the summary should say of it.
  std::vector<std::string> complete_space(const explore::Reference& reference) {
    std::vector<std::string> lines;
    if (question_.architecture) {
      lines = explore::widen_to_architecture(
          question_.space, reference, [&](const ConfigKey& key) { return config_.sets(key); });
    }
    std::vector<const ConfigKey*> swept;
    for (const explore::Axis& axis : question_.space.axes) swept.push_back(axis.key);
    config_.warn_of_fixed_inner_widths(swept);
    return lines;
  }

  void refuse_idle_options() const {
    const Options& options = *input_.declared;
    const auto require = [&](const std::string& name, bool applies, std::string_view complaint) {
      if (!applies && options.given(name))
        throw UsageError(fmt::format("--{} {}", name, complaint));
    };
    const explore::Space& space = question_.space;
    for (const Option& option : options.all().subspan(first_input_option_)) {
      require(option.name, !input_.path.empty(),
              "needs an INPUT; the stress set has its own state");
    }
    for (const char* name : {"points", "seed"}) {
      require(name, input_.path.empty(), "is for the stress set, which INPUT takes the place of");
    }
    require("each", !space.axes.empty(), "needs --sweep");
    require("each", !question_.architecture, "cannot go with --architecture");
    require("architecture", !question_.requirements.empty(), "needs --require");
    require("clock-mhz", question_.architecture || to_synthesize_ > 0 || question_.needs_timing(),
            "needs --timing, or a limit on frames_per_second");
    require("no-cosim", !question_.requirements.empty(), "needs --require");
    require("fpga", to_synthesize_ > 0, "needs --synth N");
    require("throttle", cluster_.slurm_tasks > 0, "needs --slurm");
    require("sbatch", cluster_.slurm_tasks > 0, "needs --slurm");
    for (const explore::Axis& axis : space.axes) {
      if (space.one_at_a_time || !config_.sets(*axis.key)) continue;
      throw UsageError(
          fmt::format("{} is both set and swept; only --each has a use for both", axis.key->name));
    }
  }

  void refuse_contradictions() const {
    for (const explore::Requirement& requirement : question_.requirements) {
      const Metric& metric = *requirement.metric;
      const bool fpga = metric.name.starts_with("fpga_");
      if (metric.basis != Metric::Basis::kSynthesis) continue;
      if (fpga ? question_.synthesis.fpga : to_synthesize_ > 0) continue;
      throw UsageError(
          fmt::format("a limit on {} needs --synth N{}", metric.name, fpga ? " and --fpga" : ""));
    }
    if (question_.metric != nullptr && question_.metric->is_cost()) {
      throw UsageError("--metric takes an error or a throughput, to set against area");
    }
    if (!cluster_.shard && cluster_.slurm_tasks == 0) return;
    if (question_.needs_descent() || question_.architecture) {
      throw UsageError("a search by descent cannot be shared out; give a smaller --sweep");
    }
    require_file_for_shards("INPUT", input_.path);
    if (cluster_.slurm_tasks > 0) require_file_for_shards("--config", config_.file);
  }

  void refuse_input_among_runs() const {
    for (const std::filesystem::path& input : {input_.file(), config_.file}) {
      std::error_code absent;
      const std::filesystem::path folder = canonical(input, absent).parent_path().parent_path();
      if (!equivalent(folder, out_ / "runs", absent)) continue;
      throw UsageError(input.string() + ": this run would replace it; give another --out");
    }
  }

  [[nodiscard]] std::string workload_name() const {
    return input_.path.empty() ? "the stress set" : input_.path.string();
  }

  [[nodiscard]] explore::Workload load_workload(const exact::Limits& limits) const {
    if (input_.path.empty()) return explore::stress_set(limits, points_, seed_);
    const auto largest_disc = static_cast<int>(limits.disc_sizes.high);
    const Config widest{
        .size_frac_bits = 12,
        .max_size = std::max(static_cast<int>(limits.square_sizes.high), largest_disc),
        .min_disc_size = limits.disc_sizes.low,
        .max_disc_size = largest_disc,
        .max_samples = limits.max_samples};
    explore::Workload workload;
    input_.read(widest.resolved(), workload);
    return workload;
  }

  // A task is this command with --shard.
  void measure_on_cluster(const explore::Lab& lab) const {
    const std::vector<Config> all = question_.space.all().configs;
    const auto tasks = std::min<std::uint64_t>(cluster_.slurm_tasks, all.size());
    const std::vector<int> lost = util::run_slurm_array(
        {.name = "pru-explore",
         .directory = out_,
         .tasks = static_cast<int>(tasks),
         .command =
             [&](int task) {
               std::vector<std::string> command = own_command_line();
               command[0] = std::filesystem::canonical("/proc/self/exe");
               command.insert(command.begin() + 2, fmt::format("--shard={}/{}", task, tasks));
               return command;
             },
         .done =
             [&](int task) {
               return std::ranges::all_of(part_of(all, {static_cast<std::uint64_t>(task), tasks}),
                                          [&](const Config& one) { return lab.is_saved(one); });
             },
         .options = cluster_.sbatch_options,
         .notify = report,
         .throttle = cluster_.throttle});
    if (lost.empty()) return;
    throw InputError(fmt::format("{}: tasks {} left no result; see their logs there", out_.string(),
                                 util::slurm_task_list(lost)));
  }

  int conclude(explore::Lab& lab) const {
    const bool searches = !question_.requirements.empty();
    const std::filesystem::path best_path = out_ / "best.cfg";
    io::OutputSet outputs({input_.path, config_.file});
    io::OutputFile& table = outputs.open(out_ / "results.csv");
    io::OutputFile& page = outputs.open(out_ / "report.html");
    if (searches) (void)io::OutputSet({input_.path, config_.file}).open(best_path);

    explore::Findings findings = explore::answer(question_, lab);
    std::vector<std::string> words = own_command_line();
    words[0] = "pru";
    findings.command = util::shell_command(words);
    findings.summary.insert(findings.summary.begin(), notes_.begin(), notes_.end());
    for (const std::string& line : findings.summary) print(line + '\n');
    bool passed = !searches || findings.best != nullptr;
    if (findings.best != nullptr) {
      outputs.open(best_path).write(io::to_config_file(findings.best->config));
    }
    if (findings.best != nullptr && !skip_cosim_) {
      passed = explore::cosimulate_best(findings, report);
      print(findings.summary.back() + '\n');
    }
    table.write(explore::results_csv(findings));
    page.write(explore::report_page(findings));
    outputs.commit();
    if (searches && findings.best == nullptr) std::filesystem::remove(best_path);
    if (!searches && exists(best_path)) print(best_path.string() + " is from an earlier run\n");

    print(fmt::format("wrote results.csv{} and report.html in {}\n",
                      findings.best != nullptr ? ", best.cfg" : "", out_.string()));
    return passed ? kPassed : kFailed;
  }

  explore::Question question_;
  std::filesystem::path out_;
  std::uint64_t to_synthesize_ = 0;
  std::uint64_t points_ = 50000;
  std::uint64_t seed_ = 1;
  double ripple_size_ = 1;
  double clock_mhz_ = explore::LabOptions{}.clock_mhz;
  std::vector<std::string> notes_;  // The summary's first lines.
  bool skip_cosim_ = false;
  std::size_t first_input_option_ = 0;
  TrafficOptions traffic_;
  ClusterOptions cluster_;
  ConfigOptions config_;
  InputArgument input_;
};

}  // namespace

std::unique_ptr<Subcommand> make_explore_command() { return std::make_unique<ExploreCommand>(); }

}  // namespace pru::cli
