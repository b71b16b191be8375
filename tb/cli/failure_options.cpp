#include "tb/cli/failure_options.hpp"

#include <fmt/core.h>

#include "pru/check/failure_picture.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"
#include "tb/util/counted.hpp"

namespace pru::cli {

void FailureOptions::declare(Options& options, const std::string& subject) {
  options.path(
      "picture", "F.png", picture,
      "Where the first failure is drawn, in place of " + subject + "-failure.png in this folder");
  options.flag("no-picture", no_picture, "Draw no failure");
  options.number("max-failures", "N", most_failures, 1, 1'000'000,
                 "Failures to explain; all are counted");
}

FailurePicture::FailurePicture(const FailureOptions& options, const std::filesystem::path& subject,
                               std::vector<std::filesystem::path> others)
    : wanted_(!options.no_picture),
      path_("./" + subject.stem().string() + "-failure.png"),
      outputs_(std::move(others)) {
  if (options.picture.empty()) return;
  if (!wanted_) throw UsageError("give --picture or --no-picture, not both");
  path_ = options.picture.string();
  named_ = &outputs_.open(path_);
}

void FailurePicture::offer(const check::Failure& failure, bool y_down) {
  if (wanted_ && png_.empty() && check::has_picture(failure)) {
    png_ = check::failure_png(failure, y_down);
  }
}

std::optional<std::string> FailurePicture::save() {
  if (png_.empty()) return std::nullopt;
  try {
    (named_ != nullptr ? *named_ : outputs_.open(path_)).write(png_);
    outputs_.commit();
  } catch (const InputError& error) {
    // A picture that nobody asked for must not turn a verdict into an error.
    if (named_ != nullptr) throw;
    report(fmt::format("warning: no picture: {}", error.what()));
    return std::nullopt;
  }
  return "picture: " + path_;
}

std::vector<std::string> describe_tally(const check::Tally& tally, std::string_view verdict) {
  std::vector<std::string> lines;
  if (tally.skipped > 0) {
    lines.push_back(util::counted(tally.skipped, "point") +
                    " not judged: a feature is lacking, or the position or threshold is undefined");
  }
  if (tally.any_size > 0) {
    lines.push_back(util::counted(tally.any_size, "point") +
                    " allowed any size: it is undefined, or beyond attenuation's domain");
  }
  const std::string totals =
      util::counted(tally.points, "point") + ", " + util::counted(tally.fragments, "fragment");
  if (tally.failed > 0) {
    lines.push_back(fmt::format("FAIL: not {}: {} in {}", verdict,
                                util::counted(tally.failed, "failure"), totals));
  } else if (tally.lacked_all()) {
    lines.push_back("FAIL: no point was judged: " + totals);
  } else {
    lines.push_back(fmt::format("PASS: {}: {}", verdict, totals));
  }
  return lines;
}

int status_of(const check::Tally& tally) {
  return tally.failed > 0 || tally.lacked_all() ? kFailed : kPassed;
}

}  // namespace pru::cli
