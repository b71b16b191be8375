// The Python tests use these calls too, but never under the sanitizers.
#include "pru/c/arrays.h"

#include <gmock/gmock.h>

#include <array>
#include <bit>

#include "pru/core/address_map.hpp"
#include "pru/core/state.hpp"

namespace pru {
namespace {

TEST(CArrays, ABatchIsDrawnAndItsFragmentsAreJudged) {
  std::array<pru_vertex, 2> vertices{};
  for (std::uint32_t n = 0; n < 2; ++n) {
    vertices[n].x = vertices[n].y = 10.5F;
    vertices[n].tag = n;
  }
  pru_write size{1, address::of(Reg::kPointSize), std::bit_cast<std::uint32_t>(3.F)};
  const pru_batch batch{vertices.data(), vertices.size(), &size, 1};
  pru_fragment* fragments = nullptr;
  std::uint64_t count = 0;
  ASSERT_EQ(pru_batch_draw(&batch, nullptr, "exact", &fragments, &count), PRU_OK);
  EXPECT_EQ(count, 1 + 3 * 3);

  const auto verdict_on_first = [&](std::uint64_t shown) {
    const std::array<pru_setting, 2> settings{{{"verdict", "conformant"}, {"ignore", "alpha"}}};
    pru_scoreboard* board = nullptr;
    EXPECT_EQ(pru_scoreboard_open(nullptr, settings.data(), settings.size(), &board), PRU_OK);
    EXPECT_EQ(pru_scoreboard_batch(board, &batch), PRU_OK);
    pru_scoreboard_fragments(board, fragments, nullptr, nullptr, shown);
    const pru_status status = pru_scoreboard_finish(board);
    pru_scoreboard_destroy(board);
    return status;
  };
  EXPECT_EQ(verdict_on_first(count), PRU_OK);
  EXPECT_EQ(verdict_on_first(count - 1), PRU_FAILED);
  pru_free(fragments);
}

}  // namespace
}  // namespace pru
