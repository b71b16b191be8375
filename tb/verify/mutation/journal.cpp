#include "tb/verify/mutation/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "pru/core/error.hpp"
#include "tb/sim/dut/cache.hpp"

namespace pru::mutation {
namespace {

// A line is a step, an id, one of these and three more fields, with a tab after each.
constexpr std::array<std::string_view, 5> kResults{"same", "retimed", "changed", "proved",
                                                   "caught"};
constexpr std::size_t kProved = 3;
constexpr std::size_t kCaught = 4;

std::string field(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\t' || c == '\n'; }, ' ');
  return text + '\t';
}

}  // namespace

Journal::Journal(const std::filesystem::path& path, const std::string& stamp, bool resumes)
    : path_(path) {
  const bool goes_on = resumes && std::filesystem::exists(path);
  if (goes_on) read(stamp);
  file_.open(path, goes_on ? std::ios::app : std::ios::trunc);
  if (!goes_on) file_ << stamp << '\n';
  if (!file_.flush()) throw InputError(path.string() + ": cannot write");
}

void Journal::read(const std::string& stamp) {
  std::string text = dut::contents_of(path_);
  if (!text.starts_with(stamp + '\n')) {
    throw InputError(path_.string() +
                     ":1: it is of another RTL, configuration or number of scenes");
  }
  // The last line may have been cut short.
  text.erase(text.rfind('\n') + 1);
  std::istringstream lines(text.substr(stamp.size() + 1));
  int number = 1;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream parts(line);
    std::vector<std::string> fields;
    for (std::string part; std::getline(parts, part, '\t');) fields.push_back(part);
    const std::size_t result = fields.size() == 6
                                   ? std::ranges::find(kResults, fields[2]) - kResults.begin()
                                   : kResults.size();
    if (result == kResults.size()) {
      throw InputError(fmt::format("{}:{}: this is no finding", path_.string(), number));
    }
    Finding& finding = findings_[{fields[0], fields[1]}] = {.proved = result == kProved};
    if (result == kCaught) finding.caught = {fields[3], fields[4], fields[5]};
    if (result < kProved) finding = {.effect = static_cast<Effect>(result), .change = fields[5]};
  }
  std::filesystem::resize_file(path_, text.size());
}

const Finding* Journal::find(const std::string& step, const std::string& id) const {
  const auto found = findings_.find({step, id});
  return found == findings_.end() ? nullptr : &found->second;
}

void Journal::add(const std::string& step, const std::string& id, const Finding& finding) {
  findings_[{step, id}] = finding;
  const std::size_t result = finding.caught   ? kCaught
                             : finding.proved ? kProved
                                              : static_cast<std::size_t>(finding.effect);
  const Catch words = finding.caught.value_or(Catch{"", "", finding.change});
  file_ << field(step) << field(id) << kResults.at(result) << '\t' << field(words.scene)
        << field(words.kind) << field(words.message) << '\n';
  if (!file_.flush()) throw InputError(path_.string() + ": cannot write");
}

}  // namespace pru::mutation
