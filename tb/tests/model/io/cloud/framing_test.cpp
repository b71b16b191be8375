#include <fmt/core.h>
#include <sys/stat.h>

#include <cmath>

#include "tb/tests/support/cloud_support.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

DrawnCloud draw_text(const std::string& content, const io::CloudOptions& cloud = {},
                     const std::string& name = "a.csv") {
  io::InputOptions options;
  options.cloud = cloud;
  return DrawnCloud(io::Source::memory(content, name), options);
}

/// Points on a grid of 1/1024 in a box of `size`, so that adding `offset` is exact.
std::string box_cloud(int count, io::Vec3 size, double offset = 0) {
  Random random = seeded_random();
  const auto along = [&](double side) {
    return offset + std::floor(random.uniform(0, side) * 1024) / 1024;
  };
  std::string content;
  for (int i = 0; i < count; ++i) {
    const io::Vec3 p{along(size[0]), along(size[1]), along(size[2])};
    content += fmt::format("{} {} {}\n", p[0], p[1], p[2]);
  }
  return content;
}

/// 200 × 100 pixels, 10 units in front of the origin, where a unit is 5 pixels.
io::CloudOptions known_camera() {
  io::CloudOptions options;
  options.width = 200;
  options.height = 100;
  options.camera.up = {0, 0, 1};
  options.camera.eye = {0, -10, 0};
  options.camera.target = {0, 0, 0};
  options.camera.fov = 90;
  return options;
}

TEST(Framing, AGivenCameraProjectsAndClips) {
  const DrawnCloud cloud =
      draw_text("0 0 0\n0 -11 0\n0 20000 0\n4 10 -2\n0 -9.9 0\n21 0 0", known_camera());
  EXPECT_EQ(cloud.points, 6);
  ASSERT_EQ(cloud.vertices.size(), 3);
  EXPECT_FLOAT_EQ(cloud.vertices[2].x, 205);
  EXPECT_FLOAT_EQ(cloud.vertices[0].x, 100);
  EXPECT_THAT(cloud.vertices[0].eye, ElementsAre(0, 0, -1));
  const Vertex& far = cloud.vertices[1];
  EXPECT_EQ(far.tag, 3);
  EXPECT_FLOAT_EQ(far.x, 110);
  EXPECT_FLOAT_EQ(far.y, 45);
  EXPECT_THAT(far.eye, ElementsAre(0.4F, -0.2F, -2));
  EXPECT_GT(far.z, cloud.vertices[0].z);
  EXPECT_LT(far.z, 1);
}

TEST(Framing, AViewTurnsAboutTheUpAxis) {
  io::CloudOptions options;
  options.camera.up = {0, 0, 1};
  const auto order = [&](double azimuth, double elevation, const char* point) {
    options.camera.view = {azimuth, elevation};
    const auto v = draw_text(std::string("0 0 0\n") + point, options).vertices;
    return std::pair{std::lround((v.at(1).x - v[0].x) / 800), std::lround((v[1].y - v[0].y) / 800)};
  };
  EXPECT_EQ(order(0, 0, "1 0 0"), std::pair(1L, 0L));
  EXPECT_EQ(order(0, 0, "0 0 1"), std::pair(0L, 1L));
  EXPECT_EQ(order(90, 0, "0 1 0"), std::pair(1L, 0L));
  EXPECT_EQ(order(0, 90, "0 1 0"), std::pair(0L, 1L));
  EXPECT_EQ(order(90, 90, "0 1 0"), std::pair(1L, 0L));
}

TEST(Framing, ACloudFillsThePictureAtAnyScale) {
  for (const io::Vec3 size : {io::Vec3{1, 1, 1}, {1e6, 2e5, 1e3}, {0.1, 0.1, 9}, {5, 0, 5}}) {
    const DrawnCloud cloud = draw_text(box_cloud(2000, size));
    EXPECT_EQ(cloud.vertices.size(), 2000);
    EXPECT_NEAR(cloud.fill(), 0.92, 0.001);
    const auto x = std::ranges::minmax(cloud.vertices, {}, &Vertex::x);
    const auto y = std::ranges::minmax(cloud.vertices, {}, &Vertex::y);
    EXPECT_NEAR(x.min.x + x.max.x, 1024, 0.5);
    EXPECT_NEAR(y.min.y + y.max.y, 768, 0.5);
  }
}

TEST(Framing, StrayPointsDoNotShrinkThePicture) {
  const DrawnCloud cloud =
      draw_text("1e9 0 0\n0 -3e38 0\n1e300 0 0\n" + box_cloud(40000, {4, 3, 2}));
  EXPECT_EQ(cloud.vertices.size(), 40000);
  EXPECT_NEAR(cloud.fill(), 0.92, 0.03);
}

TEST(Framing, AThinFarFieldLeavesThePictureButReachesTheUnit) {
  std::string content = box_cloud(5000, {4, 4, 1});
  for (int i = 0; i < 36; ++i)
    content += fmt::format("{} {} 0\n", 25 * std::cos(i), 25 * std::sin(i));
  DrawnCloud cloud = draw_text(content);
  ASSERT_EQ(cloud.vertices.size(), 5036);
  cloud.vertices.resize(5000);
  EXPECT_NEAR(cloud.fill(), 0.92, 0.01);
}

TEST(Framing, SurveyCoordinatesLoseNothing) {
  const auto near = draw_text(box_cloud(500, {2, 1, 1})).vertices;
  const auto far = draw_text(box_cloud(500, {2, 1, 1}, 5648349)).vertices;
  ASSERT_EQ(far.size(), near.size());
  for (std::size_t i = 0; i < far.size(); ++i) {
    EXPECT_NEAR(far[i].x, near[i].x, 1e-3);
    EXPECT_NEAR(far[i].y, near[i].y, 1e-3);
  }
}

TEST(Framing, OnePointIsInTheMiddleAndNoneIsAWarning) {
  const DrawnCloud one = draw_text("7 8 9\n7 8 9");
  ASSERT_EQ(one.vertices.size(), 2);
  EXPECT_EQ(one.vertices[0].x, 512);
  EXPECT_EQ(one.vertices[0].y, 384);
  EXPECT_THAT(draw_text("nan 0 0").warnings, ElementsAre(HasSubstr("no valid points")));
  EXPECT_THAT(draw_text("0 -99 0", known_camera()).warnings,
              ElementsAre(HasSubstr("no point is in")));
}

TEST(Framing, AColourThatLacksAChannelIsAWarning) {
  EXPECT_THAT(draw_text("x y z red gren blue\n1 2 3 4 5 6").warnings,
              testing::Contains(HasSubstr("the colour has no green")));
  EXPECT_THAT(draw_text("x y z r\n1 2 3 4").warnings, ElementsAre());
}

TEST(Framing, ADepthImageIsSeenFromItsSensor) {
  const auto v =
      draw_text("FIELDS x y z\nWIDTH 2\nHEIGHT 2\nDATA ascii\n-1 -1 2\n2 -2 4\n-3 3 6\n1 1 2\n", {},
                "a.pcd")
          .vertices;
  ASSERT_EQ(v.size(), 4);
  EXPECT_LT(v[0].x, v[1].x);
  EXPECT_GT(v[0].y, v[2].y);
  EXPECT_FLOAT_EQ(v[0].y, v[1].y);
  EXPECT_FLOAT_EQ(v[0].x, v[2].x);
}

TEST(CloudState, IsSmoothAndAttenuatedUnlessToldOtherwise) {
  const DrawnCloud plain = draw_text(box_cloud(5000, {1, 1, 1}));
  EXPECT_EQ(plain.state.shape(kMaxSamples), Shape::kSmooth);
  EXPECT_TRUE(plain.state.has(control::kAttenuate));
  EXPECT_EQ(plain.state.get_float(Reg::kAttenuationC), 1);
  EXPECT_NEAR(plain.state.get_float(Reg::kPointSize), 5, 3);
  EXPECT_EQ(plain.state.clip_box(), (Box{0, 0, 1024, 768}));

  using Mode = io::CloudOptions::Mode;
  io::CloudOptions options;
  options.samples = 4;
  options.size_range = {2, 9};
  for (const auto& [mode, shape] : {std::pair{Mode::kSmooth, Shape::kSampledDisc},
                                    {Mode::kAliased, Shape::kAliased},
                                    {Mode::kSquare, Shape::kSquare}}) {
    options.mode = mode;
    const DrawnCloud cloud = draw_text("1 2 3", options);
    EXPECT_EQ(cloud.state.shape(kMaxSamples), shape);
    EXPECT_EQ(cloud.state.get_float(Reg::kSizeMax), 9);
    EXPECT_EQ(cloud.target.samples, 4);
  }
  options.samples = 3;
  EXPECT_THROW(draw_text("1 2 3", options), InputError);
}

TEST(CloudState, SizesComeFromTheFileUnlessOneIsGiven) {
  io::CloudOptions options = known_camera();
  const DrawnCloud sized = draw_text("x,y,z,size\n0,0,0,4.5\n0,0,0,", options);
  EXPECT_TRUE(sized.state.has(control::kVertexSize));
  EXPECT_EQ(sized.vertices.at(0).size, 4.5);
  EXPECT_EQ(sized.vertices.at(0).flags, Vertex::kSizeWritten);
  EXPECT_EQ(sized.vertices.at(1).size, sized.state.get_float(Reg::kPointSize));
  EXPECT_FLOAT_EQ(draw_text("x,y,z,radius\n0,0,0,0.3", options).vertices.at(0).size, 3);
  options.point_size = 7;
  const DrawnCloud given = draw_text("x,y,z,size\n0,0,0,4.5", options);
  EXPECT_FALSE(given.state.has(control::kVertexSize));
  EXPECT_EQ(given.state.get_float(Reg::kPointSize), 7);
}

TEST(CloudColors, FindsTheRangeOfTheFilesColours) {
  const auto color = [](const std::string& values) {
    return draw_text("x,y,z,r,g,b,a\n0,0,0," + values).vertices.at(0).color;
  };
  EXPECT_EQ(color("1,0.2,0,0.4"), rgba(255, 51, 0, 102));
  EXPECT_EQ(color("255,51,-3,102"), rgba(255, 51, 0, 102));
  EXPECT_EQ(color("65535,13107,0,0"), rgba(255, 51, 0, 255));
}

TEST(CloudColors, AStrayValueDoesNotDarkenTheRest) {
  const auto first_color = [](const std::string& usual, int count, const std::string& stray) {
    std::string content = "x,y,z,r,g,b\n";
    for (int i = 0; i < count; ++i) content += "0,0,0," + usual + '\n';
    return draw_text(content + "1,1,1,0,0," + stray).vertices.at(0).color;
  };
  EXPECT_EQ(first_color("1,0.2,0", 1, "1.0000001"), rgba(255, 51, 0));
  EXPECT_EQ(first_color("1,0.2,0", 1, "inf"), rgba(255, 51, 0));
  EXPECT_EQ(first_color("255,51,0", 99, "9999"), rgba(255, 51, 0));
  EXPECT_EQ(first_color("255,51,0", 98, "9999"), rgba(1, 0, 0));
}

TEST(CloudColors, OneOpaquePointShowsTheRangeOfAlpha) {
  std::string content = "x,y,z,r,g,b,a\n";
  for (int i = 0; i < 200; ++i) content += "0,0,0,9,9,9,1\n";
  EXPECT_EQ(draw_text(content + "1,1,1,9,9,9,255").vertices.at(0).color, rgba(9, 9, 9, 1));
}

TEST(CloudColors, InvisiblePointsAreCounted) {
  const std::string start = "x,y,z,r,g,b,a\n0,0,0,9,9,9,0\n1,0,0,9,9,9,0\n1,1,1,9,9,9,";
  EXPECT_THAT(draw_text(start + "255").warnings,
              ElementsAre(HasSubstr("note: an alpha of 0 makes 2 of the 3 points invisible")));
  EXPECT_THAT(draw_text(start + "0").warnings, IsEmpty());  // The column is not in use.
}

TEST(CloudColors, GrowLighterWithIntensityOrElseHeight) {
  const auto green = [](const DrawnCloud& cloud, std::size_t i) {
    return cloud.vertices.at(i).color >> 8 & 255;
  };
  const std::string content = "0 0 0 0.9\n1 1 1 0.1";
  EXPECT_GT(green(draw_text(content), 0), green(draw_text(content), 1));
  const DrawnCloud level = draw_text("0 0 0 0.5\n1 1 1 0.5");
  EXPECT_LT(green(level, 0), green(level, 1));
  io::CloudOptions options;
  options.coloring = io::CloudOptions::Coloring::kFile;
  EXPECT_THAT(refusal([&] { draw_text(content, options); }), HasSubstr("it has no colours"));
}

TEST(Input, FindsTheFormatByNameOrContent) {
  const auto format = [](const char* name, const char* content) {
    return io::input_format(io::Source::memory(content, name));
  };
  EXPECT_EQ(format("A.PLY", ""), io::InputFormat::kPly);
  EXPECT_EQ(format("a", "ply\n"), io::InputFormat::kPly);
  EXPECT_EQ(format("a.dat", "# c\nVERSION .7\nFIELDS x y z"), io::InputFormat::kPcd);
  EXPECT_EQ(format("a.txt", "x;y;z\n-1,5;2;3"), io::InputFormat::kXyz);
  EXPECT_EQ(format("a.txt", "glPointSize 2\npoint 1 2"), io::InputFormat::kScene);
  EXPECT_THAT(refusal([&] { format("a.e57", ""); }), HasSubstr("export it as PLY"));
  EXPECT_THAT(refusal([&] { format("a.spz", ""); }), HasSubstr("compressed Gaussian splats"));
  EXPECT_EQ(format("a.copc.LAZ", ""), io::InputFormat::kLaz);
  EXPECT_EQ(format("a", "LASF"), io::InputFormat::kLas);
  EXPECT_EQ(format("a", "# c\nmtllib a.mtl\nv 1 2 3\n"), io::InputFormat::kObj);
  EXPECT_EQ(format("a", "1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n"),
            io::InputFormat::kPtx);
  EXPECT_EQ(format("a", "2\n0 0 0\n1 0 0\n"), io::InputFormat::kXyz);
  EXPECT_EQ(format("a.txt", "Point X Y Z\nP1 1 2 3\nP2 4 5 6"), io::InputFormat::kXyz);
  EXPECT_EQ(format("a.txt", "piont 1 2 3\npoint 1 2 3\npoint 4 5 6"), io::InputFormat::kScene);
  EXPECT_THAT(refusal([&] { format("a.ply.gz", ""); }), HasSubstr("unpack it first"));
}

TEST(Input, RefusesACloudInAPipeWithoutWaitingForIt) {
  TempDir dir;
  const auto pipe = dir.path() / "a.ply";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  EXPECT_THAT(refusal([&] { return DrawnCloud(pipe); }), HasSubstr("not a pipe"));
}

TEST(Input, ABadCloudDrawsNothing) {
  const std::string content = box_cloud(3000, {1, 1, 1}) + "1 2 oops";
  Recording recording;
  EXPECT_THROW(io::read_input(io::Source::memory(content, "a.xyz"), {}, recording), InputError);
  EXPECT_THAT(recording.commands, IsEmpty());
}

TEST(Input, ProgressRisesToOne) {
  std::vector<double> parts;
  io::InputOptions options;
  options.progress = [&](double part) { parts.push_back(part); };
  const DrawnCloud cloud(io::Source::memory(box_cloud(20000, {1, 1, 1}), "a.xyz"), options);
  ASSERT_GT(parts.size(), 10);
  EXPECT_TRUE(std::ranges::is_sorted(parts));
  EXPECT_EQ(parts.back(), 1);
}

TEST(OtherToolsClouds, AreReadWholeAndFillThePicture) {
  if (data_dir().empty()) GTEST_SKIP() << "PRU_TEST_DATA is not set";
  struct Known {
    const char* name;
    std::uint64_t points;
    std::size_t valid;
  };
  int found = 0;
  for (const Known& known : {Known{"cloudcompare_scan_le.ply", 69792, 69792},
                             {"blender_suzanne_ascii.ply", 1966, 1966},
                             {"happly_shelf_be.ply", 50, 50},
                             {"cloudcompare_utm.xyz", 101, 101},
                             {"pcl_lamppost_ascii.pcd", 1771, 1771},
                             {"pcl_office_compressed.pcd", 307200, 254456}}) {
    if (!exists(data_dir() / known.name)) continue;
    ++found;
    SCOPED_TRACE(known.name);
    const DrawnCloud cloud(data_dir() / known.name);
    EXPECT_EQ(cloud.points, known.points);
    ASSERT_EQ(cloud.vertices.size(), known.valid);
    EXPECT_GT(cloud.fill(), 0.9);
    EXPECT_THAT(cloud.warnings, IsEmpty());
  }
  if (found == 0) GTEST_SKIP() << "PRU_TEST_DATA holds none of these files";
}

}  // namespace
}  // namespace pru::test
