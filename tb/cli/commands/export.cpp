#include <fmt/core.h>

#include <map>

#include "pru/io/config_file.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/explore/report/data_sheet.hpp"
#include "tb/explore/synthesis.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/load.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/util/cores.hpp"

namespace pru::cli {
namespace {

class ExportCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"export",
            "Write a configuration's RTL, C headers and data sheet to a folder",
            "The folder needs nothing else of pru: DIR/rtl/pru.f lists the sources for a simulator "
            "or a synthesis tool. DIR must be new or empty, unless --replace is given.",
            {{"pru export --config best/best.cfg --out unit", "The answer of pru explore"},
             {"pru export --config sprite --synth --out unit",
              "A preset, with its measured area and clock in the data sheet"}}};
  }

  void declare(Options& options) override {
    options.path("out", "DIR", out_, "Where the files go").required();
    options.flag("replace", replace_, "Write over the files of an earlier export, edited or not");
    options.flag("synth", synthesize_, "Synthesize it for the data sheet, which takes minutes");
    config_.declare(options);
  }

  int run() override {
    namespace fs = std::filesystem;
    const Config config = config_.load();
    std::map<fs::path, std::string> files;
    const fs::path rtl = dut::rtl_dir();
    std::vector<fs::path> inputs{config_.file};
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(rtl)) {
      if (!entry.is_regular_file()) continue;
      inputs.push_back(entry);
      files["rtl" / entry.path().lexically_relative(rtl)] = dut::contents_of(entry);
    }
    files["rtl/pru_config.svh"] = dut::config_header(config);
    files["pru_registers.h"] = dut::c_register_header();
    files["pru_config.h"] = dut::c_config_header(config);
    files["pru.rdl"] = dut::register_rdl(config);
    files["pru.cfg"] = io::to_config_file(config);
    files["LICENSE"] = dut::contents_of(dut::source_root() / "LICENSE");
    refuse_other_files();
    const explore::SynthesisOptions tools{.jobs = static_cast<unsigned>(util::usable_cores()),
                                          .notify = report};
    files[kSheet] = explore::data_sheet(
        config, synthesize_ ? explore::synthesize(config, tools) : explore::Figures());

    io::OutputSet outputs(inputs);
    for (const auto& [name, text] : files) {
      std::error_code error;
      fs::create_directories((out_ / name).parent_path(), error);
      if (error) {
        throw InputError(
            fmt::format("{}: cannot make the folder: {}", out_.string(), error.message()));
      }
      outputs.open_source(out_ / name).write(text);
    }
    outputs.commit();
    print(
        fmt::format("wrote {} files in {}; start with {}\n", files.size(), out_.string(), kSheet));
    return kPassed;
  }

 private:
  static constexpr const char* kSheet = "datasheet.html";

  void refuse_other_files() const {
    std::error_code absent;
    if (!is_directory(out_, absent) || is_empty(out_)) return;
    if (!exists(out_ / kSheet) || !exists(out_ / "rtl/pru.f")) {
      throw InputError(out_.string() + ": it has other files; give a new or empty folder");
    }
    if (!replace_)
      throw InputError(out_.string() + ": it has an earlier export; --replace writes over it");
  }

  ConfigOptions config_;
  std::filesystem::path out_;
  bool replace_ = false;
  bool synthesize_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace pru::cli
