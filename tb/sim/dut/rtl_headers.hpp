// The RTL's two generated headers, which pru_pkg includes. rtl/ holds those of the default
// configuration.
#pragma once

#include <string>

#include "pru/core/config.hpp"

namespace pru::dut {

/// pru_config.svh: every width, depth and latency. Throws InputError for a configuration that
/// only the model has.
std::string config_header(const Config& config);

/// pru_registers.svh: the register map.
std::string register_header();

/// pru_registers.h: the same for C, for a driver or a bench.
std::string c_register_header();

/// pru_config.h: a macro for each key, and the value of FEATURES, for a driver.
std::string c_config_header(const Config& config);

/// The register map in SystemRDL 2.0.
std::string register_rdl(const Config& config = {});

}  // namespace pru::dut
