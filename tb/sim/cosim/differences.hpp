#pragma once

#include <string>

#include "pru/core/beats.hpp"

namespace pru::cosim {

/// Each field that differs, with both values: "coverage[2]: model 201, RTL 200".
std::string differences(const Setup& model, const Setup& rtl);
std::string differences(const Quad& model, const Quad& rtl);

/// Such as "the quad at (4, 6)".
std::string name_of(const Setup& setup);
std::string name_of(const Quad& quad);

}  // namespace pru::cosim
