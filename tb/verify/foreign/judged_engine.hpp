#pragma once

#include <functional>
#include <memory>

#include "pru/check/verdict.hpp"
#include "pru/core/engine.hpp"
#include "pru/core/traffic.hpp"
#include "tb/sim/dut/dut.hpp"

namespace pru::foreign {

/// The RTL alone, with a verdict on its input and output. The sink gets the RTL's output. The
/// verdict is whole after finish(); a hang or a broken handshake throws cosim::PortFailure.
/// `on_canvas` hears of each canvas, for the sake of pictures.
///
///     check::Conformance verdict(profile);
///     auto engine = make_judged_engine(config, sink, *dut, verdict);
///     commands.replay(*engine);
///     engine->finish();
std::unique_ptr<Engine> make_judged_engine(const Config& config, Sink& sink, dut::Dut& dut,
                                           check::Verdict& verdict, const Traffic& traffic = {},
                                           std::function<void(const Canvas&)> on_canvas = {});

}  // namespace pru::foreign
