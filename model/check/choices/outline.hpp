// From a way of making a choice to the conventions by which a footprint is drawn.
#pragma once

#include <span>

#include "pru/check/choices/open_choices.hpp"
#include "pru/exact/footprint.hpp"

namespace pru::check {

/// `way` is one of the shape's tie_choice().
void break_ties(int way, const Point& point, exact::Conventions& conventions);

/// False only if every way of breaking ties draws the point alike.
bool may_have_tie(const Point& point, std::span<const exact::SamplePosition> samples);

/// False if a pixel has no such sample.
bool take_coords_at(CoordsAt place, int samples, exact::Conventions& conventions);

/// The square with each edge `tolerance` further out.
exact::Conventions with_widest_edges(exact::Conventions conventions, const Point& square,
                                     double tolerance);

/// The least rectangle that holds the fragments and has each edge within `tolerance` of the
/// square's. If any such rectangle explains the fragments, this one does.
exact::Conventions with_fitted_edges(exact::Conventions conventions, const Point& square,
                                     double tolerance, std::span<const Fragment> fragments,
                                     std::span<const exact::SamplePosition> samples,
                                     bool have_masks);

}  // namespace pru::check
