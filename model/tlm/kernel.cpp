#include "pru/tlm/kernel.hpp"

#include <dlfcn.h>

#include <cstdio>
#include <utility>

// The shared SystemC library refers to this, even from a program that has a main() of its own. It
// hides one in a shared library, so it must pass the call on.
extern "C" __attribute__((weak)) int sc_main(int argc, char** argv) {
  if (void* const next = dlsym(RTLD_NEXT, "sc_main")) {
    return reinterpret_cast<int (*)(int, char**)>(next)(argc, argv);
  }
  std::fputs(
      "This program has no sc_main. If yours is in a library, link that with --no-as-needed if it "
      "is shared, or with --whole-archive if it is static.\n",
      stderr);
  return 1;
}

namespace pru::tlm {
namespace {

Kernel* running_kernel = nullptr;

}  // namespace

Kernel::Scope::Scope(const Kernel& kernel)
    : outer_(std::exchange(sc_core::sc_curr_simcontext, kernel.context_.get())) {}

Kernel::Scope::~Scope() { sc_core::sc_curr_simcontext = outer_; }

void Kernel::Destroy::operator()(sc_core::sc_module* module) const {
  const Scope scope(*kernel);
  delete module;
}

Kernel::Kernel() : context_(std::make_unique<sc_core::sc_simcontext>()) {}

Kernel::~Kernel() {
  const Scope scope(*this);
  context_.reset();
}

void Kernel::simulate() {
  Kernel* const outer = std::exchange(running_kernel, this);
  sc_core::sc_start();
  running_kernel = outer;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Kernel::keep_for_run(const std::exception_ptr& error) {
  if (running_kernel == nullptr) std::rethrow_exception(error);
  if (!running_kernel->error_) running_kernel->error_ = error;
  sc_core::sc_pause();
}

}  // namespace pru::tlm
