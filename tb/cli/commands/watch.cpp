#include <fmt/core.h>

#include "pru/check/conformance.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/design_option.hpp"
#include "tb/cli/failure_options.hpp"
#include "tb/cli/foreign_options.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/sim/dut/remote.hpp"
#include "tb/sim/ports/watcher.hpp"

namespace pru::cli {
namespace {

class WatchCommand : public Subcommand {
 public:
  [[nodiscard]] About about() const override {
    return {"watch",
            "Judge a design that a test in another simulator drives",
            "It reads the points, the state and the fragments from the ports that the design file "
            "maps, and judges them as `pru check` does. pru.cocotb.PortScoreboard runs it for you.",
            {{"pru watch --design gpu.design --simulator 3", "With a socket as descriptor 3"}}};
  }

  void declare(Options& options) override {
    design_.declare(options, config_, &profile_, nullptr);
    declare_simulator(options, remote_);
    failures_.declare(options, "the design file");
    profile_.declare(options);
    config_.declare(options);
  }

  int run() override {
    if (!remote_ || design_.file().ports.empty()) {
      throw UsageError("watch needs --simulator, and a --design that maps the ports");
    }
    if (!profile_.conformant()) throw UsageError("watch has only the conformant verdict");
    const check::Profile profile = profile_.load(config_.load());
    const auto map = ports::map_ports(design_.file(), profile, remote_->signals());
    if (map->has_our_ports) throw UsageError("watch needs a design file with in. and out. keys");
    FailurePicture picture(failures_, design_.path(), design_.files());
    check::Conformance verdict(profile);
    verdict.most_failures = failures_.most_failures;
    verdict.on_failure = [&](const check::Failure& failure) {
      print(failure.message() + '\n');
      picture.offer(failure, !profile.flips_t());
    };

    dut::RemotePins pins(remote_);
    pins.ports.assign(map->ports.begin(), map->ports.begin() + std::ssize(pins.ports));
    ports::Watcher watcher(*map, pins.memory(), pins.unknown(), verdict);
    pins.watch(pins.ports.at(map->clocks.front().port()));
    std::string port_failure;
    try {
      while (pins.next_edge()) watcher.edge();
      watcher.finish();
    } catch (const dut::PortFailure& failure) {
      port_failure = fmt::format("FAIL: in cycle {}: {}", failure.cycle, failure.what());
    }
    if (const auto line = picture.save()) print(*line + '\n');
    if (!port_failure.empty()) throw CheckFailure(port_failure);
    const check::Summary summary = verdict.summary();
    print(join(check::closing_lines(summary), "\n") + '\n');
    return status_of(summary);
  }

 private:
  std::shared_ptr<dut::Remote> remote_;
  DesignOption design_;
  ProfileOptions profile_;
  ConfigOptions config_;
  FailureOptions failures_;
};

}  // namespace

std::unique_ptr<Subcommand> make_watch_command() { return std::make_unique<WatchCommand>(); }

}  // namespace pru::cli
