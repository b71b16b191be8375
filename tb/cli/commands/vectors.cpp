#include <fmt/core.h>

#include "tb/cli/console.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/util/counted.hpp"
#include "tb/verify/vectors/vector_writer.hpp"

namespace pru::cli {
namespace {

class VectorsCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"vectors",
            "Write stimulus, expected results and a testbench for any HDL simulator",
            "The vectors are for $readmemh, and layout.txt describes them. The testbench, "
            "pru_vectors_tb.v, is plain Verilog, and holds a design to our quads bit for bit.",
            {{"pru vectors a.scene --out vectors",
              "Then, in that folder: iverilog pru_vectors_tb.v design.v && vvp a.out"}}};
  }

  void declare(Options& options) override {
    options.path("out", "DIR", out_, "Where the files go; it is made if need be").required();
    config_.declare(options);
    input_.declare(options);
  }

  int run() override {
    const Config config = config_.load();
    std::error_code error;
    std::filesystem::create_directories(out_, error);
    if (error) {
      throw InputError(
          fmt::format("{}: cannot make the folder: {}", out_.string(), error.message()));
    }
    io::OutputSet outputs({input_.file(), config_.file});
    vectors::VectorWriter writer(config, out_, outputs);
    input_.read(config, writer, [](const std::string& line) { print(line + '\n'); });
    const Counters counters = writer.finish();
    outputs.commit();
    print(fmt::format("{}: {}, {}\n", out_.string(), util::counted(counters.points, "point"),
                      util::counted(counters.quads, "quad")));
    return kPassed;
  }

 private:
  InputArgument input_;
  ConfigOptions config_;
  std::filesystem::path out_;
};

}  // namespace

std::unique_ptr<Subcommand> make_vectors_command() { return std::make_unique<VectorsCommand>(); }

}  // namespace pru::cli
