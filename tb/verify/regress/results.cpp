#include "tb/verify/regress/results.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <boost/json.hpp>
#include <cstring>
#include <fstream>
#include <sstream>
#include <tuple>

#include "pru/core/error.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/util/escape.hpp"
#include "tb/verify/regress/choice_ledger.hpp"

namespace pru::regress {
namespace {

namespace json = boost::json;

// Bins are stored by their places in the test plan, so moving one needs a new format.
// Format 2 adds skipped scenes and choices, which a reader of format 1 would take for passes.
constexpr int kJournalFormat = 2;

template <typename T>
void take(const json::value& object, std::string_view key, T& field) {
  const json::value* value = object.is_object() ? object.get_object().if_contains(key) : nullptr;
  if (value == nullptr) throw InputError(fmt::format("there is no \"{}\"", key));
  try {
    field = json::value_to<T>(*value);
  } catch (const std::exception&) {
    throw InputError(fmt::format("\"{}\" has the wrong type", key));
  }
}

template <typename T>
void take_if_any(const json::value& object, std::string_view key, T& field) {
  if (object.get_object().contains(key)) take(object, key, field);
}

void require_hexadecimal(std::string_view key, const std::string& text) {
  if (text.find_first_not_of("0123456789abcdef") == std::string::npos) return;
  throw InputError(fmt::format("\"{}\" is not hexadecimal", key));
}

// Calls `visit` with the key and the member of each.
template <typename Facts, typename Visit>
void each_design_fact(Facts& facts, Visit visit) {
  visit("verdict", facts.verdict);
  visit("unjudged", facts.unjudged);
  visit("declared", facts.declared);
  visit("design", facts.digest);
  visit("options", facts.options);
  visit("excluded", facts.exclusions);
}

json::value parse_line(std::string_view line) {
  json::error_code error;
  json::value value = json::parse(line, error);
  if (error) throw InputError("not JSON: " + error.message());
  return value;
}

bool is_json(std::string_view text) {
  json::error_code error;
  json::parse(text, error);
  return !error;
}

// Names and messages may hold any bytes, and JSON only UTF-8.
std::string as_utf8(std::string text) {
  if (!is_json(text)) {
    std::ranges::replace_if(
        text, [](unsigned char byte) { return byte >= 0x80; }, '?');
  }
  return text;
}

std::string header_line(const Results& results) {
  json::object header{{"format", kJournalFormat},
                      {"pru", results.release},
                      {"selection", results.selection},
                      {"config", results.config},
                      {"rtl", results.rtl},
                      {"scene_files", results.scene_files},
                      {"cases", results.planned},
                      {"shard", results.shard.number},
                      {"shards", results.shard.count},
                      {"merged", results.merged},
                      {"errors", json::value_from(results.errors)}};
  each_design_fact(results.design, [&](const char* key, const auto& fact) {
    header[key] = json::value_from(fact);
  });
  return as_utf8(json::serialize(header));
}

Results from_header(std::string_view line) {
  const json::value header = parse_line(line);
  Results results;
  int format = 0;
  take(header, "pru", results.release);
  take(header, "format", format);
  if (format < 1 || format > kJournalFormat) {
    throw InputError(fmt::format("the file is in format {}, and this version reads 1 to {}", format,
                                 kJournalFormat));
  }
  take(header, "selection", results.selection);
  take(header, "config", results.config);
  std::ignore = results.parsed_config().resolved();  // Refused here, where the line is known.
  take_if_any(header, "rtl", results.rtl);
  take_if_any(header, "scene_files", results.scene_files);
  take(header, "cases", results.planned);
  take(header, "shard", results.shard.number);
  take(header, "shards", results.shard.count);
  take_if_any(header, "merged", results.merged);
  take(header, "errors", results.errors);
  each_design_fact(results.design,
                   [&](const char* key, auto& fact) { take_if_any(header, key, fact); });
  for (const auto& [reason, bins] : results.design.exclusions)
    require_hexadecimal("excluded", bins);
  if (results.shard.number < 1 || results.shard.number > results.shard.count) {
    throw InputError("there is no such shard");
  }
  return results;
}

Failure failure_from(const json::value& object) {
  Failure failure;
  take(object, "kind", failure.kind);
  take(object, "message", failure.message);
  take_if_any(object, "cause", failure.cause);
  take(object, "png", failure.png);
  take(object, "scene", failure.scene);
  take(object, "notes", failure.notes);
  take(object, "files", failure.files);
  take(object, "command", failure.command);
  take(object, "first_command", failure.first_command);
  if (object.get_object().contains("wave_cycle")) {
    take(object, "wave_cycle", failure.cycle.emplace());
  }
  return failure;
}

// CI moves a shard's folder before it is merged.
void follow_files(Failure& failure, const std::filesystem::path& journal) {
  for (std::string& file : failure.files) {
    const auto moved = journal.parent_path() / "failures" / std::filesystem::path(file).filename();
    std::error_code absent;
    if (!exists(moved, absent)) continue;
    const std::string option = " --scene " + util::shell_quote(file) + " ";
    file = moved;
    if (const std::size_t at = failure.command.find(option); at != std::string::npos) {
      failure.command.replace(at, option.size(), " --scene " + util::shell_quote(file) + " ");
    }
  }
}

std::string name_short_shards(const Results& whole, std::uint64_t count) {
  constexpr std::size_t kMostNamed = 20;
  std::map<std::uint64_t, std::uint64_t> finished;
  for (const auto& [index, result] : whole.cases) ++finished[index % count + 1];
  std::vector<std::string> names;
  for (Shard shard{1, count}; shard.number <= std::min(count, whole.planned); ++shard.number) {
    if (finished[shard.number] == shard.share_of(whole.planned)) continue;
    names.push_back(names.size() == kMostNamed ? "..." : fmt::format("{}/{}", shard.number, count));
    if (names.size() > kMostNamed) break;
  }
  return fmt::format("missing or incomplete: --shard {}", fmt::join(names, ", "));
}

void require_one_regression(const Results& part, const std::string& name, const Results& first,
                            const std::string& first_name) {
  if (part.release != first.release) {
    throw InputError(fmt::format("{}: from pru {}, but {} is from pru {}", name, part.release,
                                 first_name, first.release));
  }
  if (part.selection != first.selection) {
    throw InputError(fmt::format("{}: of another regression ({}) than {} ({})", name,
                                 part.selection, first_name, first.selection));
  }
  if (part.config != first.config) {
    throw InputError(fmt::format("{}: run with another configuration than {}", name, first_name));
  }
  if (part.design != first.design) {
    throw InputError(
        fmt::format("{}: run with another design file or test plan than {}", name, first_name));
  }
  if (part.scene_files != first.scene_files) {
    throw InputError(
        fmt::format("{}: run with other contents of the scene files than {}", name, first_name));
  }
  if (part.planned != first.planned) {
    throw InputError(fmt::format("{}: of a regression of {} scenes, but {} is of one of {}", name,
                                 part.planned, first_name, first.planned));
  }
}

}  // namespace

std::string to_json(const CaseResult& result) {
  json::object line{{"index", result.index},   {"name", result.name},   {"seconds", result.seconds},
                    {"points", result.points}, {"quads", result.quads}, {"cycles", result.cycles},
                    {"judged", result.judged}, {"bins", result.bins}};
  if (!result.skipped.empty()) line["skipped"] = result.skipped;
  if (!result.choices.empty()) {
    line["choices"] = result.choices;
    line["options"] = json::value_from(result.options);
  }
  if (const auto& failure = result.failure) {
    json::object object{{"kind", failure->kind},
                        {"cause", failure->cause},
                        {"message", failure->message},
                        {"png", failure->png},
                        {"scene", failure->scene},
                        {"notes", json::value_from(failure->notes)},
                        {"files", json::value_from(failure->files)},
                        {"command", failure->command},
                        {"first_command", failure->first_command}};
    if (failure->cycle) object["wave_cycle"] = *failure->cycle;
    line["failure"] = std::move(object);
  }
  return as_utf8(json::serialize(line));
}

CaseResult from_json(std::string_view line) {
  const json::value object = parse_line(line);
  CaseResult result;
  take(object, "index", result.index);
  take(object, "name", result.name);
  take(object, "seconds", result.seconds);
  take(object, "points", result.points);
  take(object, "quads", result.quads);
  take(object, "cycles", result.cycles);
  take(object, "bins", result.bins);
  require_hexadecimal("bins", result.bins);
  result.judged = result.points;
  take_if_any(object, "judged", result.judged);
  take_if_any(object, "skipped", result.skipped);
  take_if_any(object, "choices", result.choices);
  std::ignore = check::Choices::from_line(result.choices);  // Refused where the line is known.
  take_if_any(object, "options", result.options);
  if (const json::value* failure = object.get_object().if_contains("failure")) {
    result.failure = failure_from(*failure);
  }
  return result;
}

std::string Shard::suffix() const {
  return count == 1 ? "" : fmt::format("-{}-of-{}", number, count);
}

Config Results::parsed_config() const {
  Config parsed;
  std::istringstream words(config);
  for (std::string key, equals, value; words >> key >> equals >> value;) parsed.set(key, value);
  return parsed;
}

std::uint64_t Results::failed() const {
  return std::ranges::count_if(cases,
                               [](const auto& one) { return one.second.failure.has_value(); });
}

std::uint64_t Results::skipped() const {
  return std::ranges::count_if(cases, [](const auto& one) { return !one.second.skipped.empty(); });
}

std::uint64_t Results::total(std::uint64_t CaseResult::*field) const {
  std::uint64_t sum = 0;
  for (const auto& [index, result] : cases) sum += result.*field;
  return sum;
}

double Results::seconds() const {
  double sum = 0;
  for (const auto& [index, result] : cases) sum += result.seconds;
  return sum;
}

Journal::Journal(std::filesystem::path path, const Results& results) : path_(std::move(path)) {
  io::OutputFile file(path_);
  file.write(header_line(results) + "\n");
  for (const auto& [index, result] : results.cases) file.write(to_json(result) + "\n");
  file.commit();
  descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (descriptor_ < 0) throw InputError(path_.string() + ": cannot write: " + std::strerror(errno));
}

Journal::~Journal() { close(descriptor_); }

void Journal::add(const CaseResult& result) {
  const std::string line = to_json(result) + "\n";
  for (std::string_view left = line; !left.empty();) {
    const ssize_t count = write(descriptor_, left.data(), left.size());
    if (count < 0) throw InputError(path_.string() + ": cannot write: " + std::strerror(errno));
    left.remove_prefix(count);
  }
}

Results read_journal(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) throw InputError(path.string() + ": cannot read: " + std::strerror(errno));
  std::uint64_t number = 1;
  try {
    std::string line;
    std::getline(in, line);
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
    Results results = from_header(line);
    for (++number; std::getline(in, line); ++number) {
      const bool blank = line.find_first_not_of(" \t\r") == std::string::npos;
      if (blank || (in.eof() && !is_json(line))) continue;
      CaseResult result = from_json(line);
      if (result.index >= results.planned || !results.shard.holds(result.index)) {
        throw InputError(fmt::format("case {} is not of this shard", result.index));
      }
      results.cases[result.index] = std::move(result);
    }
    return results;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}:{}: {}", path.string(), number, error.what()));
  }
}

Results merge_journals(const std::vector<std::filesystem::path>& paths, bool any_rtl) {
  Results whole;
  ChoiceLedger ledger;
  std::size_t first_built = 0;
  std::uint64_t shards = 1;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    Results part = read_journal(paths[i]);
    if (i == 0) {
      whole = {part.selection, part.config, part.planned, {}, {}, {}, 0, part.release};
      whole.design = part.design;
      whole.scene_files = part.scene_files;
    }
    require_one_regression(part, paths[i], whole, paths[0]);
    if (!any_rtl && !part.rtl.empty()) {
      if (whole.rtl.empty()) std::tie(whole.rtl, first_built) = std::pair(part.rtl, i);
      if (part.rtl != whole.rtl) {
        throw InputError(fmt::format(
            "{}: run on other RTL than {}; run the older shard again, or give --any-rtl",
            paths[i].string(), paths[first_built].string()));
      }
    }
    shards = std::max(shards, part.shard.count);
    whole.merged = whole.merged || part.merged || shards > 1;
    for (const std::string& error : part.errors) {
      if (std::ranges::count(whole.errors, error) == 0) whole.errors.push_back(error);
    }
    for (auto& [index, result] : part.cases) {
      if (result.failure) follow_files(*result.failure, paths[i]);
      ledger.enter(result);
      // Of two runs of one case, neither a failure nor what it shows of the choices is dropped.
      const auto [kept, is_new] = whole.cases.try_emplace(index, result);
      if (result.failure) {
        kept->second = std::move(result);
      } else if (!is_new && !result.choices.empty()) {
        kept->second.choices += result.choices;
        kept->second.options = result.options;
      }
    }
  }
  if (whole.unfinished() == 0) {
    whole.errors.clear();
  } else if (shards > 1) {
    whole.errors.push_back(name_short_shards(whole, shards));
  }
  return whole;
}

}  // namespace pru::regress
