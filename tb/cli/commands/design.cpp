#include <fmt/core.h>

#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/dut/foreign.hpp"
#include "tb/sim/dut/ports.hpp"
#include "tb/sim/ports/draft.hpp"

namespace pru::cli {
namespace {

class DesignCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"design",
            "Draft a design file from the ports of your top module",
            "The names and the types of the ports say what each carries. What they cannot say, "
            "such as where a binary point is, is guessed: check each line that says Guess, and "
            "fill in each that says To do. Then give the file to cosim or regress as --design.",
            {{"pru design raster.sv --out raster.design", "Draft the file"},
             {"pru design gpu.f --top point_unit", "Print a draft for one module of many"}}};
  }

  void declare(Options& options) override {
    options.argument("SOURCES", rtl_.sources, "Verilog, .f lists, or C or C++ for DPI imports");
    options.path("out", "FILE", out_, "A new file for the draft, in place of standard output");
    options.text("top", "MODULE", rtl_.top, "Needed if more than one module could be the top");
    options
        .custom(
            "include", "DIR",
            [this](const std::string& dir) { rtl_.include_dirs.emplace_back(dir); },
            "Where included files, modules and headers are looked for")
        .repeatable()
        .is_path = true;
    options.text("define", "NAME[=VALUE]", rtl_.defines, "A macro");
    options.text("parameter", "NAME=VALUE", rtl_.parameters, "A parameter of the top module");
    options.text("verilator", "WORD", verilator_words_, "One more word for Verilator");
  }

  int run() override {
    if (out_.empty()) out_ = "-";
    // It would hold the user's corrections.
    std::error_code absent;
    if (out_ != "-" && std::filesystem::is_regular_file(out_, absent)) {
      throw InputError(out_.string() + ": it exists, and a draft does not replace a file");
    }
    dut::Recipe recipe = rtl_.recipe();
    recipe.arguments.insert(recipe.arguments.end(), verilator_words_.begin(),
                            verilator_words_.end());
    const std::vector<dut::Port> declared = dut::declared_ports(recipe);
    const std::string xml = dut::syntax_tree(recipe);
    if (rtl_.top.empty()) rtl_.top = ports::top_module_in(xml);
    const std::string text =
        "# A draft by `pru design`. Check each guess; docs/reference/design-file.md has the "
        "keys.\n" +
        source_lines() + '\n' +
        (are_ours(declared)
             ? "# It has the ports of pru_top, so it needs no port keys.\n"
               "# To do: say what it has and how precise it is, as in docs/reference/checking.md.\n"
             : ports::draft_keys(ports::declarations_of(declared, xml)));
    if (out_ == "-") {
      print(text);
    } else {
      io::OutputSet outputs(rtl_.sources);
      outputs.open(out_).write(text);
      outputs.commit();
    }
    return kPassed;
  }

 private:
  static bool are_ours(const std::vector<dut::Port>& declared) try {
    dut::check_ports(declared);
    return true;
  } catch (const InputError&) {
    return false;
  }

  [[nodiscard]] std::string source_lines() const {
    std::string text;
    const auto add = [&](const char* key, const std::string& value) {
      if (value.find_first_of("#\n\r") != std::string::npos) {
        throw InputError(fmt::format("{}: a design file cannot hold a # or a line break", value));
      }
      text += fmt::format("{} = {}\n", key, value);
    };
    const auto add_path = [&](const char* key, const std::filesystem::path& path) {
      const std::filesystem::path folder = absolute(out_).parent_path();
      add(key, path.is_absolute() ? path : proximate(absolute(path), folder));
    };
    for (const auto& source : rtl_.sources) add_path("source", source);
    for (const auto& folder : rtl_.include_dirs) add_path("include", folder);
    if (!rtl_.top.empty()) add("top", rtl_.top);
    for (const std::string& define : rtl_.defines) add("define", define);
    for (const std::string& parameter : rtl_.parameters) add("parameter", parameter);
    for (const std::string& word : verilator_words_) add("verilator", word);
    return text;
  }

  dut::Foreign rtl_;
  std::vector<std::string> verilator_words_;
  std::filesystem::path out_;
};

}  // namespace

std::unique_ptr<Subcommand> make_design_command() { return std::make_unique<DesignCommand>(); }

}  // namespace pru::cli
