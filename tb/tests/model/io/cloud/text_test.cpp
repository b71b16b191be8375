#include <cmath>

#include "pru/io/config_file.hpp"
#include "pru/io/text/text_reader.hpp"
#include "pru/io/text/words.hpp"
#include "tb/tests/support/cloud_support.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

using namespace std::string_literals;

std::vector<std::string> lines_of(const io::Source& source) {
  io::TextReader text(source);
  std::vector<std::string> lines;
  while (const auto line = text.next_line()) {
    lines.emplace_back(*line);
    EXPECT_EQ(text.line_number(), lines.size());
  }
  return lines;
}

std::vector<std::string> lines_in(const std::string& content) {
  return lines_of(io::Source::memory(content, "t"));
}

std::string as_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) bytes += bytes_of(unit, big_endian);
  return bytes;
}

TEST(TextReader, TakesEveryLineEnd) {
  for (const char* content : {"a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb\r", "a\n\r\nb", "a\r\rb"}) {
    EXPECT_THAT(lines_in(content), ElementsAre("a", "", "b"));
  }
  EXPECT_THAT(lines_in(""), IsEmpty());
}

TEST(TextReader, GivesUtf8ForEveryEncoding) {
  const auto expected = ElementsAre("# é€", "2");
  EXPECT_THAT(lines_in("# é€\n2"), expected);
  EXPECT_THAT(lines_in("\xEF\xBB\xBF# é€\n\xEF\xBB\xBF"
                       "2"),
              expected);
  EXPECT_THAT(lines_in("# \xE9\x80\r\n2"), expected);
  for (const bool big_endian : {false, true}) {
    EXPECT_THAT(lines_in(as_utf16(u"\uFEFF# é€\r\n2", big_endian)), expected);
    EXPECT_THAT(lines_in(as_utf16(u"# é€\n2\n", big_endian)), expected);
    EXPECT_THAT(lines_in(as_utf16(u"a\U0001F600\u0A0D", big_endian)),
                ElementsAre("a\U0001F600\u0A0D"));
  }
}

TEST(TextReader, LinesCrossTheBuffersOfAFile) {
  Random random = seeded_random();
  std::vector<std::string> lines;
  std::string content;
  for (int i = 0; i < 100000; ++i) {
    lines.emplace_back(i % 20000 == 1 ? 200000 : random.integer(0, 3),
                       static_cast<char>('a' + i % 26));
    content += lines.back() + "\r\n";
  }
  TempDir dir;
  EXPECT_TRUE(lines_of(dir.write("é (1).txt", content)) == lines);
}

TEST(TextReader, RefusesWhatIsNotText) {
  const auto refuse = [](const std::string& content) {
    return refusal([&] { lines_in(content); });
  };
  EXPECT_EQ(lines_in(std::string(io::kMaxLineLength, 'x')).size(), 1);
  EXPECT_THAT(refuse("\n" + std::string(io::kMaxLineLength + 1, 'x')),
              HasSubstr("t:2: the line is longer"));
  EXPECT_THAT(refuse("abc\nd\0e"s), HasSubstr("t:2: a NUL byte"));
  EXPECT_THAT(refuse("\xFF\xFE\0\0a\0\0\0"s), HasSubstr("UTF-32"));
  EXPECT_THAT(refuse("\xFF\xFEx\0y"s), HasSubstr("t: byte 4: the file ends inside"));
  TempDir dir;
  EXPECT_THAT(refusal([&] { lines_of(dir.path() / "none"); }), HasSubstr("none: cannot open"));
  EXPECT_THAT(refusal([&] { lines_of(dir.path()); }), HasSubstr("cannot read: Is a directory"));
}

TEST(Words, ParsesWholeNumbersOnly) {
  EXPECT_EQ(io::parse_double("+1.5E3"), 1500);
  EXPECT_EQ(io::parse_double("\u2212.25"), -0.25);
  EXPECT_EQ(io::parse_float("1e39"), INFINITY);
  EXPECT_EQ(io::parse_float("-1000e-60"), 0);
  EXPECT_EQ(io::parse_double("0.001e400"), INFINITY);
  EXPECT_TRUE(std::isnan(io::parse_double("NaN").value_or(0)));
  // Just above a tie between two floats, which rounding by way of a double would miss.
  EXPECT_EQ(io::parse_float("16777217.0000000001"), 16777218.0F);
  for (const char* word : {"", "-", "+-1", "--1", "1 ", "1x", "1,5", "e5", "0x10"}) {
    EXPECT_FALSE(io::parse_double(word)) << word;
  }
  EXPECT_EQ(io::parse_integer("-0x1F"), -31);
  EXPECT_FALSE(io::parse_integer("9223372036854775808"));
  EXPECT_FALSE(io::parse_integer("1.0"));
}

TEST(Words, SplitsAndQuotes) {
  EXPECT_THAT(io::split_words(" a\u00A0b\tà "), ElementsAre("a", "b", "à"));
  EXPECT_EQ(io::quote("a\x1b[2J"), "'a\\x1b[2J'");
  EXPECT_LT(io::quote(std::string(1000, '\x80')).size(), 80);
}

Config config_in(const std::string& content) {
  Config config;
  io::read_config_file(io::Source::memory(content, "c"), config);
  return config;
}

TEST(ConfigFile, TakesWhatPeopleType) {
  Config expected;
  expected.coverage_bits = 12;
  expected.min_disc_size = 0.25;
  EXPECT_EQ(config_in("format = 1\n# note\n\ncoverage_bits = 12 # more\nmin_disc_size=0.25"),
            expected);
  EXPECT_EQ(
      config_in("\tCOVERAGE_BITS\u00A0= \"12.0\";\r\nmin_disc_size = 0,25 // x\r\narea_bits=Auto"),
      expected);
  EXPECT_EQ(config_in(to_text(expected.resolved())), expected.resolved());
}

TEST(ConfigFile, NamesTheLineAndTheCause) {
  const auto refuse = [](const std::string& content) {
    return refusal([&] { config_in(content); });
  };
  EXPECT_THAT(refuse("\ncoverage_bit = 8"),
              AllOf(HasSubstr("c:2: "), HasSubstr("'coverage_bits'?")));
  EXPECT_THAT(refuse("coverage_bits 8"), HasSubstr("c:1: 'coverage_bits 8' is not 'key = value'"));
  EXPECT_THAT(refuse("fade_bits = 8\nFade_Bits = 9"),
              HasSubstr("c:2: 'fade_bits' is set on line 1"));
  EXPECT_THAT(refuse("fade_bits ="), HasSubstr("c:1: the value is missing"));
  EXPECT_THAT(refuse("max_size = 2,048"), HasSubstr("may be 2048 or 2.048"));
  EXPECT_THAT(refuse("format = 2"), HasSubstr("this version reads format 1"));
}

TEST(ConfigFile, AFileThatSetsNoKeyGetsAWarning) {
  std::vector<std::string> warnings;
  for (const char* content : {"", "# a\n\n", "format = 1\n", "fade_bits = 8"}) {
    Config config;
    io::apply_config_file(io::Source::memory(content, "c"), config,
                          [&](const std::string& line) { warnings.push_back(line); });
  }
  EXPECT_EQ(warnings, std::vector<std::string>(3, "c: warning: the configuration sets no key"));
}

TEST(ConfigFile, ABadFileChangesNothing) {
  Config config;
  EXPECT_THROW(io::read_config_file(io::Source::memory("fade_bits=9\nfade=", "c"), config),
               InputError);
  EXPECT_EQ(config, Config{});
}

}  // namespace
}  // namespace pru::test
