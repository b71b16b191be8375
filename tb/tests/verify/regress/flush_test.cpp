// The regression notices a fault in the registers that keep a processor's bus from hanging.
#include "tb/tests/verify/regress/faulty.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::regress {
namespace {

std::string complaint_in_flush_scenes(const PinFault& fault) {
  std::vector<Scene> scenes = stimulus::directed_scenes(stimulus::Scope());
  std::erase_if(scenes, [](const Scene& scene) { return !scene.disturbances.flush; });
  const FaultyTarget target(fault);
  const auto failed = first_failure(target, scenes, *target.load(false));
  return failed ? failed->failure.message : "";
}

TEST(Flush, TheSoundUnitPasses) {
  EXPECT_EQ(complaint_in_flush_scenes(
                [](dut::Dut& good, dut::Inputs in, dut::Outputs& out) { good.cycle(in, out); }),
            "");
}

TEST(Flush, OneThatDoesNothingIsCaught) {
  EXPECT_THAT(complaint_in_flush_scenes([](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
                in.pwrite = in.pwrite && in.paddr != address::kFlush;
                good.cycle(in, out);
              }),
              HasSubstr("after a flush"));
}

TEST(Flush, AWriteReadyThatAlwaysReadsOneIsCaught) {
  EXPECT_THAT(complaint_in_flush_scenes([](dut::Dut& good, dut::Inputs in, dut::Outputs& out) {
                good.cycle(in, out);
                if (in.psel && in.paddr == address::kWriteReady) out.prdata = 1;
              }),
              HasSubstr("though WRITE_READY has read 1"));
}

}  // namespace
}  // namespace pru::regress
