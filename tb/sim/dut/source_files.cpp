#include "tb/sim/dut/source_files.hpp"

#include <algorithm>
#include <set>
#include <sstream>

#include "tb/sim/dut/cache.hpp"

namespace pru::dut {

namespace fs = std::filesystem;

namespace {

std::string settings_in_list(const fs::path& list) {
  std::istringstream words(contents_of(list));
  std::string settings;
  for (std::string word; words >> word;) {
    for (const char* start : {"+define+", "-D", "-U", "-G", "-pvalue+"}) {
      if (word.starts_with(start)) settings += word + ' ';
    }
  }
  return settings;
}

}  // namespace

bool has_extension(const fs::path& file, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, file.extension().string()) > 0;
}

bool is_file_list(const fs::path& file) { return has_extension(file, {".f", ".vc"}); }

std::vector<fs::path> sources_among(const std::vector<fs::path>& inputs) {
  std::vector<fs::path> sources;
  for (const fs::path& input : inputs) {
    if (!fs::is_directory(input)) {
      sources.push_back(input);
      continue;
    }
    for (const fs::path& file : fs::recursive_directory_iterator(input)) {
      if (has_extension(file, {".sv", ".svh", ".v", ".vh", ".f"})) sources.push_back(file);
    }
  }
  return sources;
}

std::string digest_of(const std::vector<fs::path>& files) {
  std::multiset<std::string> parts;
  for (const fs::path& file : files) {
    Fingerprint part;
    part.add_text(is_file_list(file) ? settings_in_list(file) : contents_of(file));
    parts.insert(part.hex());
  }
  Fingerprint whole;
  for (const std::string& part : parts) whole.add_text(part);
  return whole.hex();
}

}  // namespace pru::dut
