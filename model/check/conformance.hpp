#pragma once

#include <memory>
#include <optional>
#include <string>

#include "pru/check/choices/choices.hpp"
#include "pru/check/profile.hpp"
#include "pru/check/verdict.hpp"

namespace pru::check {

/// The conformant verdict: any design, against the specifications, at the precision of its profile.
/// It sees only tags and fragments, those of a point in any order. A run passes if one set of
/// choices, out of those that the profile allows, explains all its points.
///
///     Conformance verdict(Profile::of(Config{}));
///     auto design = make_engine(config, verdict);
///     CommandTee both({&verdict, design.get()});
///     recording.replay(both);
///     design->finish();
///     for (const Failure& failure : verdict.failures()) std::cerr << failure.message() << '\n';
///     for (const std::string& line : closing_lines(verdict.summary())) std::cout << line << '\n';
class Conformance final : public FragmentVerdict {
 public:
  /// Throws InputError for a profile that makes no sense.
  explicit Conformance(Profile profile);
  /// Goes on from what another run with this profile has shown of the design.
  Conformance(Profile profile, const Choices& known);

  /// If the profile names no API, a canvas whose y grows downward brings Vulkan's rules.
  void canvas(const Canvas& canvas) override;
  void clipped(const Vertex& vertex, const State& state) override;

  /// Takes in what another run with this profile has shown. A contradiction is a failure.
  void merge(const Choices& other);

  [[nodiscard]] const Choices& choices() const;
  /// It has no hints if `most_failures` is 0, which saves their time.
  [[nodiscard]] Summary summary() const override;

 private:
  struct Memory;
  /// A pointer that copies what it points to.
  struct OwnedMemory : std::unique_ptr<Memory> {
    explicit OwnedMemory(Memory memory);
    OwnedMemory(const OwnedMemory& other);
    OwnedMemory& operator=(const OwnedMemory& other);
    ~OwnedMemory();
  };

  [[nodiscard]] bool may_draw(const Submission& input) const override;
  void judge(const Submission& input, std::span<const Fragment> fragments) override;
  [[nodiscard]] double widest(const Submission& input) const override;

  Profile profile_;
  OwnedMemory memory_;
};

/// "choices declared: ties open; x-rounding down", or nothing if every choice is inferred.
std::optional<std::string> declared_choices(const Profile& profile);

}  // namespace pru::check
