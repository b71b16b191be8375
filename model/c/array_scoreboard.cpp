#include <algorithm>
#include <utility>

#include "pru/c/batch.hpp"
#include "pru/c/scoreboard.hpp"
#include "pru/check/bit_exact.hpp"
#include "pru/check/conformance.hpp"
#include "pru/check/design_file.hpp"

namespace pru::c {
namespace {

/// Changes the design as further lines of its file would, but that these go over the others.
void override_design(check::DesignFile& design, std::span<const pru_setting> settings,
                     std::vector<io::Setting>& for_profile) {
  std::vector<io::Setting> for_config;
  for (const auto& [key, value] : settings) {
    const io::Setting setting{given(key, "key"), given(value, "value")};
    if (setting.key == "verdict") {
      design.verdict = setting.value;
    } else if (setting.key == "config") {
      design.config = io::preset_or_file(setting.value, design.config, {});
    } else if (const check::ProfileKey* known = check::find_profile_key(setting.key)) {
      for_profile.push_back({known->name, setting.value});
    } else {
      for_config.push_back(setting);
    }
  }
  if (design.verdict == "bit-exact") {
    // A key of both the profile and the configuration says which of our bits are wanted.
    for (const io::Setting& setting : design.profile_settings) {
      if (std::ranges::count(config_keys(), setting.key, &ConfigKey::name) == 0) continue;
      design.config.set(setting.key, setting.value);
    }
    const auto is_of_fields = [](const io::Setting& setting) { return setting.key == "ignore"; };
    std::ranges::remove_copy_if(for_profile, std::back_inserter(for_config), is_of_fields);
  } else if (!design.verdict.empty() && design.verdict != "conformant") {
    throw InputError("the verdict is conformant or bit-exact, not '" + design.verdict + "'");
  }
  for (const io::Setting& setting : for_config) design.config.set(setting.key, setting.value);
}

/// Passes a whole input to a scoreboard.
class Feed final : public CommandTee {
 public:
  explicit Feed(pru_scoreboard& board) : CommandTee({board.verdict.get()}), board_(board) {
    if (board.finished || board.input_tag) throw InputError("the scoreboard has had its input");
  }
  void canvas(const Canvas& canvas) override {
    CommandTee::canvas(canvas);
    board_.y_down = canvas.y_down;
  }
  void draw(std::span<const Vertex> vertices) override {
    CommandTee::draw(vertices);
    if (!vertices.empty()) board_.input_tag = vertices.back().tag;
  }

 private:
  pru_scoreboard& board_;
};

}  // namespace
}  // namespace pru::c

using pru::c::given;
using pru::c::guarded;

pru_status pru_scoreboard_open(const char* design, const pru_setting* settings, uint64_t count,
                               pru_scoreboard** scoreboard) {
  return pru::c::create(scoreboard, [&] {
    pru::check::DesignFile file;
    if (design != nullptr) file = pru::check::read_design_file(std::filesystem::path(design));
    std::vector<pru::io::Setting> for_profile;
    pru::c::override_design(file, pru::c::given_array(settings, count, "settings"), for_profile);
    const pru::Config config = file.config.resolved();
    pru::check::Profile profile = file.profile();
    pru::check::apply_settings(for_profile, profile);
    pru::check::require_a_shape(profile);
    profile.driver_translates = true;
    std::unique_ptr<pru::check::FragmentVerdict> verdict;
    if (file.verdict == "bit-exact") {
      verdict = std::make_unique<pru::check::BitExact>(config, profile.fields);
    } else {
      verdict = std::make_unique<pru::check::Conformance>(profile);
    }
    return std::make_unique<pru_scoreboard>(config, std::move(verdict));
  });
}

pru_status pru_scoreboard_batch(pru_scoreboard* scoreboard, const pru_batch* batch) {
  return guarded([&] {
    pru::c::Feed feed(*given(scoreboard, "scoreboard"));
    pru::c::replay(*given(batch, "batch"), feed);
  });
}

pru_status pru_scoreboard_read(pru_scoreboard* scoreboard, const char* path, char** warnings) {
  return guarded([&] {
    pru::c::Feed feed(*given(scoreboard, "scoreboard"));
    pru::c::read_file(path, scoreboard->config, feed, warnings);
  });
}

pru_status pru_scoreboard_fragments(pru_scoreboard* scoreboard, const pru_fragment* fragments,
                                    const uint32_t* colors, const float* depths, uint64_t count) {
  return guarded([&] {
    if (given(scoreboard, "scoreboard")->finished) {
      throw pru::InputError("the scoreboard has finished");
    }
    const auto rows = pru::c::given_array(fragments, count, "fragments");
    for (std::size_t n = 0; n < rows.size(); ++n) {
      const auto& [tag, x, y, mask, coverage, fade, s, t, alpha] = rows[n];
      const pru::Fragment fragment{x,
                                   y,
                                   mask,
                                   colors != nullptr ? colors[n] : 0,
                                   depths != nullptr ? depths[n] : 0,
                                   coverage,
                                   fade,
                                   alpha,
                                   s,
                                   t};
      scoreboard->verdict->fragments_of(tag, {&fragment, 1});
    }
  });
}
