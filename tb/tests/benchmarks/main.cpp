#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/program.hpp"
#include "tb/tests/benchmarks/parts.hpp"

namespace pru::bench {
namespace {

class BenchCommand : public cli::Subcommand {
 public:
  [[nodiscard]] cli::About about() const override {
    return {"bench",
            "Measure throughput, cycle error and speed",
            "Run it as scripts/bench. Speeds are ratios of processor time within the run. The exit "
            "status is 1 if a target on cycles is missed; a missed target on speed is only marked.",
            {{"scripts/bench --cloud scan.ply --json bench.json", "Everything"},
             {"scripts/bench --only engines --set row_fifo_depth=2", "With a short FIFO"}}};
  }

  void declare(cli::Options& options) override {
    options.choice("only", only_,
                   {"all", "check", "engines", "mesa", "python", "release", "scaling"},
                   "Which part to run");
    options.text("workload", "TEXT", settings_.filter, "Only workloads with this in their names");
    options.path("cloud", "FILE", settings_.cloud,
                 "A point cloud or a scene, as one more workload");
    options.path(
        "against", "PROGRAM", settings_.against,
        "Another build of pru, with its pru_bench beside it; 'release' builds the first release");
    options.number("cycles", "N", settings_.cycles, 1000, 10'000'000, "The length of a workload");
    options.number("repeats", "N", settings_.repeats, 1, 100, "Take the best of so many runs");
    options.path("json", "F.json", json_, "The same results for programs");
    config_.declare(options);
  }

  int run() override {
    settings_.config = config_.load();
    io::OutputSet outputs({settings_.cloud, config_.file});
    io::OutputFile* json = json_.empty() ? nullptr : &outputs.open(json_);
    std::vector<Table> tables;
    bool failed = false;
    // Scaling comes first: a child's peak memory starts from its parent's.
    for (const auto& [name, part] : {std::pair{"scaling", &measure_scaling},
                                     {"check", &measure_check},
                                     {"engines", &compare_engines},
                                     {"mesa", &compare_with_mesa},
                                     {"python", &compare_with_python},
                                     {"release", &compare_with_release}}) {
      if (only_ != "all" && only_ != name) continue;
      cli::print(to_text(tables.emplace_back(part(settings_))));
      cli::flush_stdout();
      for (const auto& headline : tables.back().headlines)
        failed |= headline.exact && !headline.met();
    }
    if (json != nullptr) json->write(to_json(tables));
    outputs.commit();
    return failed ? cli::kFailed : cli::kPassed;
  }

 private:
  Settings settings_;
  cli::ConfigOptions config_;
  std::string only_ = "all";
  std::filesystem::path json_;
};

}  // namespace
}  // namespace pru::bench

int main(int argc, char** argv) {
  pru::cli::Subcommands commands;
  commands.push_back(std::make_unique<pru::bench::BenchCommand>());
  std::string name = "bench";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, name.data());
  return pru::cli::run_program(argc + 1, arguments.data(), commands);
}
