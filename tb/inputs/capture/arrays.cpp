#include "tb/inputs/capture/arrays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "pru/api/context.hpp"
#include "tb/inputs/capture/call.hpp"

namespace pru::capture {
namespace {

template <typename T>
double load_as(const char* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

double load_half(const char* bytes) {
  const auto bits = static_cast<int>(load_as<std::uint16_t>(bytes));
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double value = std::ldexp(exponent == 0 ? 2 * fraction : fraction + 1024, exponent - 25);
  if (exponent == 31) value = fraction == 0 ? INFINITY : NAN;
  return bits >> 15 == 0 ? value : -value;
}

double load_fixed(const char* bytes) { return load_as<api::Fixed>(bytes) / 65536; }

struct ValueType {
  Enum name;
  std::size_t size;
  double (*load)(const char*);
};

const ValueType& value_type(Enum name) {
  static constexpr std::array kTypes{ValueType{GL_FLOAT, 4, load_as<float>},
                                     ValueType{GL_UNSIGNED_BYTE, 1, load_as<std::uint8_t>},
                                     ValueType{GL_UNSIGNED_SHORT, 2, load_as<std::uint16_t>},
                                     ValueType{GL_UNSIGNED_INT, 4, load_as<std::uint32_t>},
                                     ValueType{GL_BYTE, 1, load_as<std::int8_t>},
                                     ValueType{GL_SHORT, 2, load_as<std::int16_t>},
                                     ValueType{GL_INT, 4, load_as<std::int32_t>},
                                     ValueType{GL_DOUBLE, 8, load_as<double>},
                                     ValueType{GL_HALF_FLOAT, 2, load_half},
                                     ValueType{GL_FIXED, 4, load_fixed}};
  const auto* found = std::ranges::find(kTypes, name, &ValueType::name);
  if (found == kTypes.end()) throw Obstacle(fmt::format("an array has the type 0x{:04X}", name));
  return *found;
}

void read_known(const Buffer* data, std::uint64_t offset, std::span<char> bytes) {
  if (data != nullptr && data->read(offset, bytes)) return;
  throw Obstacle(data != nullptr && data->written_by_gpu
                     ? "it reads a buffer that the GPU writes"
                     : "it reads array data that the capture does not hold");
}

std::array<float, 4> fetch_components(const Array& array, std::uint64_t index) {
  const std::size_t count = array.size == GL_BGRA ? 4 : array.size;
  if (count > 4) throw Obstacle(fmt::format("an array has {} components", count));
  const ValueType& type = value_type(array.type);
  const std::uint64_t stride = array.stride != 0 ? array.stride : count * type.size;
  std::array<char, 4 * sizeof(double)> bytes{};
  read_known(array.data.get(), array.offset + index * stride,
             std::span(bytes).first(std::max<std::size_t>(count, 1) * type.size));
  std::array<float, 4> components{0, 0, 0, 1};
  for (std::size_t i = 0; i < count; ++i) {
    const double value = type.load(&bytes[i * type.size]);
    components[i] = narrow(array.normalized ? normalize(value, array.type) : value);
  }
  if (array.size == GL_BGRA) std::swap(components[0], components[2]);
  return components;
}

}  // namespace

void Draw::check_room(std::int64_t more) const {
  if (more > static_cast<std::int64_t>(kMaxDrawVertices - elements.size())) {
    throw BadCall(fmt::format("a draw has more vertices than the limit of {}", kMaxDrawVertices));
  }
}

void Draw::add(const Element& element) {
  check_room(1);
  elements.push_back(element);
}

Array* VertexArrays::find(Enum name) {
  if (name == GL_VERTEX_ARRAY) return &position;
  if (name == GL_COLOR_ARRAY) return &color;
  if (name == api::gl::kPointSizeArrayOes) return &size;
  return name == GL_EDGE_FLAG_ARRAY ? &edge_flag : nullptr;
}

Element VertexArrays::fetch(std::uint64_t index) const {
  Element element;
  if (has_positions()) {
    element.position = fetch_components(attribute0.enabled ? attribute0 : position, index);
  }
  if (color.enabled) element.color = api::to_color(fetch_components(color, index));
  if (size.enabled) element.size = fetch_components(size, index)[0];
  if (edge_flag.enabled) element.edge_flag = fetch_components(edge_flag, index)[0] != 0;
  return element;
}

void VertexArrays::doubt_pointers() {
  for (Array* array : {&position, &attribute0, &color, &size, &edge_flag})
    array->may_be_in_client_memory = true;
}

bool VertexArrays::may_use_client_memory() const {
  return std::ranges::any_of(
      std::array{&position, &attribute0, &color, &size, &edge_flag},
      [](const Array* a) { return a->enabled && a->may_be_in_client_memory; });
}

std::size_t type_size(Enum type) { return value_type(type).size; }

double read_value(const Buffer* data, std::uint64_t offset, Enum type) {
  std::array<char, sizeof(double)> bytes{};
  read_known(data, offset, std::span(bytes).first(type_size(type)));
  return value_type(type).load(bytes.data());
}

double normalize(double value, Enum type) {
  if (type < GL_BYTE || type > GL_UNSIGNED_INT) return value;
  const double largest = std::ldexp(1, static_cast<int>(8 * type_size(type))) - 1;
  const bool is_signed = (type - GL_BYTE) % 2 == 0;
  return (is_signed ? 2 * value + 1 : value) / largest;
}

float narrow(double value) {
  const bool fits = !(std::abs(value) > std::numeric_limits<float>::max());
  return static_cast<float>(fits ? value : std::copysign(INFINITY, value));
}

}  // namespace pru::capture
