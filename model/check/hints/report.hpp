#pragma once

#include "pru/check/choices/inference.hpp"

namespace pru::check {

/// The failure of a point that `miss` comes nearest to. Its notes say only what is so of this
/// point: a cause takes more evidence, and is left to the hints at the end of the run.
Failure failure_of(Inquiry& inquiry, const Explanation::Miss& miss, const Profile& profile);

/// Gives a failure the fragments for its picture.
void add_picture(Failure& failure, const Evidence& evidence, const Explanation::Miss& miss,
                 const Profile& profile);

}  // namespace pru::check
