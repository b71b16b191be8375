#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "pru/io/text/words.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/inputs/spirv/point_size.hpp"

namespace pru::cli {
namespace {

using spirv::EntryPoint;
using spirv::Written;

std::string entry_label(const EntryPoint& entry) {
  return fmt::format("{} {}", spirv::model_name(entry.model), io::quote(entry.name));
}

std::string_view written_phrase(Written written) {
  constexpr std::array<std::string_view, 4> kPhrases{
      "does not write PointSize", "does not write PointSize before each EmitVertex",
      "writes PointSize, but not on every path", "writes PointSize"};
  return kPhrases.at(static_cast<std::size_t>(written));
}

void print_entry(const EntryPoint& entry, std::span<const EntryPoint> all) {
  const std::string where = fmt::format("{}: {}", entry.file, entry_label(entry));
  print(fmt::format("{}: {}\n", where, written_phrase(entry.written)));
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
                 "Without --maintenance5, fail if the last stage is missing or does not write "
                 "PointSize; a write on only some paths passes");
    options.flag("maintenance5", maintenance5_, "An unwritten PointSize is 1.0, and valid");
  }

  int run() override {
    std::vector<EntryPoint> entries;
    for (const std::filesystem::path& file : files_) {
      std::ranges::move(spirv::inspect_point_size(file), std::back_inserter(entries));
    }
    bool failed = false;
    for (const EntryPoint& entry : entries) {
      print_entry(entry, entries);
      failed = failed || !entry.violations.empty();
    }
    const std::vector<const EntryPoint*> last = spirv::last_stages(entries);
    if (last.empty()) print("No stage here can be the last before rasterization.\n");
    bool unwritten = last.empty();
    for (const EntryPoint* entry : last) {
      print(fmt::format("The last stage, {}{}, {}{}.\n", entry_label(*entry),
                        last.size() > 1 ? " of " + entry->file : "", written_phrase(entry->written),
                        consequence(entry->written)));
      unwritten = unwritten || entry->written < Written::kOnSomePaths;
    }
    failed = failed || (unwritten && strict_ && !maintenance5_);
    return failed ? kFailed : kPassed;
  }

 private:
  [[nodiscard]] std::string_view consequence(Written written) const {
    if (written > Written::kOnSomePaths) return "";
    if (maintenance5_) return ": such points have size 1.0";
    return written == Written::kOnSomePaths
               ? ": if one without a write is taken, points need maintenance5"
               : ": points need maintenance5";
  }

  std::vector<std::filesystem::path> files_;
  bool strict_ = false;
  bool maintenance5_ = false;
};

}  // namespace

std::unique_ptr<Subcommand> make_shader_command() { return std::make_unique<ShaderCommand>(); }

}  // namespace pru::cli
