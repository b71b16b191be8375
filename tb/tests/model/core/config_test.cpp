#include "pru/core/config.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "pru/core/bounds.hpp"
#include "pru/core/error.hpp"

namespace pru {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Config, RefusesAValueOutsideTheRangeAndNamesTheRange) {
  for (const char* value : {"3", "17", "8.5", "8x", "", "nan", "auto"}) {
    EXPECT_THAT([&] { Config().set("coverage_bits", value); },
                ThrowsMessage<InputError>(HasSubstr("whole number from 4 to 16")))
        << value;
  }
}

TEST(Config, HintsAtAMisspeltKey) {
  EXPECT_THAT([] { Config().set("covrage_bits", "8"); },
              ThrowsMessage<InputError>(HasSubstr("did you mean 'coverage_bits'")));
}

TEST(Config, HintsAtTheRestOfAKey) {
  EXPECT_THAT([] { Config().set("Coverage", "8"); },
              ThrowsMessage<InputError>(HasSubstr("did you mean 'coverage_bits'")));
}

TEST(Config, RefusesCombinationsThatCannotWork) {
  const auto refusal = [](const Config& config, const char* text) {
    EXPECT_THAT([&] { (void)config.resolved(); }, ThrowsMessage<InputError>(HasSubstr(text)));
  };
  refusal({.max_size = 100}, "max_size = 100: it must be from 256 to 4096");
  refusal({.max_samples = 3}, "1, 2, 4, 8 or 16");
  refusal({.chord_bits = 8}, "chord_bits = 8: it must be from 9 to 20");
  refusal({.cordic_bits = 9}, "cordic_bits = 9");
  refusal({.min_disc_size = 2}, "min_disc_size = 2");
}

TEST(Config, ResolvingTwiceChangesNothingAtTheCorners) {
  for (const bool widest : {false, true}) {
    Config config;
    for (const ConfigKey& key : config_keys()) {
      if (key.kind == ConfigKey::Kind::kInner) continue;
      if (widest && key.kind == ConfigKey::Kind::kMethod) continue;  // No table is that large.
      config.set(key.name, key.text(widest ? key.max : key.min));
    }
    EXPECT_EQ(config.resolved().resolved(), config.resolved());
  }
}

TEST(Config, AutomaticWidthsKeepThePromisesAndNarrowerOnesDoNot) {
  EXPECT_TRUE(keeps_promises(Config().resolved()));
  EXPECT_TRUE(keeps_promises(
      Config{.attenuation_bits = 5, .coverage_bits = 16, .coord_bits = 6}.resolved()));
  for (const Config& config : {Config{.rsqrt_bits = 12}, Config{.area_bits = 9},
                               Config{.fade_ratio_bits = 8}, Config{.reciprocal_bits = 10}}) {
    EXPECT_FALSE(keeps_promises(config.resolved())) << to_text(config);
  }
}

TEST(Config, TextReadsBack) {
  const Config written{.min_disc_size = 0.25, .coverage_bits = 12, .area_bits = 20};
  Config read{.distance_bits = 9};
  std::istringstream text(to_text(written));
  for (std::string key, equals, value; text >> key >> equals >> value;) read.set(key, value);
  EXPECT_EQ(read, written);
}

}  // namespace
}  // namespace pru
