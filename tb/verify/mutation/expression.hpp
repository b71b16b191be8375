#pragma once

#include <cstdint>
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

/// `value` in a register of `bits` bits that keeps only the lower half of them.
Change without_upper_half(std::string_view value, std::string_view bits);

/// `value` with one of its `bits` bits inverted, for one value in 2^20, or for a single value if it
/// is narrower than that. `choice` picks both.
Change with_rare_flip(std::string_view value, std::string_view bits, std::uint64_t choice);

/// Whether it names a valid, ready, enable or APB signal.
bool is_handshake(std::string_view name);
bool mentions_handshake(const Tokens& tokens, Range range);

}  // namespace pru::mutation
