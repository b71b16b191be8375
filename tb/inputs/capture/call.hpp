#pragma once

#include <GL/gl.h>  // For the enums only; nothing links OpenGL.

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "pru/api/enums.hpp"

namespace pru::capture {

using api::Enum;

/// What is wrong with the current call. The replayer makes an InputError of it, with the place.
class BadCall : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument or a result. Enums, booleans and pointers are integers; a null pointer is 0. An
/// array is a list, and so is a structure, with each member's name before its value.
struct Value {
  enum class Kind : std::uint8_t { kNone, kInteger, kReal, kText, kBlob, kList };

  Kind kind = Kind::kNone;
  std::uint8_t depth = 0;  ///< Of the lists within it.
  std::int64_t integer = 0;
  double real = 0;
  std::string bytes{};
  std::vector<Value> items{};

  // These throw BadCall for a value of another kind.
  [[nodiscard]] std::int64_t as_integer() const;
  [[nodiscard]] double as_number() const;
  /// In a list of keys and values, such as EGL's attributes: the value of `key`.
  [[nodiscard]] std::optional<std::int64_t> attribute(std::int64_t key) const;
};

/// One recorded call. The accessors throw BadCall if the argument is missing or of another kind.
struct Call {
  std::uint64_t number = 0;
  std::string name;
  std::vector<Value> arguments;
  Value result;
  bool ends_frame = false;

  [[nodiscard]] const Value& at(std::size_t i) const;
  [[nodiscard]] std::int64_t integer(std::size_t i) const { return at(i).as_integer(); }
  [[nodiscard]] std::int32_t int32(std::size_t i) const {
    return static_cast<std::int32_t>(integer(i));
  }
  /// An enum, a mask or the name of an object.
  [[nodiscard]] api::Enum word(std::size_t i) const { return static_cast<api::Enum>(integer(i)); }
  /// A size, an offset or an address.
  [[nodiscard]] std::uint64_t offset(std::size_t i) const {
    return static_cast<std::uint64_t>(integer(i));
  }
  /// The arguments from `first` on, or the array that stands there, times `unit`.
  [[nodiscard]] std::vector<double> numbers(std::size_t first, double unit = 1) const;
  /// Likewise, and there must be `count` of them.
  [[nodiscard]] std::vector<double> exactly(std::size_t count, std::size_t first,
                                            double unit = 1) const;
};

}  // namespace pru::capture
