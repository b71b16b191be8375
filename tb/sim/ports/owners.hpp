#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>

#include "pru/core/sink.hpp"
#include "tb/sim/ports/port_map.hpp"

namespace pru::ports {

/// Says which point each fragment belongs to, when the ports have no whole tag to say so.
///
/// Points come out in order, so this only cuts the stream into pieces. Any cut at which every piece
/// is right shows that the stream is right, so no choice made here can pass a wrong design. To fail
/// no right one, it takes the point whose tag, colour and place fit the fragment. If several fit,
/// it asks how many fragments the design gives for the first of them when that is drawn alone.
class Owners {
 public:
  using Count = std::function<std::uint64_t(const check::Submission&)>;

  Owners(const PortMap& map, Count count_alone);

  /// Whether a fragment could fit both this point and one that is inside.
  [[nodiscard]] bool could_confuse(const check::Submission& point) const;
  /// The design has taken this point.
  void add(const check::Submission& point);
  /// It has not taken the latest after all.
  void withdraw();
  /// The tag of the fragment's point. Channels that the ports lack are filled in from that point.
  /// This and the next two throw dut::Halt.
  std::uint32_t assign(Fragment& fragment, std::uint32_t tag_code);
  /// `out.last` was high.
  void end_point();
  /// The design is empty.
  void end_all();
  void reset();

  /// The points that may be inside, and the pixels of their unclipped squares that have not come.
  [[nodiscard]] std::pair<double, double> work_left() const;

 private:
  struct Inside {
    check::Submission point;
    Box reach;
    double pixels = 0;  // With those of the points that it stands in for.
    double points = 1;
    std::uint64_t taken = 0;
    std::optional<std::uint64_t> count{};
  };

  [[nodiscard]] int fit(const Inside& inside, const Fragment& fragment, std::uint32_t tag) const;
  [[nodiscard]] Box reach_of(const check::Submission& point) const;
  [[nodiscard]] bool are_rivals(const Inside& first, const Inside& other) const;
  [[nodiscard]] bool first_has_rival();
  bool has_more(Inside& inside);
  std::optional<std::size_t> choose(const Fragment& fragment, std::uint32_t tag_code);
  void drop(std::size_t count);

  const PortMap& map_;
  Count count_alone_;
  std::uint32_t tag_mask_;
  Color color_mask_ = 0;
  bool has_last_;
  std::deque<Inside> inside_;
  std::size_t compared_ = 1;  // None before this place can be mistaken for the first.
  std::uint32_t latest_tag_ = 0;
  std::optional<std::uint32_t> ended_;  // The point that `out.last` ended most recently.
};

}  // namespace pru::ports
