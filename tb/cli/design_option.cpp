#include "tb/cli/design_option.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tb/sim/dut/cache.hpp"
#include "tb/sim/ports/port_map.hpp"

namespace pru::cli {
namespace {

/// Adds each NAME or NAME=VALUE whose name is not in `list` yet.
void add_other_names(const std::vector<std::string>& from_file, std::vector<std::string>& list) {
  const auto name_of = [](const std::string& text) { return text.substr(0, text.find('=')); };
  for (const std::string& text : from_file) {
    if (std::ranges::count(list, name_of(text), name_of) == 0) list.push_back(text);
  }
}

void add_paths(const std::vector<io::Setting>& settings, bool of_folders,
               std::vector<std::filesystem::path>& paths) {
  for (const io::Setting& setting : settings) {
    std::error_code absent;
    const auto status = std::filesystem::status(setting.value, absent);
    if (!exists(status) || is_directory(status) != of_folders) {
      setting.fail(
          fmt::format("there is no {} '{}'", of_folders ? "folder" : "file", setting.value));
    }
    paths.emplace_back(setting.value);
  }
}

void take_rtl(const check::DesignFile& design, const Options& options, ForeignOptions& foreign) {
  dut::Foreign& rtl = foreign.rtl;
  rtl.counters = rtl.counters || design.counters;
  if (rtl.patience == 0) rtl.patience = design.patience;
  if (rtl.remote) return;
  if (rtl.sources.empty()) add_paths(design.sources, false, rtl.sources);
  // Else our own RTL would pass in the design's name.
  if (rtl.sources.empty() && !options.given("rtl")) {
    throw UsageError(design.path.string() +
                     ": the file has no 'source', so it is only a profile; add one, or --source");
  }
  add_paths(design.includes, true, rtl.include_dirs);
  if (rtl.top.empty()) rtl.top = design.top;
  add_other_names(design.defines, rtl.defines);
  add_other_names(design.parameters, rtl.parameters);
  foreign.verilator_arguments.insert(foreign.verilator_arguments.begin(),
                                     design.verilator_arguments.begin(),
                                     design.verilator_arguments.end());
}

std::shared_ptr<ports::PortMap> map_ports(const check::DesignFile& file, const dut::Design& design,
                                          const ProfileOptions* profile) {
  auto map = ports::map_ports(
      file, profile != nullptr ? profile->load(design.config) : file.profile(design.config),
      dut::declared_ports(design));
  if (map->has_our_ports) return map;
  if (profile != nullptr && !profile->conformant()) {
    throw UsageError("the bit-exact verdict needs a design with the ports of pru_top");
  }
  if (design.foreign.counters &&
      !(map->capacity.our_registers && map->wire(ports::Signal::kPrdata))) {
    throw UsageError("counters need an APB port that has our registers, and prdata");
  }
  return map;
}

}  // namespace

void DesignOption::declare(Options& options, ConfigOptions& config, ProfileOptions* profile,
                           ForeignOptions* foreign) {
  foreign_ = foreign;
  options.path("design", "FILE", path_,
               foreign != nullptr
                   ? "A design file: your RTL, what it has, and its ports. Options override it"
                   : "A design file, of which the profile is read. Options override it");
  options.after_parsing([this, &options, &config, profile] {
    const bool is_remote = foreign_ != nullptr && foreign_->rtl.remote;
    if (path_.empty() && !is_remote) return;
    if (!path_.empty()) {
      design_ = check::read_design_file(path_);
      config.base = design_.config;
    }
    const bool only_profile = foreign_ == nullptr ||
                              (design_.sources.empty() && foreign_->rtl.empty() && !needs_source());
    if (!only_profile) take_rtl(design_, options, *foreign_);
    if (!only_profile && (is_remote || !design_.ports.empty())) {
      foreign_->map_ports = [this, profile](const dut::Design& design) {
        return map_ports(design_, design, profile);
      };
    }
    if (profile == nullptr) return;
    profile->take(design_, options);
    if (only_profile) profile->default_to_conformant();
    if (profile->conformant()) return;
    // A key of both the profile and the configuration says which of our bits are wanted.
    for (const io::Setting& setting : design_.profile_settings) {
      if (std::ranges::count(config_keys(), setting.key, &ConfigKey::name) == 0) continue;
      setting.locate_errors([&] { io::apply_setting(setting, config.base); });
    }
  });
}

std::string DesignOption::digest() const {
  if (path_.empty()) return {};
  dut::Fingerprint all;
  for (const auto* settings : {&design_.profile_settings, &design_.ports}) {
    for (const io::Setting& setting : *settings) all.add_text(setting.key + " = " + setting.value);
  }
  all.add_text(
      fmt::format("{} {} {} {}", design_.top, design_.verdict, design_.counters, design_.patience));
  for (const auto* words : {&design_.defines, &design_.parameters, &design_.verilator_arguments}) {
    for (const std::string& word : *words) all.add_text(word);
  }
  return all.hex();
}

std::vector<std::filesystem::path> DesignOption::files() const {
  std::vector<std::filesystem::path> all;
  if (foreign_ != nullptr) all = foreign_->rtl.sources;
  for (const io::Setting& source : design_.sources) all.emplace_back(source.value);
  for (const std::filesystem::path& file : {path_, design_.config_file}) {
    if (!file.empty()) all.push_back(file);
  }
  return all;
}

}  // namespace pru::cli
