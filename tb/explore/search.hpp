#pragma once

#include <span>
#include <vector>

#include "tb/explore/lab.hpp"
#include "tb/explore/space.hpp"

namespace pru::explore {

using Results = std::vector<const Result*>;

/// Looks for the least estimated area that meets the requirements on error and throughput, in a
/// space too large to measure whole. For each choice of methods, it finds what each key needs
/// while the others are at the top, and raises keys from there until the limits are met. It stops
/// where no key can go down, even if one or two go up. What it tried is in the lab.
void descend(const Space& space, std::span<const Requirement> requirements, Lab& lab);

/// Measures each axis through one configuration, and narrower, wider, slower and faster units than
/// it, to show what other limits would cost.
void measure_around(const Space& space, const Config& centre, Lab& lab);

/// Those that meet every requirement but the ones on synthesis, by rising estimated area.
Results meeting(const Lab& lab, std::span<const Requirement> requirements);

/// For an error, the limits on throughput; for a throughput, those on error.
std::vector<Requirement> limits_beside(const Metric& metric,
                                       std::span<const Requirement> requirements);

/// Of those that meet the limits_beside() the metric, the ones that are better in it than all with
/// less estimated area; by rising area.
Results pareto_front(const Lab& lab, const Metric& metric,
                     std::span<const Requirement> requirements = {});

/// At most `count` of them, evenly spaced, with both ends; or, if that is 1, the last.
Results spread_over(const Results& results, std::size_t count);

/// The first kind of error in which the results differ much.
const Metric& telling_metric(const Lab& lab);

}  // namespace pru::explore
