#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "pru/io/input.hpp"

namespace pru::test {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Rows = std::vector<std::vector<double>>;

/// The message of the InputError that `work` throws.
template <typename Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

template <typename T>
std::string bytes_of(T value, bool big_endian = false) {
  std::string bytes(reinterpret_cast<const char*>(&value), sizeof value);
  if (big_endian) std::ranges::reverse(bytes);
  return bytes;
}

/// Of each point, the fields that the file has, in the order of io::CloudField.
inline Rows rows_of(io::CloudReader& reader) {
  Rows rows;
  for (io::CloudPoint point; reader.next(point);) {
    auto& row = rows.emplace_back();
    for (std::size_t i = 0; i < io::kCloudFields; ++i) {
      if (reader.traits().fields[i]) row.push_back(point[static_cast<io::CloudField>(i)]);
    }
  }
  return rows;
}

/// A fixture that keeps warnings.
class ReaderTest : public ::testing::Test {
 protected:
  std::vector<std::string> warnings_;
  MessageHandler warn_ = [this](const std::string& line) { warnings_.push_back(line); };
};

/// All that read_input() gives.
class DrawnCloud : public CommandSink {
 public:
  explicit DrawnCloud(const io::Source& source, io::InputOptions options = {}) {
    options.warn = [this](const std::string& line) { warnings.push_back(line); };
    points = io::read_input(source, options, *this);
  }

  void write(Reg reg, std::uint32_t value) override { state.set(reg, value); }
  void draw(std::span<const Vertex> batch) override {
    vertices.insert(vertices.end(), batch.begin(), batch.end());
  }
  void canvas(const Canvas& canvas) override { target = canvas; }

  /// The larger of the parts of the picture's width and height that the vertices span.
  [[nodiscard]] double fill() const {
    const auto [left, right] = std::ranges::minmax(vertices, {}, &Vertex::x);
    const auto [bottom, top] = std::ranges::minmax(vertices, {}, &Vertex::y);
    return std::max(double{right.x - left.x} / target.width,
                    double{top.y - bottom.y} / target.height);
  }

  std::uint64_t points = 0;
  State state;
  Canvas target;
  std::vector<Vertex> vertices;
  std::vector<std::string> warnings;
};

}  // namespace pru::test
