#pragma once

#include <functional>
#include <string>

#include "tb/verify/mutation/fault.hpp"
#include "tb/verify/mutation/tokens.hpp"

namespace pru::mutation {

/// Is told of a fault, and of what takes the place of the range.
using FaultHandler = std::function<void(FaultKind, Range, const Change&)>;

/// Reads one expression and reports each fault that it can have. What must stay constant (the size
/// of a cast, a replication count, an index that is not a plain number) has none.
Range mutate_expression(Tokens& tokens, const FaultHandler& report);

/// Whether it has only numbers and parameters, whose names start with a capital.
bool is_constant(const Tokens& tokens, Range range);

/// `value` with the top one of `bits` bits stuck at 0.
Change without_top_bit(std::string_view value, std::string_view width, std::string_view bits);

/// Whether it names a valid, ready, enable or APB signal.
bool is_handshake(std::string_view name);
bool mentions_handshake(const Tokens& tokens, Range range);

}  // namespace pru::mutation
