#include "pru/c/scoreboard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <initializer_list>
#include <utility>
#include <variant>

#include "pru/c/boundary.hpp"
#include "pru/check/bit_exact.hpp"
#include "pru/check/conformance.hpp"
#include "pru/check/design_file.hpp"
#include "pru/check/failure_picture.hpp"
#include "pru/core/samples.hpp"
#include "pru/core/spelling.hpp"
#include "pru/io/output/output_file.hpp"
#include "pru/io/text/words.hpp"

struct pru_profile {
  pru::Config config;
  pru::check::Profile promises;
  std::string text{};  // The latest answer of pru_profile_get_text.
};

namespace pru::c {
namespace {

/// Throws InputError, with a hint, if `name` is not in the table.
template <typename T>
T named(std::string_view kind, std::string_view name,
        std::initializer_list<std::pair<std::string_view, T>> table) {
  std::vector<std::string_view> names;
  for (const auto& [known, item] : table) {
    if (same_word(known, name)) return item;
    names.push_back(known);
  }
  throw InputError(fmt::format("unknown {} '{}'{}", kind, name, spelling_hint(name, names)));
}

void set_promise(check::Profile& p, std::string_view key, double value) {
  const auto field = named<std::variant<double*, int*, bool*>>(
      "profile key", key,
      {{"subpixel-bits", &p.subpixel_bits},
       {"size-granularity", &p.size_granularity},
       {"min-square-size", &p.limits.square_sizes.low},
       {"max-square-size", &p.limits.square_sizes.high},
       {"min-disc-size", &p.limits.disc_sizes.low},
       {"max-disc-size", &p.limits.disc_sizes.high},
       {"attenuation-tolerance", &p.attenuation_tolerance},
       {"coverage-tolerance", &p.tolerances.coverage},
       {"fade-tolerance", &p.tolerances.fade},
       {"coord-tolerance", &p.tolerances.coord},
       {"alpha-tolerance", &p.tolerances.alpha},
       {"z-tolerance", &p.tolerances.z},
       {"any-rounding", &p.any_rounding},
       {"omits-faint", &p.omits_faint},
       {"default-size", &p.default_size}});
  const auto store = [&]<typename T>(T* place) {
    constexpr double kLargest = 1e9;
    if (!(std::abs(value) <= kLargest) || static_cast<double>(static_cast<T>(value)) != value) {
      throw InputError(fmt::format("{} cannot be {}", key, value));
    }
    *place = static_cast<T>(value);
  };
  std::visit(store, field);
}

/// A pattern takes the place of one for the same sample count.
void set_key(check::Profile& profile, std::string_view key, std::string_view value) {
  const check::ProfileKey& about = check::profile_key(key);
  check::Profile changed = profile;
  try {
    if (io::trim(value).empty()) throw InputError("it needs a value");
    about.parse(changed, io::trim(value));
    auto& patterns = changed.sample_patterns;
    if (patterns.size() > profile.sample_patterns.size()) {
      const auto same = std::ranges::find(patterns, patterns.back().size(), std::ranges::size);
      if (&*same != &patterns.back()) patterns.erase(same);
    }
    changed.validate();
    check::require_a_shape(changed);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", about.name, error.what()));
  }
  profile = std::move(changed);
}

/// Starts as the standard one.
std::vector<exact::SamplePosition>& pattern_for(check::Profile& profile, std::uint32_t samples) {
  for (auto& pattern : profile.sample_patterns) {
    if (pattern.size() == samples) return pattern;
  }
  auto& pattern = profile.sample_patterns.emplace_back();
  for (const auto [x, y] : sample_offsets(static_cast<int>(samples))) {
    pattern.push_back({x / 16.0, y / 16.0});
  }
  return pattern;
}

/// Shows the verdict something, and fails if that reveals a fault.
template <typename Show>
pru_status show(pru_scoreboard* board, const Show& action) noexcept {
  return guarded([&] {
    if (given(board, "scoreboard")->finished) throw InputError("the scoreboard has finished");
    const std::uint64_t before = board->verdict->tally().failed;
    action(*board->verdict);
    const std::uint64_t failed = board->verdict->tally().failed;
    if (failed == before) return;
    throw CheckFailure(before < board->reports.size()
                           ? board->reports[before]
                           : fmt::format("{} points have failed", failed));
  });
}

check::Conformance& conformant(pru_scoreboard* board) {
  auto* verdict = dynamic_cast<check::Conformance*>(given(board, "scoreboard")->verdict.get());
  if (verdict == nullptr) throw InputError("the bit-exact verdict leaves no choice open");
  return *verdict;
}

std::uint64_t count_named(const check::Tally& tally, std::string_view what) {
  for (std::size_t n = 0; n < check::kRuleCount; ++n) {
    if (same_word(check::rule_name(static_cast<check::Rule>(n)), what)) return tally.by_rule[n];
  }
  return named<std::uint64_t>("count", what,
                              {{"points", tally.points},
                               {"fragments", tally.fragments},
                               {"failed", tally.failed},
                               {"skipped", tally.skipped}});
}

}  // namespace
}  // namespace pru::c

using pru::c::given;
using pru::c::guarded;

pru_status pru_profile_create(const pru_config* config, pru_profile** profile) {
  return pru::c::create(profile, [&] {
    const pru::Config resolved = pru::c::resolved(config);
    return std::make_unique<pru_profile>(pru_profile{resolved, pru::check::Profile::of(resolved)});
  });
}

pru_status pru_profile_open(const char* path, pru_profile** profile) {
  return pru::c::create(profile, [&] {
    const auto design = pru::check::read_design_file(std::filesystem::path(given(path, "path")));
    return std::make_unique<pru_profile>(pru_profile{design.config.resolved(), design.profile()});
  });
}

void pru_profile_destroy(pru_profile* profile) { delete profile; }

pru_status pru_profile_config(const pru_profile* profile, pru_config** config) {
  return pru::c::create(config, [&] {
    return std::make_unique<pru_config>(pru_config{given(profile, "profile")->config});
  });
}

pru_status pru_profile_set_text(pru_profile* profile, const char* key, const char* value) {
  return guarded([&] {
    pru::c::set_key(given(profile, "profile")->promises, given(key, "key"), given(value, "value"));
  });
}

pru_status pru_profile_get_text(pru_profile* profile, const char* key, const char** value) {
  return guarded([&] {
    *given(value, "value") = "";  // A simulator copies an output string, whatever the status.
    const auto lines =
        pru::check::profile_key(given(key, "key")).print(given(profile, "profile")->promises);
    profile->text = fmt::format("{}", fmt::join(lines, "\n"));
    *value = profile->text.c_str();
  });
}

pru_status pru_profile_key(uint32_t index, const char** name) {
  return guarded([&] {
    const auto keys = pru::check::profile_keys();
    *given(name, "name") = index < keys.size() ? keys[index].name.c_str() : "";
    return index < keys.size() ? PRU_OK : PRU_NONE;
  });
}

pru_status pru_profile_set(pru_profile* profile, const char* key, double value) {
  return guarded(
      [&] { pru::c::set_promise(given(profile, "profile")->promises, given(key, "key"), value); });
}

pru_status pru_profile_lack(pru_profile* profile, const char* feature) {
  return guarded([&] {
    auto& lacks = given(profile, "profile")->promises.lacks;
    lacks.push_back(pru::check::feature_named(given(feature, "feature")));
  });
}

pru_status pru_profile_ignore(pru_profile* profile, const char* field) {
  return guarded([&] {
    pru::check::Fields& f = given(profile, "profile")->promises.fields;
    *pru::c::named<bool*>("field", given(field, "field"),
                          {{"mask", &f.mask},
                           {"coverage", &f.coverage},
                           {"fade", &f.fade},
                           {"s", &f.s},
                           {"t", &f.t},
                           {"alpha", &f.alpha},
                           {"color", &f.color},
                           {"z", &f.z}}) = false;
  });
}

pru_status pru_profile_move_sample(pru_profile* profile, uint32_t samples, uint32_t index, double x,
                                   double y) {
  return guarded([&] {
    if (samples < 2 || samples > pru::kMaxSamples || !std::has_single_bit(samples) ||
        index >= samples) {
      throw pru::InputError(
          fmt::format("there is no sample {} of {}; patterns have 2, 4, 8 or 16", index, samples));
    }
    pru::c::pattern_for(given(profile, "profile")->promises, samples)[index] = {x / 16, y / 16};
  });
}

pru_status pru_scoreboard_create_bit_exact(const pru_config* config, pru_scoreboard** scoreboard) {
  return pru::c::create(scoreboard, [&] {
    const pru::Config resolved = pru::c::resolved(config);
    return std::make_unique<pru_scoreboard>(resolved,
                                            std::make_unique<pru::check::BitExact>(resolved));
  });
}

pru_status pru_scoreboard_create_conformant(const pru_profile* profile,
                                            pru_scoreboard** scoreboard) {
  return pru::c::create(scoreboard, [&] {
    pru::check::Profile promises = given(profile, "profile")->promises;
    promises.driver_translates = true;
    return std::make_unique<pru_scoreboard>(profile->config,
                                            std::make_unique<pru::check::Conformance>(promises));
  });
}

void pru_scoreboard_destroy(pru_scoreboard* scoreboard) { delete scoreboard; }

pru_status pru_scoreboard_write(pru_scoreboard* scoreboard, uint32_t address, uint32_t value) {
  return pru::c::show(scoreboard, [&](pru::check::Verdict& verdict) {
    if (const auto reg = pru::c::written_register(address)) verdict.write(*reg, value);
  });
}

pru_status pru_scoreboard_vertex(pru_scoreboard* scoreboard, const pru_vertex* vertex) {
  return pru::c::show(scoreboard, [&](pru::check::Verdict& verdict) {
    const auto point = std::bit_cast<pru::Vertex>(*given(vertex, "vertex"));
    if (const auto before = scoreboard->input_tag; before && point.tag <= *before) {
      throw pru::InputError(fmt::format("tag {} follows {}: tags must grow", point.tag, *before));
    }
    scoreboard->input_tag = point.tag;
    verdict.draw({&point, 1});
  });
}

pru_status pru_scoreboard_quad(pru_scoreboard* scoreboard, const pru_quad* quad) {
  return pru::c::show(scoreboard, [&](pru::check::Verdict& verdict) {
    const auto beat = std::bit_cast<pru::Quad>(*given(quad, "quad"));
    verdict.burst({scoreboard->config, {}, {&beat, 1}});
  });
}

pru_status pru_scoreboard_fragment(pru_scoreboard* scoreboard, uint32_t tag, int32_t x, int32_t y,
                                   uint32_t mask, double coverage, double fade, double s, double t,
                                   double alpha, uint32_t color, double z) {
  return pru::c::show(scoreboard, [&](pru::check::FragmentVerdict& verdict) {
    const auto depth = static_cast<float>(z);
    const pru::Fragment fragment{x, y, mask, color, depth, coverage, fade, alpha, s, t};
    verdict.fragments_of(tag, {&fragment, 1});
  });
}

pru_status pru_scoreboard_finish(pru_scoreboard* scoreboard) {
  return guarded([&] {
    pru::check::Verdict& verdict = *given(scoreboard, "scoreboard")->verdict;
    if (!std::exchange(scoreboard->finished, true)) verdict.drained();
    const pru::check::Tally& tally = verdict.tally();
    if (!verdict.passed()) {
      throw pru::CheckFailure(fmt::format("{} of {} points failed; the first is {}", tally.failed,
                                          tally.points, verdict.failures().front().headline()));
    }
    if (tally.nothing_judged()) throw pru::CheckFailure("no point was judged");
  });
}

pru_status pru_scoreboard_summary(pru_scoreboard* scoreboard, const char** text) {
  return guarded([&] {
    *given(text, "text") = "";  // A simulator copies an output string, whatever the status.
    if (!given(scoreboard, "scoreboard")->finished) {
      throw pru::InputError("the scoreboard has not finished");
    }
    if (scoreboard->summary.empty()) {
      const auto lines = pru::check::closing_lines(scoreboard->verdict->summary());
      scoreboard->summary = fmt::format("{}", fmt::join(lines, "\n"));
    }
    *text = scoreboard->summary.c_str();
  });
}

pru_status pru_scoreboard_choices(pru_scoreboard* scoreboard, const char** record) {
  return guarded([&] {
    *given(record, "record") = "";
    const pru::check::Choices& choices = pru::c::conformant(scoreboard).choices();
    scoreboard->choices = choices.to_line();
    *record = scoreboard->choices.c_str();
  });
}

pru_status pru_scoreboard_merge_choices(pru_scoreboard* scoreboard, const char* record) {
  return pru::c::show(scoreboard, [&](pru::check::Verdict& /*verdict*/) {
    pru::c::conformant(scoreboard).merge(pru::check::Choices::from_line(given(record, "record")));
  });
}

pru_status pru_scoreboard_count(const pru_scoreboard* scoreboard, const char* what,
                                uint64_t* count) {
  return guarded([&] {
    const pru::check::Tally& tally = given(scoreboard, "scoreboard")->verdict->tally();
    *given(count, "count") = pru::c::count_named(tally, given(what, "what"));
  });
}

pru_status pru_scoreboard_failure(const pru_scoreboard* scoreboard, uint32_t index,
                                  const char** text) {
  return guarded([&] {
    *given(text, "text") = "";  // A simulator copies an output string, whatever the status.
    if (index >= given(scoreboard, "scoreboard")->reports.size()) return PRU_NONE;
    *text = scoreboard->reports[index].c_str();
    return PRU_OK;
  });
}

pru_status pru_scoreboard_picture(const pru_scoreboard* scoreboard, uint32_t index,
                                  const char* path) {
  return guarded([&] {
    const auto& failures = given(scoreboard, "scoreboard")->verdict->failures();
    if (index >= failures.size() || !pru::check::has_picture(failures[index])) return PRU_NONE;
    pru::io::write_file(given(path, "path"),
                        pru::check::failure_png(failures[index], scoreboard->y_down));
    return PRU_OK;
  });
}
