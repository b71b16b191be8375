// A program with the model's kernel, whose sc_main is in a shared library.
#include "pru/tlm/engine.hpp"

extern const auto kMakeEngine = &pru::tlm::make_engine;
