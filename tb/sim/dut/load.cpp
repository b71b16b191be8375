#include "tb/sim/dut/load.hpp"

#include <fstream>
#include <tuple>

#include "tb/sim/dut/probe.hpp"
#include "tb/sim/dut/remote.hpp"
#include "tb/sim/dut/rtl_headers.hpp"
#include "tb/sim/dut/verilate.hpp"

namespace pru::dut {

namespace fs = std::filesystem;

namespace {

Recipe foreign_recipe(const Design& design) {
  Recipe recipe = design.foreign.recipe();
  recipe.arguments.insert(recipe.arguments.end(), design.arguments.begin(), design.arguments.end());
  recipe.waves = design.waves;
  return recipe;
}

// Verilator is given a copy, so its messages have `rtl/` where the user's folder should stand.
std::string with_folder(const std::string& message, const fs::path& folder) {
  std::string text;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = message.find(" rtl/", done)) != std::string::npos; done = at + 5) {
    text += message.substr(done, at + 1 - done) + (folder / "").string();
  }
  return text + message.substr(done);
}

void require_first_version_keys(const Config& config, const fs::path& folder) {
  for (const ConfigKey& key : config_keys()) {
    const double value = key.get(config);
    if (key.kind == ConfigKey::Kind::kFifo
            ? value >= 2 || !key.name.ends_with("_depth")
            : key.kind < ConfigKey::Kind::kFifo || value == key.get({})) {
      continue;
    }
    throw InputError(folder.string() +
                     ": this is a copy of the RTL of version 0.1, which cannot have " +
                     std::string(key.name) + " = " + key.text(value));
  }
}

std::unique_ptr<Dut> load_our_rtl(const Design& design, const MessageHandler& notify) {
  const std::string header = config_header(design.config);
  if (design.rtl_dir.empty() && !design.waves && design.arguments.empty() &&
      header == config_header(Config{})) {
    return make_builtin();
  }
  check_paths(design);
  const fs::path from = design.rtl_dir.empty() ? rtl_dir() : design.rtl_dir;
  Recipe recipe{.arguments = {"-F", "rtl/pru.f", "--top-module", "pru_top"},
                .inputs = {from},
                .identity = header,
                .prepare = [&](const fs::path& dir) { copy_rtl(from, design.config, dir / "rtl"); },
                .waves = design.waves};
  for (const std::string& argument : design.arguments) {
    const bool is_file = fs::is_regular_file(argument);
    recipe.arguments.push_back(is_file ? fs::absolute(argument).string() : argument);
    if (is_file) recipe.inputs.emplace_back(argument);
  }
  const std::optional<bool> is_current = header_names(from, "AddressFlush");
  if (is_current == false) require_first_version_keys(design.config, from);
  try {
    std::unique_ptr<Dut> dut = verilate(recipe, notify);
    dut->traits.flush = is_current ? *is_current : has_flush(*dut);
    return dut;
  } catch (const InputError& error) {
    throw InputError(with_folder(error.what(), from));
  }
}

}  // namespace

void check_paths(const Design& design) {
  if (!design.foreign.empty()) {
    std::ignore = design.foreign.recipe();
  } else if (!design.rtl_dir.empty() && !fs::is_regular_file(design.rtl_dir / "pru.f")) {
    throw InputError(design.rtl_dir.string() + ": not a copy of the RTL, since it has no pru.f");
  }
}

std::vector<Port> declared_ports(const Design& design) {
  if (design.foreign.remote) return design.foreign.remote->signals();
  return declared_ports(foreign_recipe(design));
}

std::vector<fs::path> files_read(const Design& design) {
  return files_read(foreign_recipe(design));
}

std::optional<bool> header_names(const fs::path& folder, std::string_view name) {
  std::ifstream header(folder / "pru_registers.svh");
  if (!header) return std::nullopt;
  for (std::string line; std::getline(header, line);) {
    if (line.find(name) != std::string::npos) return true;
  }
  return false;
}

fs::path rtl_dir() { return source_root() / "rtl"; }

void copy_rtl(const fs::path& from, const Config& config, const fs::path& to) {
  const std::string header = config_header(config);
  fs::create_directories(to);
  fs::copy(from, to, fs::copy_options::recursive | fs::copy_options::overwrite_existing);
  fs::remove(to / "pru_config.svh");
  if (!(std::ofstream(to / "pru_config.svh") << header << std::flush)) {
    throw InputError((to / "pru_config.svh").string() + ": cannot write");
  }
}

Built::Built(const Design& design, const MessageHandler& notify) : foreign_(design.foreign) {
  if (foreign_.empty()) {
    dut_ = load_our_rtl(design, notify);
  } else if (foreign_.remote) {
    pins_ = std::make_unique<RemotePins>(foreign_.remote);
  } else if (foreign_.ports) {
    pins_ = verilate_pins(foreign_recipe(design), notify);
  } else {
    dut_ = verilate(foreign_recipe(design), notify);
  }
}

std::unique_ptr<Dut> Built::take() {
  if (foreign_.empty()) return std::move(dut_);
  std::unique_ptr<Dut> dut =
      pins_ ? foreign_.ports->adapt(std::move(pins_), foreign_.patience) : std::move(dut_);
  dut->traits.counters = foreign_.counters;
  dut->traits.patience = foreign_.patience;
  dut->traits.ignores_psel = ignores_psel(*dut);
  dut->traits.flush = !foreign_.ports && has_flush(*dut);
  return dut;
}

std::unique_ptr<Dut> load(const Design& design, const MessageHandler& notify) {
  return Built(design, notify).take();
}

}  // namespace pru::dut
