#include "tb/verify/regress/explain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "pru/io/output/output_file.hpp"
#include "tb/sim/dut/waves.hpp"
#include "tb/util/counted.hpp"
#include "tb/util/escape.hpp"
#include "tb/util/interrupt.hpp"
#include "tb/verify/regress/scene_file.hpp"
#include "tb/verify/regress/shrink.hpp"

namespace pru::regress {
namespace {

constexpr Cycle kNanosecondsPerCycle = 10;

std::string gtkwave_save_file(const std::filesystem::path& waves, const std::filesystem::path& save,
                              const std::vector<std::string>& signals, Cycle from, Cycle marker) {
  // GTKWave finds moved waves by where the two paths lie relative to each other. The line with `*`
  // has the zoom, the marker, and the 26 named markers.
  std::string text = fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n[timestart] {}\n*-5.5 {}",
                                 absolute(waves).string(), absolute(save).string(),
                                 from * kNanosecondsPerCycle, marker * kNanosecondsPerCycle);
  for (int named = 0; named < 26; ++named) text += " -1";
  text += "\n";
  for (const std::string& name : signals) {
    text += fmt::format("@{}\n{}\n", name.ends_with(']') ? 22 : 28, name);  // Hexadecimal, binary.
  }
  return text;
}

std::filesystem::path failure_file(const Campaign& campaign, const std::string& name,
                                   const char* extension) {
  return campaign.out / "failures" / (name + extension);
}

bool is_alike(const std::optional<Failure>& found, const Failure& first) {
  // Which rule a wrong point breaks first changes as it shrinks, but a conflict must stay one.
  const auto is_conflict = [](const Failure& failure) {
    return failure.cause == check::rule_name(check::Rule::kChoice) ||
           failure.cause == check::rule_name(check::Rule::kShift);
  };
  return found && found->kind == first.kind && is_conflict(*found) == is_conflict(first);
}

std::string shrinking_note(const Scene& scene, const Scene& small, const Failure& first,
                           const Failure& replayed) {
  if (scene.points() == small.points() && first.message == replayed.message) {
    return "No smaller scene was found.";
  }
  return fmt::format("Shrunk from {} to {}:\n{}", util::counted(scene.points(), "point"),
                     util::counted(small.points(), "point"), replayed.message);
}

}  // namespace

std::string replay_command(const Campaign& campaign, std::vector<std::string> options) {
  const bool is_replay = campaign.out.filename() == "replay";
  options.insert(options.end(), {"--out", is_replay ? campaign.out : campaign.out / "replay"});
  if (campaign.timeout != Campaign().timeout) {
    options.insert(options.end(), {"--timeout", std::to_string(campaign.timeout)});
  }
  return util::shell_command(campaign.command(options));
}

void remove_explanation(const Campaign& campaign, const std::string& name) {
  for (const char* extension : {".scene", ".png", ".fst", ".gtkw"}) {
    const auto path = failure_file(campaign, name, extension);
    std::error_code absent;
    const auto is_path = [&](const auto& input) { return equivalent(input, path, absent); };
    if (exists(path, absent) && std::ranges::none_of(campaign.selection.files, is_path)) {
      remove(path, absent);
    }
  }
}

Explainer::Explainer(const ModelTarget& target, const Campaign& campaign)
    : target_(target), scope_(target.scope()), campaign_(campaign), dut_(target.load(false)) {}

bool Explainer::explain(const Scene& scene, Failure& failure) {
  if (failure.kind == "timeout") {
    failure.notes.emplace_back("It is not shrunk, since each trial would take as long.");
    return true;
  }
  try {
    create_directories(path_for(scene, "").parent_path());
    const Scene small = shrink_to_file(scene, failure);
    const auto [first, is_new] = first_with_scene_.emplace(failure.scene, scene.name);
    if (!is_new && !failure.scene.empty()) {
      failure.notes.push_back("It shrinks to the same scene as " + first->second + ".");
      return false;
    }
    const auto replayed =
        try_scene(dut_, small, {.picture = path_for(scene, ".png")}).value_or(Failure());
    if (!failure.scene.empty())
      failure.notes.push_back(shrinking_note(scene, small, failure, replayed));
    failure.png = replayed.png;
    if (!failure.png.empty()) failure.files.push_back(path_for(scene, ".png"));
    try_calm_bench(small, failure);
    try_other_noise(small, failure);
    if (campaign_.waves && !util::DeferredInterrupt::pending()) {
      add_waves(small, replayed, failure);
    }
  } catch (const std::runtime_error& error) {
    failure.notes.push_back(fmt::format("The explanation is incomplete: {}", error.what()));
  }
  return true;
}

bool Explainer::explain_conflict(const CaseResult& result, Failure& failure) {
  std::vector<check::Submission> points = result.conflict;
  for (std::uint32_t tag = 0; check::Submission & point : points) point.vertex.tag = tag++;
  const Scene together{result.name, stimulus::to_recording(points)};
  if (is_alike(try_scene(dut_, through_text(together)), failure)) return explain(together, failure);
  failure.notes.emplace_back(
      "The points do not conflict when one scene draws just them. So the choice depends on more "
      "than a point and its state: on earlier points, on the traffic, or on a register without a "
      "reset.");
  return true;
}

std::optional<Failure> Explainer::try_scene(std::unique_ptr<dut::Dut>& dut, const Scene& scene,
                                            TrialOptions options) {
  options.timeout = campaign_.timeout;
  return end_trial(*start_trial(target_, dut, scene, options), options).failure;
}

// A file may order its writes in another way, so what is tried is what the file would give.
Scene Explainer::through_text(const Scene& scene) const {
  const std::string text = to_scene_file(scene, scope_);
  Scene read = read_scene_file(io::Source::memory(text, scene.name), target_.config());
  read.name = scene.name;
  scope_.admit(read);
  return read;
}

Scene Explainer::shrink_to_file(const Scene& scene, Failure& failure) {
  const auto fails = [&](const Scene& candidate) {
    if (util::DeferredInterrupt::pending()) return false;
    const Scene read = through_text(candidate);
    return read.skipped.empty() && is_alike(try_scene(dut_, read), failure);
  };
  const Scene small = shrink(scene, scope_, fails);
  if (!fails(small)) {
    failure.notes.emplace_back(util::DeferredInterrupt::pending()
                                   ? "Shrinking was interrupted."
                                   : "No scene file was found that fails in the same way.");
    return scene;
  }
  const std::string path = path_for(scene, ".scene");
  failure.scene = to_scene_file(small, scope_);
  io::OutputSet outputs(campaign_.selection.files);
  outputs.open(path).write(failure.scene);
  outputs.commit();
  failure.files.push_back(path);
  failure.first_command = failure.command;
  failure.command = replay_command(campaign_, {"--scene", path});
  return through_text(small);
}

// A build for waves keeps more variables, so one seed gives its registers other noise. Where the
// failure rests on that, other seeds are tried: waves of a run that passes would mislead.
void Explainer::add_waves(const Scene& scene, const Failure& replayed, Failure& failure) {
  constexpr std::uint64_t kMostNoises = 32;
  if (!dut_with_waves_) {
    campaign_.notify("Replaying with waves, which need a build of their own; --no-waves saves it");
    dut_with_waves_ = target_.load(true);
  }
  for (std::uint64_t noise = 0; noise < kMostNoises; ++noise) {
    if (util::DeferredInterrupt::pending()) return;
    const auto found = try_scene(dut_with_waves_, scene, {.noise = noise});
    if (found && found->kind == "timeout") throw InputError("with waves, " + found->message);
    if (!found || found->kind != failure.kind) continue;
    if (found->headline() != replayed.headline()) {
      failure.notes.push_back("In the waves, which have other noise at power-on:\n" +
                              found->message);
    }
    return record_waves(scene, noise, found->cycle, failure);
  }
  failure.notes.emplace_back(
      "There are no waves: with the noise of their build, it does not recur.");
}

void Explainer::try_calm_bench(const Scene& scene, Failure& failure) {
  const auto note_if_it_passes = [&](const Scene& calm, const char* note) {
    const bool differs = calm.traffic.stall != scene.traffic.stall ||
                         calm.traffic.idle != scene.traffic.idle ||
                         calm.disturbances != scene.disturbances;
    if (differs && !try_scene(dut_, calm)) failure.notes.emplace_back(note);
  };
  Scene calm = scene;
  calm.traffic.stall = calm.disturbances.long_stall = 0;
  note_if_it_passes(calm, "It needs back-pressure: it passes if the sink never stalls.");
  calm = scene;
  calm.traffic.idle = 0;
  note_if_it_passes(calm, "It needs gaps in the input: it passes if the points come without any.");
  calm = scene;
  calm.disturbances.reset_after = 0;
  calm.disturbances.flush = false;
  note_if_it_passes(calm, "It needs a reset with work inside: it passes without one.");
}

void Explainer::try_other_noise(const Scene& scene, Failure& failure) {
  constexpr std::uint64_t kNoises = 8;
  for (std::uint64_t noise = 1; noise <= kNoises && !util::DeferredInterrupt::pending(); ++noise) {
    if (try_scene(dut_, scene, {.noise = noise})) continue;
    failure.notes.emplace_back(
        "It passes with other noise at power-on: look for a register without a reset.");
    return;
  }
}

void Explainer::record_waves(const Scene& scene, std::uint64_t noise, std::optional<Cycle> wrong,
                             Failure& failure) {
  // Far enough back, as a rule, to show the point coming in.
  constexpr Cycle kBefore = 1000;
  constexpr Cycle kAfter = 100;
  constexpr Cycle kShownBefore = 7;
  const Cycle marker = wrong.value_or(0);
  const Cycle from = std::max<Cycle>(marker - kBefore, 0);
  const auto waves = path_for(scene, ".fst");
  const auto save = path_for(scene, ".gtkw");
  remove(waves);
  try_scene(dut_with_waves_, scene,
            {.waves = waves,
             .waves_from = from,
             .waves_to = wrong ? marker + kAfter : 10 * kBefore,
             .noise = noise});
  if (!dut::is_whole_fst(waves)) {
    remove(waves);
    throw InputError("the replay left no whole waves");
  }
  io::write_file(save, gtkwave_save_file(waves, save, target_.signals(),
                                         std::max(marker - kShownBefore, from), marker));
  failure.notes.push_back(
      wrong ? fmt::format("In the waves, the marker is on the cycle at fault, at {} ns.",
                          marker * kNanosecondsPerCycle)
            : fmt::format("No one cycle is at fault; the waves have the first {}.", 10 * kBefore));
  failure.files.insert(failure.files.end(), {waves, save});
}

std::filesystem::path Explainer::path_for(const Scene& scene, const char* extension) const {
  return failure_file(campaign_, scene.name, extension);
}

}  // namespace pru::regress
