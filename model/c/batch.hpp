// What the array functions of the C API share. Not for its users.
#pragma once

#include <span>

#include "pru/c/arrays.h"
#include "pru/c/boundary.hpp"
#include "pru/core/commands.hpp"

namespace pru::c {

/// An array argument, which may be NULL only if it is empty.
template <typename T>
std::span<const T> given_array(const T* items, std::uint64_t count, std::string_view name) {
  return {count == 0 ? items : given(items, name), count};
}

/// Throws InputError, before it sends anything, if the tags or the writes are out of order.
void replay(const pru_batch& batch, CommandSink& sink);

/// Stores the reader's warnings for the caller to free.
void read_file(const char* path, const Config& config, CommandSink& sink, char** warnings);

}  // namespace pru::c
