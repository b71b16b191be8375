// A user of the C++ libraries: reads a scene, and holds the SystemC model to the rules.
#include <iostream>
#include <pru/exact/judge.hpp>
#include <pru/io/input.hpp>
#include <pru/tlm/engine.hpp>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  pru::exact::Judge judge({});
  const auto engine = pru::tlm::make_engine({}, judge);
  pru::CommandTee both({&judge, engine.get()});
  pru::io::read_input(std::filesystem::path(argv[1]), {}, both);
  const pru::Counters counters = engine->finish();
  std::cout << "model: " << counters.fragments << " fragments\n";
  return judge.passed() && counters.fragments > 0 ? 0 : 1;
}
