#include <fmt/core.h>
#include <sys/wait.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "tb/tests/support/cloud_support.hpp"
#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

/// A file of two points, laid out by the tables of ASPRS's specification.
struct LasFile {
  int minor = 2;
  int format = 2;
  std::size_t extra_bytes = 0;
  std::string variable_record{};
  std::array<std::uint16_t, 3> color{10, 20, 30};

  template <typename T>
  static std::string with(std::string content, std::size_t at, T value) {
    return content.replace(at, sizeof value, bytes_of(value));
  }

  [[nodiscard]] bool has_color() const {
    return format == 2 || format == 3 || format == 5 || format == 7 || format == 8 || format == 10;
  }

  [[nodiscard]] std::string record(std::array<std::int32_t, 3> steps) const {
    std::string bytes = bytes_of(steps) + bytes_of<std::uint16_t>(40000);
    bytes.append(format < 6 ? 6 : 8, '?');
    if (format != 0 && format != 2) bytes.append(8, 't');  // The time.
    if (has_color()) bytes += bytes_of(color);
    if (format == 8 || format == 10) bytes.append(2, 'n');                 // Near infrared.
    if (format == 4 || format == 5 || format >= 9) bytes.append(29, 'w');  // A wave packet.
    return bytes.append(extra_bytes, 'e');
  }

  [[nodiscard]] std::string content() const {
    std::string head = "LASF";
    head.resize(minor == 4 ? 375 : minor == 3 ? 235 : 227);
    head[24] = 1;
    head[25] = static_cast<char>(minor);
    head = with<std::uint16_t>(head, 94, head.size());
    head = with<std::uint32_t>(head, 96, head.size() + variable_record.size() + 2);
    head[100] = variable_record.empty() ? 0 : 1;
    head[104] = static_cast<char>(format);
    head = with<std::uint16_t>(head, 105, record({}).size());
    head[minor == 4 ? 247 : 107] = 2;
    head =
        with(head, 131, std::array<double, 12>{0.5, 0.25, 2, 1e9, 0, -1, 2e9, 0, 1, -1e9, 5, -1});
    return head + variable_record + "\xDD\xCC" + record({1, 2, 3}) + record({-2, INT32_MIN, 0});
  }
};

class Las : public ReaderTest {
 protected:
  Rows read(const io::Source& source) { return rows_of(*io::open_las(source, warn_)); }
  Rows read_bytes(const std::string& content) { return read(io::Source::memory(content, "l")); }
  std::string refuse(const std::string& content) {
    return refusal([&] { read_bytes(content); });
  }

  void expect_as_laspy(const std::string& extension) {
    const char* folder = std::getenv("PRU_LASPY_FILES");
    if (folder == nullptr) GTEST_SKIP() << "scripts/check-las runs this";
    std::size_t files = 0;
    std::size_t points = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() != extension) continue;
      const std::filesystem::path reference = entry.path().string() + ".ply";
      const Rows expected = rows_of(*io::open_ply(reference, warn_));
      EXPECT_TRUE(read(entry.path()) == expected) << entry.path();
      ++files;
      points += expected.size();
    }
    std::cout << "compared " << points << " points in " << files << " files\n";
    EXPECT_GT(points, 0);
    EXPECT_THAT(warnings_, IsEmpty());
  }
};

TEST_F(Las, ReadsEveryVersionAndPointFormat) {
  constexpr std::array kLastFormat{1, 1, 3, 5, 10};
  for (int minor = 0; minor <= 4; ++minor) {
    for (int format = 0; format <= kLastFormat.at(minor); ++format) {
      for (const std::size_t extra_bytes : {0, 5}) {
        const LasFile file{minor, format, extra_bytes};
        Rows expected{{1e9 + 0.5, 0.5, 5}, {1e9 - 1, -0x1p29, -1}};
        for (auto& row : expected) {
          if (file.has_color()) row.insert(row.end(), {10, 20, 30});
          row.push_back(40000);
        }
        EXPECT_EQ(read_bytes(file.content()), expected) << "1." << minor << ", format " << format;
      }
    }
  }
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Las, AColourHasEightBitsOrSixteen) {
  for (const int factor : {1, 256, 257}) {
    const auto wide = [&](int byte) { return static_cast<std::uint16_t>(byte * factor); };
    const std::string content = LasFile{.color = {wide(255), wide(200), wide(1)}}.content();
    EXPECT_EQ(DrawnCloud(io::Source::memory(content, "a.las")).vertices.at(0).color,
              rgba(255, 200, 1))
        << factor;
  }
}

TEST_F(Las, NamesTheByteOfAFault) {
  const std::string good = LasFile{.minor = 4}.content();
  const auto with = [&](std::size_t at, auto value) {
    return refuse(LasFile::with(good, at, value));
  };
  EXPECT_EQ(refuse(""), "l: the file is empty");
  EXPECT_THAT(with(0, 'l'), HasSubstr("l: byte 0: not a LAS or LAZ file"));
  EXPECT_THAT(with(24, '\2'), HasSubstr("l: byte 24: the file is LAS 2.4"));
  EXPECT_THAT(with(94, std::uint16_t{227}), HasSubstr("l: byte 94: the header has 227 bytes"));
  EXPECT_THAT(with(96, 374), HasSubstr("l: byte 96: the points start at byte 374"));
  EXPECT_THAT(with(104, '\13'), HasSubstr("l: byte 104: the point format is 11"));
  EXPECT_THAT(with(104, '\3'), HasSubstr("l: byte 105: a point has 26 bytes"));
  EXPECT_THAT(with(139, 0.0), HasSubstr("l: byte 139: the scale of y is 0"));
  EXPECT_THAT(with(171, double{INFINITY}), HasSubstr("l: byte 171: the offset of z is inf"));
  EXPECT_THAT(with(247, std::uint64_t{0x100000002}),
              HasSubstr("l: byte 247: 4294967298 points are more than the limit"));
  EXPECT_THAT(with(247, 4000000000U), HasSubstr("promises 4000000000 points, but only 2 follow"));
  for (std::size_t size = 1; size < good.size(); ++size) {
    EXPECT_THAT(refuse(good.substr(0, size)), testing::StartsWith("l: byte ")) << size;
  }
}

TEST_F(Las, ExtendedRecordsAreNotPoints) {
  std::string content = LasFile{.minor = 4}.content();
  content = LasFile::with<std::uint64_t>(content, 235, content.size()) + std::string(60, 0);
  content[243] = 1;
  EXPECT_EQ(read_bytes(content).size(), 2);
  EXPECT_THAT(warnings_, IsEmpty());
  EXPECT_THAT(refuse(LasFile::with(content, 247, 3)), HasSubstr("promises 3 points, but only 2"));
}

TEST_F(Las, WarnsOfAHeaderThatDisagreesWithThePoints) {
  EXPECT_EQ(read_bytes(LasFile::with(LasFile{.minor = 4}.content(), 107, 1)).size(), 1);
  EXPECT_EQ(read_bytes(LasFile::with(LasFile{}.content(), 211, 2.0)).size(), 2);
  EXPECT_THAT(warnings_,
              ElementsAre(HasSubstr("l: byte 107: warning: the header counts both 1 and 2"),
                          HasSubstr("ignored the data after the 1 points"),
                          HasSubstr("bounds leave out 1 of the 2 points")));
}

TEST_F(Las, KnowsAGeographicCoordinateSystem) {
  const auto in_degrees = [&](std::uint16_t kind, const std::string& body) {
    const std::string head("\0\0LASF_Projection\0", 18);
    const std::string content =
        LasFile{.variable_record = head + bytes_of(kind) + bytes_of<std::uint16_t>(body.size()) +
                                   std::string(32, 0) + body}
            .content();
    const auto reader = io::open_las(io::Source::memory(content, "l"), warn_);
    EXPECT_EQ(rows_of(*reader).at(0).at(1), 0.5);
    return reader->traits().in_degrees;
  };
  using Keys = std::array<std::uint16_t, 8>;
  EXPECT_TRUE(in_degrees(34735, bytes_of(Keys{1, 1, 0, 1, 1024, 0, 1, 2})));
  EXPECT_FALSE(in_degrees(34735, bytes_of(Keys{1, 1, 0, 1, 1024, 0, 1, 1})));
  EXPECT_TRUE(in_degrees(2112, R"(COMPD_CS["a",GEOGCS["b"]])"));
  EXPECT_FALSE(in_degrees(2112, R"(PROJCS["a",GEOGCS["b"]])"));
}

TEST_F(Las, AgreesWithLaspy) { expect_as_laspy(".las"); }

/// The fuzzer's seeds hold the same points as LAS and as LAZ. laspy wrote them.
std::filesystem::path lidar_seed(const std::string& name, const std::string& extension) {
  return source_dir() / "tb/tests/fuzz/seeds" / extension / (name + "." + extension);
}

TEST_F(Las, AUserWithoutLaszipIsToldHowToGetIt) {
  for (const std::string library : {"/none/liblaszip.so", "libm.so.6"}) {
    const auto result =
        run_pru({"run", lidar_seed("color", "laz")}, {.environment = {"PRU_LASZIP=" + library}});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, AllOf(HasSubstr("color.laz: a LAZ file needs the library LASzip"),
                                  HasSubstr("-c conda-forge laszip")));
  }
}

class Laz : public Las {
 protected:
  void SetUp() override {
    const std::string error = refusal([&] { read(lidar_seed("color", "laz")); });
    if (error.find("it is not installed") != std::string::npos) GTEST_SKIP() << error;
  }
  void TearDown() override { EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left"; }
};

TEST_F(Laz, GivesThePointsOfThePlainFile) {
  for (const char* name : {"color", "layered"}) {
    const Rows expected = read(lidar_seed(name, "las"));
    ASSERT_EQ(expected.size(), 40);
    EXPECT_EQ(read(lidar_seed(name, "laz")), expected);
    EXPECT_EQ(read_bytes(read_file(lidar_seed(name, "laz"))), expected);
  }
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_F(Laz, ReadersMayBeLeftHalfWay) {
  const auto path = lidar_seed("repeats", "laz");  // More than fits between the two processes.
  auto first = io::open_las(path, warn_);
  const auto second = io::open_las(path, warn_);
  first.reset();
  EXPECT_EQ(rows_of(*second).size(), 60000);
}

TEST_F(Laz, RefusesAFileThatIsCutShort) {
  const std::string good = read_file(lidar_seed("color", "laz"));
  EXPECT_THAT(refuse(good.substr(0, good.size() - 100)),
              HasSubstr("l: the file is damaged or cut short"));
  EXPECT_THAT(refuse(LasFile::with(good, 107, 4000000000U)), HasSubstr("of its 4000000000 points"));
  EXPECT_THAT(refuse(LasFile::with(LasFile{}.content(), 104, '\x82')),
              HasSubstr("l: the file is damaged"));
}

TEST_F(Laz, DamageIsAnErrorAndNeverACrash) {
  Random random = seeded_random();
  int refused = 0;
  for (const char* name : {"color", "layered"}) {
    const std::string good = read_file(lidar_seed(name, "laz"));
    for (int trial = 0; trial < 100; ++trial) {
      std::string content = good;
      for (int i = 0; i < 3; ++i) {
        content[random.bits() % content.size()] = static_cast<char>(random.bits());
      }
      const std::string error = refuse(content);
      if (error == "(accepted)") continue;
      EXPECT_THAT(error, testing::StartsWith("l: "));
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
}

TEST_F(Laz, AgreesWithLaspy) { expect_as_laspy(".laz"); }

std::filesystem::path lidar_file(const char* name) {
  return std::filesystem::path(PRU_TEST_LIDAR) / name;
}

TEST_F(Las, FilesOfOtherToolsFillThePicture) {
  if (!exists(lidar_file("pdal_simple.las"))) GTEST_SKIP() << "PRU_TEST_LIDAR is not set";
  for (const auto& [name, points] : {std::pair{"pdal_simple.las", 1065},
                                     {"pdal_color_1_2.las", 1065},
                                     {"pdal_1_4.las", 1000},
                                     {"pdal_two_scans.ptx", 8}}) {
    const DrawnCloud cloud(lidar_file(name));
    EXPECT_EQ(cloud.vertices.size(), points) << name;
    EXPECT_GT(cloud.fill(), 0.9) << name;
    EXPECT_THAT(cloud.warnings, IsEmpty());
  }
}

TEST_F(Laz, AFileOfAnotherToolGivesThePointsOfItsPlainTwin) {
  if (!exists(lidar_file("pdal_simple.laz"))) GTEST_SKIP() << "PRU_TEST_LIDAR is not set";
  EXPECT_EQ(read(lidar_file("pdal_simple.laz")), read(lidar_file("pdal_simple.las")));
}

}  // namespace
}  // namespace pru::test
