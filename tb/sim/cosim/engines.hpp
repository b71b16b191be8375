// The two engines that hold RTL. The Dut is reset when one is made, and must outlive it.
#pragma once

#include <functional>
#include <memory>

#include "pru/core/engine.hpp"
#include "pru/tlm/options.hpp"
#include "tb/sim/cosim/report.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::cosim {

/// Told, after each batch of commands, whether the design has fallen silent (see Bench).
using SilenceHandler = std::function<void(bool)>;

/// The RTL alone. Its counters are read over APB or, if it has none, are the cycles, points, quads
/// and fragments at its ports. A hang, or a counter that those belie, throws PortFailure.
std::unique_ptr<Engine> make_rtl_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                        const Traffic& traffic = {}, SilenceHandler on_batch = {});

/// One SystemC simulation of the model, the RTL and a scoreboard. The sink gets the model's output.
/// `report` is complete after finish(); a mismatch throws nothing.
///
///     Report report;
///     auto engine = make_cosim_engine(config, sink, *dut, report);
///     commands.replay(*engine);
///     engine->finish();
///     for (const Failure& mismatch : report.mismatches) std::cerr << mismatch.message << '\n';
std::unique_ptr<Engine> make_cosim_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                          Report& report, const tlm::Options& options = {});

}  // namespace pru::cosim
