#include "pru/c/boundary.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <new>

#include "pru/core/address_map.hpp"
#include "pru/core/version.hpp"
#include "pru/io/config_file.hpp"

namespace pru::c {
namespace {

thread_local std::string error_text;
thread_local const char* last_error = "";

pru_status keep_error(pru_status status, const char* what) noexcept {
  try {
    error_text = what;
    last_error = error_text.c_str();
  } catch (const std::bad_alloc&) {
    last_error = "out of memory";
  }
  return status;
}

}  // namespace

pru_status status_of_exception() noexcept {
  try {
    throw;
  } catch (const CheckFailure& failure) {
    return keep_error(PRU_FAILED, failure.what());
  } catch (const InputError& error) {
    return keep_error(PRU_BAD_INPUT, error.what());
  } catch (const std::bad_alloc&) {
    return keep_error(PRU_NO_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return keep_error(PRU_INTERNAL, error.what());
  } catch (...) {
    return keep_error(PRU_INTERNAL, "unknown exception");
  }
}

Config resolved(const pru_config* config) {
  return (config != nullptr ? config->unresolved : Config{}).resolved();
}

std::optional<Reg> written_register(std::uint32_t at) {
  const std::optional<Reg> reg = address::state_register(at);
  if (reg || at == address::kClear) return reg;
  if (at == address::kFlush)
    throw InputError(
        "FLUSH: which points it drops depends on the cycle, so the model cannot follow it");
  throw InputError(fmt::format("no register can be written at address 0x{:03x}", at));
}

}  // namespace pru::c

using pru::c::given;
using pru::c::guarded;

const char* pru_version() { return pru::version().data(); }

int32_t pru_api_version() { return PRU_API_VERSION; }

const char* pru_last_error() { return pru::c::last_error; }

pru_status pru_config_create(pru_config** config) {
  return pru::c::create(config, [] { return std::make_unique<pru_config>(); });
}

void pru_config_destroy(pru_config* config) { delete config; }

pru_status pru_config_set(pru_config* config, const char* key, const char* value) {
  return guarded(
      [&] { given(config, "config")->unresolved.set(given(key, "key"), given(value, "value")); });
}

pru_status pru_config_read(pru_config* config, const char* path) {
  return guarded([&] {
    pru::io::apply_config_file(
        std::filesystem::path(given(path, "path")), given(config, "config")->unresolved,
        [](const std::string& line) { std::fprintf(stderr, "%s\n", line.c_str()); });
  });
}

pru_status pru_config_load(pru_config* config, const char* name) {
  return guarded([&] {
    pru::Config& kept = given(config, "config")->unresolved;
    kept = pru::io::preset_or_file(given(name, "name"), kept, {});
  });
}

pru_status pru_config_get(const pru_config* config, const char* key, double* value) {
  return guarded([&] {
    *given(value, "value") = pru::config_key(given(key, "key")).get(pru::c::resolved(config));
  });
}
