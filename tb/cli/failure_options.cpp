#include "tb/cli/failure_options.hpp"

#include <fmt/core.h>

#include "pru/check/failure_picture.hpp"
#include "tb/cli/console.hpp"
#include "tb/cli/subcommand.hpp"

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

int status_of(const check::Summary& summary) { return summary.passed() ? kPassed : kFailed; }

}  // namespace pru::cli
