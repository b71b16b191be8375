#include <gmock/gmock.h>

#include "pru/c/pru.h"
#include "pru/core/state.hpp"

namespace pru {
namespace {

// Judges sprites of size 1 on the edge between two pixels, of which the design draws one.
class TiedBoard {
 public:
  TiedBoard() {
    pru_profile* profile = nullptr;
    pru_profile_create(nullptr, &profile);
    for (const char* field : {"s", "t"}) pru_profile_ignore(profile, field);
    pru_scoreboard_create_conformant(profile, &board);
    pru_profile_destroy(profile);
    pru_scoreboard_write(board, address::of(Reg::kControl), control::kSquare);
  }
  ~TiedBoard() { pru_scoreboard_destroy(board); }
  TiedBoard(const TiedBoard&) = delete;
  TiedBoard& operator=(const TiedBoard&) = delete;

  void draw(std::uint32_t tag, int edge, int pixel) const {
    pru_vertex vertex{};
    vertex.x = static_cast<float>(edge);
    vertex.y = 4.5F;
    vertex.tag = tag;
    pru_scoreboard_vertex(board, &vertex);
    pru_scoreboard_fragment(board, tag, pixel, 4, 1, 1, 1, 0, 0, 0, 0, 0);
  }
  [[nodiscard]] std::string text_of(pru_status (*get)(pru_scoreboard*, const char**)) const {
    const char* text = nullptr;
    EXPECT_EQ(get(board, &text), PRU_OK);
    return text;
  }

  pru_scoreboard* board = nullptr;
};

TEST(CChoices, HoldWithinARun) {
  const TiedBoard tied;
  tied.draw(0, 4, 3);
  tied.draw(1, 8, 8);
  EXPECT_EQ(pru_scoreboard_finish(tied.board), PRU_FAILED);
  EXPECT_THAT(tied.text_of(pru_scoreboard_summary), testing::HasSubstr("1 inconsistent"));
}

TEST(CChoices, HoldFromOneRunToTheNext) {
  const TiedBoard first;
  first.draw(0, 4, 3);
  ASSERT_EQ(pru_scoreboard_finish(first.board), PRU_OK) << pru_last_error();
  EXPECT_THAT(first.text_of(pru_scoreboard_summary), testing::EndsWith("not judged: s, t"));
  for (const int pixel : {7, 8}) {
    const TiedBoard next;
    pru_scoreboard_merge_choices(next.board, first.text_of(pru_scoreboard_choices).c_str());
    next.draw(0, 8, pixel);
    EXPECT_EQ(pru_scoreboard_finish(next.board), pixel == 7 ? PRU_OK : PRU_FAILED);
  }
}

}  // namespace
}  // namespace pru
