#include "tb/sim/dut/foreign.hpp"

#include <sstream>

#include "tb/sim/dut/source_files.hpp"

namespace pru::dut {
namespace {

namespace fs = std::filesystem;

// Some lists name files from their own folder, and some from where the simulator runs.
bool names_files_from_own_folder(const fs::path& list) {
  std::istringstream words(contents_of(list));
  for (std::string word; words >> word;) {
    std::error_code absent;
    if (fs::path(word).is_absolute()) continue;
    if (fs::is_regular_file(list.parent_path() / word, absent)) return true;
    if (fs::is_regular_file(word, absent)) return false;
  }
  return true;
}

}  // namespace

Recipe Foreign::recipe() const {
  // The bench steps the clock itself, so delays are ignored.
  Recipe recipe{.arguments = {"--no-timing", "--relative-includes", "-Wno-lint", "-Wno-style"},
                .directory = fs::current_path()};
  std::vector<std::string>& words = recipe.arguments;
  if (!top.empty()) words.insert(words.end(), {"--top-module", top});
  for (const std::string& define : defines) words.push_back("-D" + define);
  for (const std::string& parameter : parameters) words.push_back("-G" + parameter);
  for (const fs::path& folder : include_dirs) {
    if (!fs::is_directory(folder)) throw InputError(folder.string() + ": no such folder");
    words.push_back("-I" + fs::absolute(folder).string());
    recipe.header_dirs.push_back(fs::absolute(folder));
  }
  for (const fs::path& source : sources) {
    if (!fs::is_regular_file(source)) throw InputError(source.string() + ": no such file");
    if (has_extension(source, {".c", ".cc", ".cpp", ".cxx"})) {
      recipe.dpi_sources.push_back(fs::absolute(source));
      continue;
    }
    if (is_file_list(source)) {
      words.emplace_back(names_files_from_own_folder(source) ? "-F" : "-f");
    }
    words.push_back(fs::absolute(source).string());
  }
  return recipe;
}

}  // namespace pru::dut
