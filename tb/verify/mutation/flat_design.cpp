#include "tb/verify/mutation/flat_design.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <regex>
#include <sstream>
#include <utility>

#include "pru/io/output/output_file.hpp"
#include "tb/sim/dut/cache.hpp"
#include "tb/sim/dut/source_files.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/tokens.hpp"

namespace pru::mutation {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

util::ProcessResult run_verilator(Words command, const Words& arguments) {
  command.insert(command.begin(), {"verilator", "-Wno-fatal", "--timescale", "1ns/1ns"});
  command.insert(command.end(), arguments.begin(), arguments.end());
  return util::run_process(command);
}

// Warnings must not crowd out the errors.
std::string errors_of(const util::ProcessResult& result) {
  if (result.status == 0) return {};
  const std::size_t first = result.err.find("%Error");
  return first == std::string::npos ? "%Error: " + result.err : result.err.substr(first);
}

std::string verilator_output(const Words& command, const Words& arguments) {
  const util::ProcessResult result = run_verilator(command, arguments);
  if (result.status == 0) return result.out;
  throw InputError("the RTL does not build; verilator says:\n" + errors_of(result).substr(0, 4000));
}

Words arguments_of(const dut::Design& design) {
  Words words = design.foreign.recipe().arguments;
  words.insert(words.end(), design.arguments.begin(), design.arguments.end());
  return words;
}

// Each module of the text, in order, with the words that stand in it.
std::vector<std::pair<std::string, Names>> modules_in(const std::string& text) {
  std::vector<std::pair<std::string, Names>> modules;
  for (Tokens tokens("design", text); !tokens.at_end();) {
    if (tokens.take().text != "module") continue;
    tokens.accept_any({"automatic", "static"});
    Names& words = modules.emplace_back(tokens.peek().text, Names{}).second;
    while (!tokens.at_end() && !tokens.accept("endmodule")) words.emplace(tokens.take().text);
    words.erase(modules.back().first);
  }
  return modules;
}

// Without comments, and with the environment's variables filled in, as Verilator reads a list.
Words words_of_list(const fs::path& list) {
  static const std::regex kVariable(R"(\$[({]?(\w+)[)}]?)");
  Words words;
  std::istringstream text(dut::contents_of(list));
  bool in_comment = false;
  for (std::string word; text >> word;) {
    in_comment = in_comment || word.starts_with("/*");
    if (in_comment) {
      in_comment = !word.ends_with("*/");
    } else if (word.starts_with("//") || word.starts_with('#')) {
      std::getline(text, word);
    } else {
      std::string whole;
      for (std::smatch name; std::regex_search(word, name, kVariable); word = name.suffix()) {
        const char* value = std::getenv(name.str(1).c_str());
        whole += name.prefix().str() + (value != nullptr ? value : name.str());
      }
      words.push_back(whole + word);
    }
  }
  return words;
}

}  // namespace

FlatDesign::FlatDesign(const dut::Design& design) : rest_(design), files_(dut::files_read(design)) {
  read_verilog(arguments_of(design));
  find_used_modules();
  rest_.arguments.clear();
  rest_.foreign.sources.clear();
  for (const fs::path& source : design.foreign.sources) {
    if (dut::has_extension(source, {".c", ".cc", ".cpp", ".cxx"})) {
      rest_.foreign.sources.push_back(source);
    }
  }
  const Words words = design.foreign.recipe().arguments;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "-f" || *word == "-F") keep_all_but_verilog({word, word + 2}, {});
  }
  keep_all_but_verilog(design.arguments, {});
}

void FlatDesign::read_verilog(const Words& arguments) {
  // The preprocessor does not look for modules in the library's folders, so it is given their
  // files.
  std::string text = verilator_output({"-E"}, arguments);
  Words with_library = arguments;
  for (const fs::path& file : files_) {
    const std::string name = file.filename().string() + '"';
    const auto names = [&](char before) { return text.find(before + name) != std::string::npos; };
    if (names('/') || names('"') || !dut::has_extension(file, {".v", ".sv"})) continue;
    if (!modules_in(dut::contents_of(file)).empty()) with_library.push_back(file);
  }
  if (with_library != arguments) text = verilator_output({"-E"}, with_library);

  // A file of waivers ends with the file, which the text no longer shows.
  const std::regex file_start("`line 1 \".*\" 1");
  std::string& source = sources_["design"];
  std::istringstream lines(text);
  bool in_waivers = false;
  for (std::string line; std::getline(lines, line);) {
    if (in_waivers && line.starts_with("`line") && std::regex_match(line, file_start)) {
      source += "`verilog\n";
      in_waivers = false;
    }
    in_waivers = in_waivers || line.find("`verilator_config") != std::string::npos;
    source += line + '\n';
  }
}

void FlatDesign::find_used_modules() {
  const auto all = modules_in(sources_.begin()->second);
  std::string& top = rest_.foreign.top;
  for (auto module = all.begin(); top.empty() && module != all.end(); ++module) {
    const auto uses_it = [&](const auto& other) { return other.second.contains(module->first); };
    if (std::ranges::none_of(all, uses_it)) top = module->first;
  }
  Names mentioned{top};
  for (std::size_t known = 0; std::exchange(known, mentioned.size()) != mentioned.size();) {
    for (const auto& [name, words] : all) {
      if (!mentioned.contains(name) || !modules_.insert(name).second) continue;
      mentioned.insert(words.begin(), words.end());
    }
  }
}

// Lists may also set parameters and name C++ files, which the switched copy needs too.
void FlatDesign::keep_all_but_verilog(const Words& words, const fs::path& folder) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    const bool is_option = word->starts_with('-') || word->starts_with('+');
    if ((*word == "-f" || *word == "-F") && word + 1 != words.end()) {
      const bool from_own_folder = *word == "-F";
      const fs::path list = folder / *++word;
      files_.push_back(list);
      keep_all_but_verilog(words_of_list(list), from_own_folder ? list.parent_path() : "");
    } else if (!is_option && dut::has_extension(*word, {".c", ".cc", ".cpp", ".cxx"})) {
      rest_.foreign.sources.push_back(folder / *word);
    } else if (*word != "-v" &&
               (is_option || !dut::has_extension(*word, {".v", ".vh", ".sv", ".svh", ".vlt"}))) {
      rest_.arguments.push_back(*word);
    }
  }
}

std::vector<Fault> FlatDesign::faults(const MessageHandler& note) const {
  std::vector<Fault> faults = all_faults(sources_, note, modules_);
  // These two kinds measure proofs, and we have none of a user's design.
  std::erase_if(faults, [](const Fault& fault) {
    return fault.kind == FaultKind::kNarrow || fault.kind == FaultKind::kRare;
  });
  return faults;
}

std::string FlatDesign::switched_text(std::span<const Fault> faults) const {
  return switch_package() + switch_faults(sources_, faults).begin()->second;
}

std::string FlatDesign::errors_with(std::span<const Fault> faults) const {
  const fs::path file = dut::cache_dir() / fmt::format("mutants-{}.sv", getpid());
  const util::ProcessResult result =
      run_verilator({"--lint-only"}, arguments_of(write(faults, file)));
  fs::remove(file);
  return errors_of(result);
}

std::vector<Fault> FlatDesign::buildable(std::vector<Fault> faults,
                                         const MessageHandler& note) const {
  for (std::string errors; !(errors = errors_with(faults)).empty();) {
    // The shortest start of the list that does not build ends in a fault that is to blame.
    std::size_t good = 0;
    std::size_t bad = faults.size();
    while (bad > good + 1) {
      const std::size_t middle = (good + bad) / 2;
      const std::string found = errors_with(std::span(faults).first(middle));
      (found.empty() ? good : bad) = middle;
      if (!found.empty()) errors = found;
    }
    if (good == 0 && !errors_with({}).empty()) {
      throw InputError("the design does not build as one file; verilator says:\n" + errors);
    }
    const Fault blamed = faults[bad - 1];
    note(fmt::format("{}:{}: no fault is planted in this line, since Verilator refuses '{}': {}",
                     blamed.file, blamed.line, blamed.description(),
                     errors.substr(0, errors.find('\n'))));
    std::erase_if(faults, [&](const Fault& fault) {
      return fault.file == blamed.file && fault.line == blamed.line;
    });
  }
  return faults;
}

dut::Design FlatDesign::write(std::span<const Fault> faults, const fs::path& file) const {
  fs::create_directories(fs::absolute(file).parent_path());
  io::OutputSet outputs(files_);
  outputs.open_source(file).write(switched_text(faults));
  outputs.commit();
  dut::Design design = rest_;
  design.foreign.sources.insert(design.foreign.sources.begin(), file);
  return design;
}

}  // namespace pru::mutation
