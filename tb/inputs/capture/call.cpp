#include "tb/inputs/capture/call.hpp"

#include <fmt/core.h>

#include <span>

namespace pru::capture {

std::int64_t Value::as_integer() const {
  if (kind != Kind::kInteger) throw BadCall("an argument is not an integer");
  return integer;
}

double Value::as_number() const {
  if (kind == Kind::kReal) return real;
  if (kind != Kind::kInteger) throw BadCall("an argument is not a number");
  return static_cast<double>(integer);
}

std::optional<std::int64_t> Value::attribute(std::int64_t key) const {
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    if (items[i].integer == key) return items[i + 1].integer;
  }
  return std::nullopt;
}

const Value& Call::at(std::size_t i) const {
  if (i >= arguments.size()) throw BadCall("an argument is missing");
  return arguments[i];
}

std::vector<double> Call::numbers(std::size_t first, double unit) const {
  const std::span<const Value> values = at(first).kind == Value::Kind::kList
                                            ? std::span(at(first).items)
                                            : std::span(arguments).subspan(first);
  std::vector<double> all;
  all.reserve(values.size());
  for (const Value& value : values) all.push_back(value.as_number() * unit);
  return all;
}

std::vector<double> Call::exactly(std::size_t count, std::size_t first, double unit) const {
  std::vector<double> all = numbers(first, unit);
  if (all.size() != count) throw BadCall(fmt::format("{} numbers, not {}", all.size(), count));
  return all;
}

}  // namespace pru::capture
