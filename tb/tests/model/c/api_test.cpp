#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <cstddef>
#include <sstream>
#include <thread>

#include "pru/c/pru.h"
#include "pru/core/beat_buffer.hpp"
#include "pru/fixed/engine.hpp"
#include "tb/tests/support/sanitizers.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/stimulus/random_commands.hpp"

namespace pru::test {
namespace {

using testing::HasSubstr;

#define SAME_PLACE(c_type, type, field) \
  static_assert(offsetof(c_type, field) == offsetof(type, field))
SAME_PLACE(pru_vertex, Vertex, eye);
SAME_PLACE(pru_vertex, Vertex, size);
SAME_PLACE(pru_vertex, Vertex, color);
SAME_PLACE(pru_vertex, Vertex, tag);
SAME_PLACE(pru_setup, pru::Setup, derived);
SAME_PLACE(pru_setup, pru::Setup, shape);
SAME_PLACE(pru_quad, Quad, fade);
SAME_PLACE(pru_quad, Quad, alpha);
SAME_PLACE(pru_quad, Quad, mask);
SAME_PLACE(pru_quad, Quad, coverage);
SAME_PLACE(pru_quad, Quad, t);

void expect_refused(pru_status status, const std::string& message) {
  EXPECT_EQ(status, PRU_BAD_INPUT);
  EXPECT_THAT(pru_last_error(), HasSubstr(message));
}

/// Plays commands into a model and, if there is one, a scoreboard. Returns the model's quads.
std::vector<Quad> play(const Recording& input, const pru_config* config,
                       pru_scoreboard* board = nullptr) {
  pru_model* model = nullptr;
  EXPECT_EQ(pru_model_create(config, &model), PRU_OK);
  std::vector<Quad> quads;
  for (const Command& command : input.commands) {
    if (const auto* write = std::get_if<Write>(&command)) {
      pru_model_write(model, address::of(write->reg), write->value);
      if (board != nullptr) pru_scoreboard_write(board, address::of(write->reg), write->value);
      continue;
    }
    const auto vertex = std::bit_cast<pru_vertex>(std::get<Vertex>(command));
    std::uint32_t count = 0;
    pru_model_draw(model, &vertex, &count);
    if (board != nullptr) pru_scoreboard_vertex(board, &vertex);
    pru_quad quad;
    for (std::uint32_t i = 0; i < count; ++i) {
      pru_model_quad(model, i, &quad);
      quads.push_back(std::bit_cast<Quad>(quad));
      if (board != nullptr) pru_scoreboard_quad(board, &quad);
    }
    EXPECT_EQ(pru_model_quad(model, count, &quad), PRU_NONE);
  }
  pru_model_destroy(model);
  return quads;
}

TEST(CLibrary, ServesAProgramInC) {
  // 255 π/4 is 200.3.
  EXPECT_EQ(util::run_process({PRU_C_USER}).out,
            "1 quad: point 7 at (4, 4), coverage 200\n"
            "no register can be written at address 0x000\n");
}

TEST(CLibrary, ExportsWhatTheHeaderAndThePackageDeclareAndNeedsNoSystemC) {
  const std::string header = read_file(source_dir() / "model/c/pru.h");
  const std::string for_arrays = read_file(source_dir() / "model/c/arrays.h");
  const std::string package = read_file(source_dir() / "model/c/pru_dpi_pkg.sv");
  std::istringstream symbols(
      util::run_process({"nm", "-D", "--defined-only", "-j", PRU_LIBRARY}).out);
  int functions = 0;
  for (std::string symbol; symbols >> symbol;) {
    if (symbol == "PRU_1") continue;
    const std::string name = ' ' + symbol.substr(0, symbol.find('@'));
    if (name.starts_with(" pru_dpi_")) {
      EXPECT_NE(package.find(name + " ="), std::string::npos) << symbol;
      continue;
    }
    if (for_arrays.find(name + '(') != std::string::npos) continue;
    EXPECT_NE(header.find(name + '('), std::string::npos) << symbol;
    EXPECT_NE(package.find(name + '('), std::string::npos) << symbol;
    ++functions;
  }
  EXPECT_GE(functions, 34);
  const std::string needs = util::run_process({"readelf", "-d", PRU_LIBRARY}).out;
  EXPECT_THAT(needs, HasSubstr("[libpru.so." + std::to_string(PRU_API_VERSION) + "]"));
  EXPECT_THAT(needs, Not(HasSubstr("libsystemc")));
}

TEST(CLibrary, ItsHeaderGoesWithTheOneThatASimulatorWrites) {
  test::TempDir dir;
  dir.write("top.sv", "module top; import pru_dpi_pkg::*; endmodule\n");
  dir.write("after.cpp", "#include \"Vtop__Dpi.h\"\n#include \"pru.h\"\n");
  dir.write("before.cpp", "#include \"pru.h\"\n#include \"Vtop__Dpi.h\"\n");
  const std::string script =
      R"(verilator --cc --dpi-hdr-only --top-module top "$0/pru_dpi_pkg.sv" top.sv &&
         grep -q config_create obj_dir/Vtop__Dpi.h &&
         c++ -fsyntax-only -Iobj_dir -I"$0" -I"$(verilator --getenv VERILATOR_ROOT)/include/vltstd" *.cpp)";
  const auto result = util::run_process({"bash", "-c", script, source_dir() / "model/c"},
                                        {.directory = dir.path()});
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST(CModel, InstancesInTwoThreadsEachMatchFixed) {
  Random random = seeded_random();
  const Recording input = stimulus::random_commands(random, 2000, {.extreme = true});
  const auto compare = [&](const char* bits) {
    Config config;
    config.set("coverage_bits", bits);
    BeatBuffer expected;
    input.replay(*fixed::make_engine(config, expected));
    pru_config* handle = nullptr;
    pru_config_create(&handle);
    pru_config_set(handle, "coverage_bits", bits);
    EXPECT_TRUE(play(input, handle) == expected.quads);
    pru_config_destroy(handle);
  };
  const std::jthread other(compare, "5");
  compare("12");
}

TEST(CModel, GivesTheSetupOfAPointThatIsNotDiscarded) {
  pru_model* model = nullptr;
  pru_model_create(nullptr, &model);
  pru_vertex vertex{};
  std::uint32_t count = 0;
  pru_setup setup;
  vertex.x = 2.5F;
  pru_model_draw(model, &vertex, &count);
  ASSERT_EQ(pru_model_setup(model, &setup), PRU_OK);
  EXPECT_EQ(setup.x, 640);
  vertex.x = NAN;
  pru_model_draw(model, &vertex, &count);
  EXPECT_EQ(pru_model_setup(model, &setup), PRU_NONE);
  EXPECT_EQ(pru_model_write(model, address::kClear, 0), PRU_OK);
  expect_refused(pru_model_write(model, address::kState + 1, 0), "0x041");
  expect_refused(pru_model_draw(model, nullptr, &count), "vertex is NULL");
  expect_refused(pru_model_draw(nullptr, &vertex, &count), "model is NULL");
  pru_model_destroy(model);
}

TEST(CConfig, RefusesWhatCannotWork) {
  TempDir dir;
  pru_config* config = nullptr;
  pru_config_create(&config);
  expect_refused(pru_config_set(config, "coverage_bit", "9"), "did you mean 'coverage_bits'");
  expect_refused(pru_config_read(config, dir.write("bad.cfg", "\nx\n").c_str()), "bad.cfg:2: ");
  EXPECT_EQ(pru_config_read(config, dir.write("a.cfg", "fade_bits = 9").c_str()), PRU_OK);
  double value = 0;
  pru_config_get(config, "fade_bits", &value);
  EXPECT_EQ(value, 9);
  pru_config_set(config, "max_samples", "3");
  auto* model = reinterpret_cast<pru_model*>(&value);
  expect_refused(pru_model_create(config, &model), "max_samples");
  EXPECT_EQ(model, nullptr);
  std::jthread([] { EXPECT_STREQ(pru_last_error(), ""); }).join();
  pru_config_destroy(config);
}

TEST(CInput, StreamsCommandsAndThenTheFault) {
  TempDir dir;
  pru_input* input = nullptr;
  expect_refused(pru_input_open("absent.scene", nullptr, &input), "absent.scene: ");
  std::string scene = "glPointSize 3\n";
  for (int i = 0; i < 20'000; ++i) scene += "point 1 2\n";

  pru_command command;
  for (const bool faulty : {false, true}) {
    const auto path = dir.write("a.scene", scene + (faulty ? "nonsense\n" : ""));
    ASSERT_EQ(pru_input_open(path.c_str(), nullptr, &input), PRU_OK);
    std::uint32_t points = 0;
    pru_status status = PRU_OK;
    while ((status = pru_input_next(input, &command)) == PRU_OK) {
      if (command.is_write != 0) continue;
      ASSERT_EQ(command.vertex.tag, points++);
    }
    if (faulty) {
      expect_refused(status, "a.scene:20002: ");
    } else {
      EXPECT_EQ(status, PRU_NONE);
      EXPECT_EQ(points, 20'000);
    }
    pru_input_destroy(input);
  }
  // A reader that is given up must end.
  ASSERT_EQ(pru_input_open((dir.path() / "a.scene").c_str(), nullptr, &input), PRU_OK);
  pru_input_destroy(input);
}

class CScoreboard : public testing::Test {
 protected:
  CScoreboard() { pru_profile_create(nullptr, &profile_); }
  ~CScoreboard() override {
    pru_scoreboard_destroy(board_);
    pru_profile_destroy(profile_);
  }

  void start(bool conformant) {
    pru_scoreboard_destroy(board_);
    ASSERT_EQ(conformant ? pru_scoreboard_create_conformant(profile_, &board_)
                         : pru_scoreboard_create_bit_exact(nullptr, &board_),
              PRU_OK);
  }

  void submit(std::uint32_t tag) {
    const auto vertex = std::bit_cast<pru_vertex>(Vertex{.x = 4.5F, .y = 4.5F, .tag = tag});
    ASSERT_EQ(pru_scoreboard_vertex(board_, &vertex), PRU_OK);
  }

  pru_status show(std::uint32_t tag, int x, double coverage = 1, std::uint32_t mask = 1) {
    return pru_scoreboard_fragment(board_, tag, x, 4, mask, coverage, 1, 0, 0, coverage, ~0U, 0);
  }

  /// The verdict on a disc of diameter 1, whose area is 0.785.
  pru_status judge_disc(bool conformant, double coverage) {
    start(conformant);
    pru_scoreboard_write(board_, address::of(Reg::kControl), control::kSmooth);
    submit(0);
    show(0, 4, coverage);
    return pru_scoreboard_finish(board_);
  }

  pru_profile* profile_ = nullptr;
  pru_scoreboard* board_ = nullptr;
};

TEST_F(CScoreboard, BothVerdictsPassTheModel) {
  Random random = seeded_random();
  const Recording input = stimulus::random_commands(random, 300);
  for (const bool conformant : {false, true}) {
    start(conformant);
    play(input, nullptr, board_);
    EXPECT_EQ(pru_scoreboard_finish(board_), PRU_OK) << pru_last_error();
    std::uint64_t points = 0;
    pru_scoreboard_count(board_, "points", &points);
    EXPECT_EQ(points, 300);
  }
}

TEST_F(CScoreboard, AFaultIsReportedWhenTheNextPointBegins) {
  for (const bool conformant : {false, true}) {
    start(conformant);
    submit(0);
    submit(1);
    EXPECT_EQ(show(0, 4), PRU_OK);
    EXPECT_EQ(show(0, 4), PRU_OK);
    EXPECT_EQ(show(1, 4), PRU_FAILED);
    EXPECT_THAT(pru_last_error(), HasSubstr("point 0, pixel (4, 4): repeated fragment"));
    EXPECT_EQ(pru_scoreboard_finish(board_), PRU_FAILED);
    EXPECT_THAT(pru_last_error(), HasSubstr("1 of 2 points failed"));

    const char* text = nullptr;
    EXPECT_EQ(pru_scoreboard_failure(board_, 0, &text), PRU_OK);
    EXPECT_THAT(text, HasSubstr("rule: "));
    EXPECT_EQ(pru_scoreboard_failure(board_, 1, &text), PRU_NONE);
    const TempDir dir;
    EXPECT_EQ(pru_scoreboard_picture(board_, 0, (dir.path() / "a.png").c_str()), PRU_OK);
    EXPECT_THAT(read_file(dir.path() / "a.png"), testing::StartsWith("\x89PNG"));
    expect_refused(show(1, 4), "has finished");
  }
}

TEST_F(CScoreboard, TheProfileDecides) {
  EXPECT_EQ(judge_disc(false, 200 / 255.0), PRU_OK);
  EXPECT_EQ(judge_disc(false, 201 / 255.0), PRU_FAILED);
  EXPECT_EQ(judge_disc(true, 201 / 255.0), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.75), PRU_FAILED);
  pru_profile_set(profile_, "coverage-tolerance", 1 / 15.0);
  EXPECT_EQ(judge_disc(true, 0.75), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.5), PRU_FAILED);
  pru_profile_ignore(profile_, "coverage");
  pru_profile_ignore(profile_, "alpha");
  EXPECT_EQ(judge_disc(true, 0.5), PRU_OK);
  pru_profile_lack(profile_, "smooth");
  EXPECT_EQ(judge_disc(true, 0.5), PRU_FAILED);
  EXPECT_STREQ(pru_last_error(), "no point was judged");
}

TEST_F(CScoreboard, ASampleCanBeMoved) {
  // Into the pixel's corner, which a disc of diameter 1 does not reach.
  ASSERT_EQ(pru_profile_move_sample(profile_, 2, 1, 1, 1), PRU_OK);
  for (const std::uint32_t mask : {1, 3}) {
    start(true);
    pru_scoreboard_write(board_, address::of(Reg::kSamplesLog2), 1);
    submit(0);
    show(0, 4, 1, mask);
    EXPECT_EQ(pru_scoreboard_finish(board_), mask == 1 ? PRU_OK : PRU_FAILED);
  }
}

TEST_F(CScoreboard, ReadsADesignFile) {
  TempDir dir;
  const auto open = [&](std::string_view text) {
    pru_profile_destroy(profile_);
    return pru_profile_open(dir.write("a.design", text).c_str(), &profile_);
  };
  ASSERT_EQ(open("source = absent.sv\ncoverage_bits = 4\n"), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.75), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.5), PRU_FAILED);
  pru_config* config = nullptr;
  double bits = 0;
  ASSERT_EQ(pru_profile_config(profile_, &config), PRU_OK);
  pru_config_get(config, "coverage_bits", &bits);
  pru_config_destroy(config);
  EXPECT_EQ(bits, 4);

  ASSERT_EQ(open("out.x,y = px py\n"), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.5), PRU_OK) << "coverage is not mapped";
  expect_refused(open("api = gl\nsubpixel_bit = 4\n"), "a.design:2: unknown key 'subpixel_bit'");
  EXPECT_EQ(profile_, nullptr);
  expect_refused(pru_profile_open(nullptr, &profile_), "path is NULL");
}

TEST_F(CScoreboard, SetsAnyKeyByName) {
  const auto get = [&](const char* key) {
    const char* value = nullptr;
    EXPECT_EQ(pru_profile_get_text(profile_, key, &value), PRU_OK) << key;
    return std::string(value);
  };
  int keys = 0;
  for (const char* key = nullptr; pru_profile_key(keys, &key) == PRU_OK; ++keys) {
    const std::string value = get(key);
    if (value.empty()) continue;
    EXPECT_EQ(pru_profile_set_text(profile_, key, value.c_str()), PRU_OK) << pru_last_error();
    EXPECT_EQ(get(key), value);
  }
  EXPECT_GE(keys, 21);
  EXPECT_EQ(judge_disc(true, 0.75), PRU_FAILED);
  ASSERT_EQ(pru_profile_set_text(profile_, "coverage-tolerance", " 1/15"), PRU_OK);
  EXPECT_EQ(judge_disc(true, 0.75), PRU_OK);

  for (const char* pattern : {"1,1 2,2", "1,1 2,2 3,3 4,4", "4,4 12,12"}) {
    ASSERT_EQ(pru_profile_set_text(profile_, "sample_positions", pattern), PRU_OK);
  }
  EXPECT_EQ(get("sample_positions"), "1,1 2,2 3,3 4,4\n4,4 12,12");
  expect_refused(pru_profile_set_text(profile_, "disc_sizes", "8,1"), "disc_sizes: ");
  EXPECT_EQ(get("disc_sizes"), "1/8,256");
  expect_refused(pru_profile_set_text(profile_, "has", ""), "needs a value");
  expect_refused(pru_profile_set_text(profile_, "has", "fade"), "no shape");
  expect_refused(pru_profile_set_text(profile_, "lack", "fade"), "did you mean 'lacks'");
}

TEST_F(CScoreboard, RefusesMisuse) {
  expect_refused(pru_profile_set(profile_, "subpixel_bits", 4), "did you mean 'subpixel-bits'");
  expect_refused(pru_profile_set(profile_, "subpixel-bits", 4.5), "cannot be 4.5");
  expect_refused(pru_profile_set(profile_, "z-tolerance", NAN), "cannot be nan");
  expect_refused(pru_profile_move_sample(profile_, 4, 4, 0, 0), "no sample 4 of 4");
  pru_profile_set(profile_, "subpixel-bits", 99);
  expect_refused(pru_scoreboard_create_conformant(profile_, &board_), "subpixel bits is 99");
  start(false);
  submit(5);
  const pru_vertex earlier{};
  expect_refused(pru_scoreboard_vertex(board_, &earlier), "tags must grow");
}

// One test, since the build is most of its time.
TEST(DpiExample, PassesOurRtlAndFindsPlantedFaults) {
  const TempDir dir;
  const auto root = source_dir();
  const auto built = util::run_process({root / "tb/examples/dpi/compile", root / "rtl",
                                        root / "model/c/pru_dpi_pkg.sv", PRU_LIBRARY, dir.path()});
  ASSERT_EQ(built.status, 0) << built.out << built.err;
  util::ProcessOptions options{.directory = dir.path()};
  if (test::kSanitized) {
    // The library is instrumented and the bench is not, so the runtime must be loaded first.
    const std::string runtime = util::run_process({"g++", "-print-file-name=libasan.so"}).out;
    options.environment = {"LD_PRELOAD=" + runtime.substr(0, runtime.find('\n'))};
  }
  const auto run = [&](const std::string& argument) {
    const std::string scene = root / "tb/examples/icarus/tour.scene";
    return util::run_process({dir.path() / "bench", "+input=" + scene, "+pictures=f", argument},
                             options);
  };

  const auto sound = run("+sound");
  EXPECT_EQ(sound.status, 0);
  EXPECT_THAT(sound.out, AllOf(HasSubstr("bit-exact: PASS"), HasSubstr("conformant: PASS")));
  const auto inexact = run("+fault=lsb");
  EXPECT_NE(inexact.status, 0);
  EXPECT_THAT(inexact.out, AllOf(HasSubstr("bit-exact: FAIL"), HasSubstr("conformant: PASS")));
  const auto wrong = run("+fault=drop");
  EXPECT_NE(wrong.status, 0);
  EXPECT_THAT(wrong.out, AllOf(HasSubstr("bit-exact: FAIL"), HasSubstr("conformant: FAIL"),
                               HasSubstr("missing fragment")));
  EXPECT_TRUE(exists(dir.path() / "f0.png"));
}

}  // namespace
}  // namespace pru::test
