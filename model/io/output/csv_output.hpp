#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "pru/core/sink.hpp"
#include "pru/io/output/output_file.hpp"

namespace pru::io {

/// Writes numbers as the shortest decimals, with no exponent, that read back as the same doubles.
/// It remembers their text, because fixed-point values come again and again.
class DecimalWriter {
 public:
  /// The room that put() needs: the smallest double has 324 places.
  static constexpr std::size_t kRoom = 330;

  /// Writes the number and a comma, and returns their end.
  char* put(char* out, double value);

 private:
  static constexpr int kIndexBits = 12;

  struct Entry {
    double value = 0;
    std::array<char, 23> text{'0', ','};
    std::uint8_t length = 2;
  };

  std::vector<Entry> known_ = std::vector<Entry>(1 << kIndexBits);
};

/// Writes `point,x,y,mask,coverage,fade,s,t,alpha` for each fragment.
///
///     OutputFile file(path);
///     FragmentCsv sink(file);
///     ...  // Run an engine into `sink`.
///     file.commit();
class FragmentCsv : public Sink {
 public:
  explicit FragmentCsv(OutputFile& file);

  void point(const Point& point) override { tag_ = point.tag; }
  void fragments(std::span<const Fragment> fragments) override;

 private:
  OutputFile& file_;
  DecimalWriter decimals_;
  std::uint32_t tag_ = 0;
};

/// Writes `point,x,y,size,fade,derived,shape` for each point that has a fragment.
class SetupCsv : public Sink {
 public:
  explicit SetupCsv(OutputFile& file);

  void point(const Point& point) override;
  void fragments(std::span<const Fragment> fragments) override;

 private:
  OutputFile& file_;
  DecimalWriter decimals_;
  Point latest_;
  bool written_ = true;
};

}  // namespace pru::io
