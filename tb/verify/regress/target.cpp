#include "tb/verify/regress/target.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "pru/check/failure_picture.hpp"
#include "pru/check/judge.hpp"
#include "pru/core/bounds.hpp"
#include "pru/exact/engine.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/image/difference_picture.hpp"
#include "tb/sim/cosim/bench.hpp"
#include "tb/sim/cosim/engines.hpp"
#include "tb/sim/dut/verilate.hpp"
#include "tb/verify/regress/choice_ledger.hpp"

namespace pru::regress {
namespace {

using Fragments = std::vector<Fragment>;

Fragments fragments_of(std::uint32_t tag, const Scene& scene, const Config& config,
                       decltype(fixed::make_engine) make_engine) {
  struct OnePoint : Sink {
    void point(const Point& /*point*/) override {}
    void fragments(std::span<const Fragment> more) override {
      all.insert(all.end(), more.begin(), more.end());
    }
    Fragments all;
  } sink;
  Recording alone = scene.commands;
  std::erase_if(alone.commands, [tag](const Command& command) {
    const auto* vertex = std::get_if<Vertex>(&command);
    return vertex != nullptr && vertex->tag != tag;
  });
  const auto engine = make_engine(config, sink);
  alone.replay(*engine);
  engine->finish();
  return sink.all;
}

// Both lists are in the order of the quads. Where they part, the earlier quad is the odd one.
std::optional<std::pair<int, int>> first_difference(const Fragments& expected,
                                                    const Fragments& actual) {
  const auto fields = [](const Fragment& f) {
    return std::tuple(f.y / 2, f.x / 2, f.y, f.x, f.mask, f.color, float_bits(f.z), f.coverage,
                      f.fade, f.alpha, f.s, f.t);
  };
  const auto [model, rtl] = std::ranges::mismatch(expected, actual, {}, fields, fields);
  if (model != expected.end() && (rtl == actual.end() || fields(*model) < fields(*rtl))) {
    return std::pair{model->x, model->y};
  }
  return rtl == actual.end() ? std::nullopt : std::optional(std::pair{rtl->x, rtl->y});
}

std::string picture_of(std::uint32_t tag, const Fragments& expected, const Harness& harness,
                       const Config& config, io::DifferenceOptions options) {
  Fragments actual;
  for (const Quad& quad : harness.quads()) {
    if (quad.tag == tag) decode(quad, config, actual);
  }
  if (expected.empty() && actual.empty()) return {};
  if (!options.agree) options.focus = first_difference(expected, actual);
  return io::encode_png(io::difference_picture(expected, actual, options));
}

// Real numbers differ from fixed point nearly everywhere, so only the reported pixel is marked.
Failure inaccuracy(const check::Failure& failure, const Scene& scene, const Harness& harness,
                   const Config& config) {
  io::DifferenceOptions options;
  const auto pixel = failure.fault.pixel;
  if (pixel) options.focus = {pixel->x, pixel->y};
  options.agree = [pixel](const Fragment& expected, const Fragment& /*actual*/) {
    return pixel != check::Pixel{expected.x, expected.y};
  };
  Failure record = record_of("accuracy", failure, scene, harness);
  record.picture = [&, options, tag = failure.tag] {
    return picture_of(tag, fragments_of(tag, scene, config, exact::make_engine), harness, config,
                      options);
  };
  return record;
}

std::optional<Failure> compare_cycles(const cosim::Report& report) {
  if (report.completion.largest != 0) {
    return Failure{"timing", fmt::format("the last quad of point {} is {} cycles from the model's",
                                         report.completion.largest_tag, report.completion.largest)};
  }
  for (std::size_t n = 0; report.rtl_counted && n < Counters::kCount; ++n) {
    if (report.model[n] == report.rtl[n]) continue;
    return Failure{"timing", fmt::format("the counter {}: model {}, RTL {}", Counters::name(n),
                                         report.model[n], report.rtl[n])};
  }
  return std::nullopt;
}

}  // namespace

dut::Design with_assertions(dut::Design design) {
  design.arguments.emplace_back("--assert");
  design.arguments.push_back(dut::source_root() / "tb/verify/regress/pru_assertions.sv");
  return design;
}

ModelTarget::ModelTarget(dut::Design design, MessageHandler notify)
    : design_(std::move(design)), config_(design_.config.resolved()), notify_(std::move(notify)) {
  if (keeps_promises(config_) || !notify_) return;
  notify_("These inner widths are too narrow for the promised accuracy, so that is not checked");
}

std::unique_ptr<dut::Dut> ModelTarget::load(bool waves) const {
  dut::Design design = design_;
  design.waves = design.waves || waves;
  return dut::load(design, notify_);
}

std::optional<Failure> ModelTarget::check(const Scene& scene, Harness& harness,
                                          CaseResult& result) const {
  result.judged = scene.points();
  harness.prelude(config_);
  // The judge sees the model's output, which the scoreboard shows to be the RTL's.
  check::Judge judge(config_);
  cosim::Report report;
  const auto engine = cosim::make_cosim_engine(config_, judge, harness, report, {scene.traffic});
  CommandTee both({&judge, engine.get()});
  scene.commands.replay(both);
  engine->finish();

  for (Failure& failure : report.mismatches) {
    if (failure.kind == "port") return failure;
    // Only a counter has no tag. The model knows of no CLEAR; the harness checks them after one.
    if (!failure.tag && scene.disturbances.clear) continue;
    if (!failure.tag) return failure;
    failure.picture = [&, tag = *failure.tag] {
      return picture_of(tag, fragments_of(tag, scene, config_, fixed::make_engine), harness,
                        config_, {});
    };
    return failure;
  }
  if (!judge.passed() && keeps_promises(config_)) {
    return inaccuracy(judge.failures().front(), scene, harness, config_);
  }
  harness.epilogue();
  return same_cycles && harness.traits.flush && scene.disturbances.keep_timing()
             ? compare_cycles(report)
             : std::nullopt;
}

std::vector<std::string> ModelTarget::signals() const {
  std::vector<std::string> names;
  for (const char* name :
       {"clk_i", "rst_ni", "idle_o", "psel_i", "penable_i", "pwrite_i", "paddr_i[11:0]",
        "pwdata_i[31:0]", "prdata_o[31:0]", "pready_o", "pslverr_o", "vertex_tvalid_i",
        "vertex_tready_o", "vertex_tdata_i[319:0]", "setup_valid_o", "setup_data_o[191:0]",
        "quad_tvalid_o", "quad_tready_i", "quad_tdata_o[447:0]"}) {
    names.push_back(std::string("TOP.") + name);
  }
  return names;
}

Failure record_of(const char* kind, const check::Failure& failure, const Scene& scene,
                  const Harness& harness) {
  Failure record{kind, failure.message(), harness.cycle_of(failure), failure.tag};
  record.cause = check::rule_name(failure.fault.rule);
  const bool y_down = scene.commands.last_canvas.y_down;
  if (has_picture(failure)) record.picture = [=] { return failure_png(failure, y_down); };
  return record;
}

std::optional<Failure> check_scene(const ModelTarget& target, const Scene& scene, Harness& harness,
                                   CaseResult* result) {
  try {
    CaseResult unwanted;
    return target.check(scene, harness, result != nullptr ? *result : unwanted);
  } catch (const cosim::PortFailure& failure) {
    return Failure{"port", fmt::format("in cycle {}: {}", failure.cycle, failure.what()),
                   failure.cycle};
  } catch (const dut::Halt& halt) {
    return Failure{"port", fmt::format("in cycle {}: {}", harness.now(), halt.what()),
                   harness.now()};
  }
}

std::optional<FailedScene> first_failure(const ModelTarget& target, std::span<const Scene> scenes,
                                         dut::Dut& dut) {
  ChoiceLedger ledger;
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    if (!scenes[i].skipped.empty()) continue;
    Harness harness(dut, scenes[i]);
    CaseResult result;
    result.name = scenes[i].name;
    result.failure = check_scene(target, scenes[i], harness, &result);
    ledger.enter(result);
    if (!result.failure) continue;
    result.failure->picture = {};
    return FailedScene{i, std::move(*result.failure)};
  }
  return std::nullopt;
}

}  // namespace pru::regress
