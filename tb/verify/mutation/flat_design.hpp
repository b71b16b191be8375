#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "tb/sim/dut/load.hpp"
#include "tb/verify/mutation/statements.hpp"

namespace pru::mutation {

/// Somebody's design as one text, which Verilator's preprocessor makes of its files, lists and
/// macros. Faults go into a copy of that text, so the design's own files are only ever read.
///
///     const FlatDesign flat(design);
///     const auto faults = flat.buildable(draw_faults(flat.faults(note), 1, 100), note);
///     const dut::Design switched = flat.write(faults, "switched.sv");
class FlatDesign {
 public:
  /// Throws InputError, with Verilator's words, if the design does not build.
  explicit FlatDesign(const dut::Design& design);

  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }
  /// Those of the modules that the top one uses.
  [[nodiscard]] std::vector<Fault> faults(const MessageHandler& note) const;
  /// Without the faults that Verilator refuses, such as one in what must be a constant.
  [[nodiscard]] std::vector<Fault> buildable(std::vector<Fault> faults,
                                             const MessageHandler& note) const;
  /// Writes the text with the faults in it, and returns the design that has it for its source.
  /// Throws InputError if the file is one of the design's.
  [[nodiscard]] dut::Design write(std::span<const Fault> faults,
                                  const std::filesystem::path& file) const;

 private:
  void read_verilog(const std::vector<std::string>& arguments);
  void find_used_modules();
  void keep_all_but_verilog(const std::vector<std::string>& words,
                            const std::filesystem::path& folder);
  [[nodiscard]] std::string switched_text(std::span<const Fault> faults) const;
  [[nodiscard]] std::string errors_with(std::span<const Fault> faults) const;

  dut::Design rest_;  // The design without its Verilog.
  std::vector<std::filesystem::path> files_;
  Sources sources_;
  Names modules_;
};

}  // namespace pru::mutation
