#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "pru/io/text/words.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/inputs/spirv/pipeline.hpp"

namespace pru::cli {
namespace {

using spirv::EntryPoint;
using spirv::Written;

std::string entry_label(const EntryPoint& entry) {
  return fmt::format("{} {}", spirv::model_name(entry.model), io::quote(entry.name));
}

std::string_view written_phrase(Written written) {
  constexpr std::array<std::string_view, 5> kPhrases{
      "does not write PointSize", "does not write PointSize before each EmitVertex",
      "does not write PointSize for each point", "writes PointSize, but not on every path",
      "writes PointSize"};
  return kPhrases.at(static_cast<std::size_t>(written));
}

std::string summary(const EntryPoint& entry, const spirv::Outcome& outcome) {
  return fmt::format("{}{}{}", written_phrase(entry.written), outcome.words.empty() ? "" : ": ",
                     outcome.words);
}

void print_entry(const EntryPoint& entry, const spirv::Outcome& outcome,
                 std::span<const EntryPoint> all) {
  const std::string where = fmt::format("{}: {}", entry.file, entry_label(entry));
  print(fmt::format("{}: {}\n", where, summary(entry, outcome)));
  for (const spirv::Violation& violation : entry.violations) {
    print(fmt::format("{}: error: {}: {}\n", where, violation.vuid, violation.what));
  }
  for (const EntryPoint* before : spirv::stages_before(entry, all)) {
    if (!entry.reads_input || before->written != Written::kNever) continue;
    print(fmt::format("{}: warning: it reads a PointSize that {} does not write\n", where,
                      entry_label(*before)));
  }
}

class ShaderCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"shader",
            "Check how SPIR-V shaders use PointSize",
            "The files are the stages of one pipeline, in any order. The report says whether the "
            "last stage before rasterization writes PointSize, and names each of "
            "VUID-PointSize-PointSize-04314 to 04317 that a stage breaks, which gives exit "
            "status 1.",
            {{"pru shader points.vert.spv points.geom.spv points.frag.spv", "Check a pipeline"},
             {"pru shader --strict points.vert.spv", "Fail, too, if PointSize is not written"}}};
  }

  void declare(Options& options) override {
    options.argument("FILE.spv", files_, "SPIR-V modules");
    options.flag("strict", strict_,
                 "Fail if the last stage is missing, or if Vulkan does not allow the pipeline to "
                 "write PointSize as it does");
    options.flag("maintenance5", maintenance5_,
                 "The device has this feature: a stage that never writes PointSize makes points of "
                 "size 1.0");
    options.choice("tessellation-and-geometry-point-size", later_stage_size_, {"auto", "on", "off"},
                   "Whether the device has this feature; auto takes it to be on if any stage uses "
                   "PointSize");
  }

  int run() override {
    std::vector<EntryPoint> entries;
    for (const std::filesystem::path& file : files_) {
      std::ranges::move(spirv::inspect_point_size(file), std::back_inserter(entries));
    }
    const spirv::Features features{maintenance5_, later_stage_size_ == "auto"
                                                      ? spirv::uses_point_size(entries)
                                                      : later_stage_size_ == "on"};
    const std::vector<const EntryPoint*> last = spirv::last_stages(entries);
    bool violated = false;
    bool valid = !last.empty() || maintenance5_;
    for (const EntryPoint& entry : entries) {
      const bool is_last = std::ranges::count(last, &entry) != 0;
      const auto outcome =
          is_last ? spirv::Outcome{} : judge_stage(entry, false, entries, features);
      print_entry(entry, outcome, entries);
      violated = violated || !entry.violations.empty();
      valid = valid && outcome.valid;
    }
    if (last.empty()) print("No stage here can be the last before rasterization.\n");
    for (const EntryPoint* entry : last) {
      const spirv::Outcome outcome = judge_stage(*entry, true, entries, features);
      print(fmt::format("The last stage, {}{}, {}.\n", entry_label(*entry),
                        last.size() > 1 ? " of " + entry->file : "", summary(*entry, outcome)));
      valid = valid && outcome.valid;
    }
    return violated || (strict_ && !valid) ? kFailed : kPassed;
  }

 private:
  std::vector<std::filesystem::path> files_;
  bool strict_ = false;
  bool maintenance5_ = false;
  std::string later_stage_size_ = "auto";
};

}  // namespace

std::unique_ptr<Subcommand> make_shader_command() { return std::make_unique<ShaderCommand>(); }

}  // namespace pru::cli
