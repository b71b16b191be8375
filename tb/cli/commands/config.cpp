#include <fmt/core.h>

#include <array>
#include <map>

#include "pru/io/config_file.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/manual_tables.hpp"
#include "tb/cli/option_groups.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/explore/area_estimate.hpp"
#include "tb/sim/dut/rtl_headers.hpp"

namespace pru::cli {
namespace {

std::string area_table(const Config& config) {
  const explore::Figures figures = explore::estimate_area(config);
  const double total = figures["area_estimate"];
  std::multimap<double, std::string, std::greater<>> by_area{{total, "all"}};
  for (const auto& [part, area] : figures.parts("area_estimate")) by_area.emplace(area, part);
  std::string text;
  for (const auto& [area, part] : by_area) {
    text += fmt::format("{:18}{:7.3f} mm²{:7.1f}%\n", part, area / 1e6, 100 * area / total);
  }
  return text;
}

std::string key_table(const Config& config) {
  using Kind = ConfigKey::Kind;
  std::string text = fmt::format("  {:18}{:7}{:21}{}\n", "Key", "Value", "Range", "Meaning");
  const std::string rates =
      fmt::format("Stage rates (the RTL has {}; tlm predicts the others)", kRtlRates);
  for (const auto& [kind, heading] :
       {std::pair{Kind::kOuter, "Precision and limits"},
        {Kind::kInner, "Inner widths ('auto' follows the keys above)"},
        {Kind::kFifo, "FIFO depths and spans (timing only)"},
        {Kind::kRate, rates.c_str()},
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
    options.choice("print", form_,
                   {"text", "rtl", "rtl-registers", "c-registers", "rdl", "register-table",
                    "key-table", "profile-table", "port-key-table", "area", "area-inputs"},
                   "A configuration file, rtl/pru_config.svh, rtl/pru_registers.svh, "
                   "pru_registers.h, the register map in SystemRDL, a table for the manual, the "
                   "estimated area of each module, or the widths that the estimate follows from");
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
    } else if (form_ == "area") {
      print(area_table(config));
    } else if (form_ == "area-inputs") {
      print(explore::area_inputs(config).text());
    } else if (form_.ends_with("-table")) {
      const std::map<std::string, std::string (*)()> tables{
          {"register-table", manual_register_tables},
          {"key-table", manual_key_table},
          {"profile-table", manual_profile_table},
          {"port-key-table", manual_port_key_table}};
      print(tables.at(form_)());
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
