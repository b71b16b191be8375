// The area estimate, against the samples that synthesis gave.
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "tb/explore/area_estimate.hpp"
#include "tb/tests/support/command_line.hpp"

namespace pru::explore {
namespace {

struct Sample {
  std::string name;
  Config config;
  double area = 0;
};

std::vector<Sample> stored_samples() {
  std::vector<Sample> samples;
  std::ifstream file(test::source_dir() / "tb/explore/area/samples.tsv");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream columns(line);
    Sample& sample = samples.emplace_back();
    std::string keys;
    std::getline(std::getline(columns, sample.name, '\t'), keys, '\t');
    std::istringstream settings(keys);
    for (std::string word; settings >> word;) {
      sample.config.set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
    }
    for (std::string word; columns >> word;)
      sample.area += std::stod(word.substr(word.find('=') + 1));
  }
  return samples;
}

TEST(AreaEstimate, IsWithinFivePercentOfSynthesisEvenWhereItWasNotFitted) {
  int unfitted = 0;
  for (const Sample& sample : stored_samples()) {
    EXPECT_NEAR(estimate_area(sample.config.resolved())["area_estimate"] / sample.area, 1, 0.05)
        << sample.name;
    unfitted += sample.name.starts_with("test") ? 1 : 0;
  }
  EXPECT_GE(unfitted, 20);
}

class AreaSamples : public test::CommandLine {
 protected:
  util::ProcessResult check(const std::string& rtl) {
    return bash("PRU_PROGRAM=$PRU PRU_NO_INSTALL=1 '" + test::source_dir().string() +
                "/scripts/fit-area' --check " + rtl);
  }
};

TEST_F(AreaSamples, AreListedWithTheLargestFirst) {
  EXPECT_THAT(pru({"config", "--config", "compact", "--print", "area"}).out,
              testing::ContainsRegex("^all +2\\.[0-9]{3} mm² +100.0%\ncap_table "));
}

TEST_F(AreaSamples, AreOfThisRtl) {
  const auto result = check("");
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

TEST_F(AreaSamples, AreStaleOnceAFifoHasMoreSlots) {
  bash("cp -r '" + test::source_dir().string() +
       "/rtl' .; sed -i 's/(pru_pkg::QuadFifoDepth)/(pru_pkg::QuadFifoDepth + 1)/' "
       "rtl/raster/pru_raster.sv");
  const auto result = check("rtl");
  EXPECT_EQ(result.status, 1) << result.err;
  EXPECT_THAT(result.out, testing::HasSubstr("sprite: quad_fifo was"));
}

}  // namespace
}  // namespace pru::explore
