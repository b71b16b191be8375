// The state that each API has beside that of points. None of it reaches the unit, but a call that
// names it is legal. The versions are OpenGL 4.6, ES 1.1 and ES 3.2, without extensions.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "pru/api/apis.hpp"
#include "pru/api/enums.hpp"

namespace pru::api {

enum class StateKind : std::uint8_t {
  kCapability,   ///< For glEnable.
  kClientArray,  ///< For glEnableClientState.
  kHint,         ///< For glHint.
};

struct OtherState {
  std::string_view name;
  Enum value;
  ApiSet apis;
};

std::span<const OtherState> other_state(StateKind kind);

bool has_other_state(Api api, StateKind kind, Enum value);

/// Whether the API's glGet takes a name that is none of those three kinds.
bool has_query(Api api, Enum name);

}  // namespace pru::api
