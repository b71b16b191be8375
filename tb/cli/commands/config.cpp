#include <fmt/core.h>

#include <array>

#include "pru/io/config_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/manual_tables.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/dut/rtl_headers.hpp"

namespace pru::cli {
namespace {

std::string key_table(const Config& config) {
  using Kind = ConfigKey::Kind;
  std::string text = fmt::format("  {:18}{:7}{:21}{}\n", "Key", "Value", "Range", "Meaning");
  for (const auto& [kind, heading] :
       {std::pair{Kind::kOuter, "Precision and limits"},
        {Kind::kInner, "Inner widths ('auto' follows the keys above)"},
        {Kind::kFifo, "FIFO depths and spans (timing only)"},
        {Kind::kRate,
         "Stage rates (the RTL has 1, 1/2, 1/4, 1/8 and 1/16; tlm predicts the others)"},
        {Kind::kFeature, "Features (0 leaves one out)"},
        {Kind::kMethod, "Methods"}}) {
    text += fmt::format("{}:\n", heading);
    for (const ConfigKey& key : config_keys()) {
      if (key.kind != kind) continue;
      text += fmt::format("  {:18}{:<6} {:21}{}\n", key.name, key.text(key.get(config)),
                          key.range(), key.meaning);
    }
  }
  return text;
}

class ConfigCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"config",
            "Print the configuration, or list its keys",
            "Every inner width is resolved, and the output is a file that --config reads.",
            {{"pru config --keys", "List every key with its range and meaning"},
             {"pru config --set coverage_bits=12 > precise.cfg",
              "Save a configuration with the inner widths that 12-bit coverage needs"}}};
  }

  void declare(Options& options) override {
    options.flag("keys", keys_, "List each key with its value, range and meaning");
    options.choice(
        "print", form_,
        {"text", "rtl", "rtl-registers", "c-registers", "rdl", "register-table", "key-table"},
        "A configuration file, rtl/pru_config.svh, rtl/pru_registers.svh, "
        "pru_registers.h, the register map in SystemRDL, or a table for the manual");
    config_.declare(options);
  }

  int run() override {
    if (keys_ && form_ != "text") throw UsageError("give --keys or --print, not both");
    const Config config = config_.load();
    if (form_ == "text") {
      print(keys_ ? key_table(config) : io::to_config_file(config));
    } else if (form_ == "c-registers") {
      print(dut::c_register_header());
    } else if (form_ == "rdl") {
      print(dut::register_rdl(config));
    } else if (form_.ends_with("-table")) {
      print(form_ == "key-table" ? manual_key_table() : manual_register_tables());
    } else {
      print(form_ == "rtl" ? dut::config_header(config) : dut::register_header());
    }
    return kPassed;
  }

 private:
  ConfigOptions config_;
  std::string form_ = "text";
  bool keys_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_config_command() { return std::make_unique<ConfigCommand>(); }

}  // namespace pru::cli
