#include "pru/io/output/csv_output.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

namespace pru::io {
namespace {

using CsvRowBuffer = std::array<char, 8 * DecimalWriter::kRoom>;

template <typename Integer>
char* put_csv_integer(char* out, Integer value) {
  out = std::to_chars(out, out + 11, value).ptr;
  *out = ',';
  return out + 1;
}

}  // namespace

char* DecimalWriter::put(char* out, double value) {
  const auto hash = std::bit_cast<std::uint64_t>(value + 0.0);  // -0 becomes 0.
  Entry& entry = known_[((hash ^ hash >> 32) * 0x9e3779b97f4a7c15) >> (64 - kIndexBits)];
  if (entry.value == value) {
    std::memcpy(out, entry.text.data(), entry.text.size());
    return out + entry.length;
  }
  char* end = std::to_chars(out, out + kRoom - 1, value + 0.0, std::chars_format::fixed).ptr;
  *end++ = ',';
  if (end - out <= std::ssize(entry.text)) {
    entry.value = value;
    entry.length = static_cast<std::uint8_t>(end - out);
    std::copy(out, end, entry.text.begin());
  }
  return end;
}

FragmentCsv::FragmentCsv(OutputFile& file) : file_(file) {
  file_.write("point,x,y,mask,coverage,fade,s,t,alpha\n");
}

void FragmentCsv::fragments(std::span<const Fragment> fragments) {
  CsvRowBuffer row;
  char* const after_tag = put_csv_integer(row.data(), tag_);
  for (const Fragment& f : fragments) {
    char* out = put_csv_integer(after_tag, f.x);
    out = put_csv_integer(out, f.y);
    out = put_csv_integer(out, f.mask);
    for (const double value : {f.coverage, f.fade, f.s, f.t, f.alpha})
      out = decimals_.put(out, value);
    out[-1] = '\n';
    file_.write({row.data(), out});
  }
}

SetupCsv::SetupCsv(OutputFile& file) : file_(file) {
  file_.write("point,x,y,size,fade,derived,shape\n");
}

void SetupCsv::point(const Point& point) {
  latest_ = point;
  written_ = false;
}

void SetupCsv::fragments(std::span<const Fragment> fragments) {
  if (written_ || fragments.empty()) return;
  written_ = true;
  const Point& p = latest_;
  CsvRowBuffer row;
  char* out = put_csv_integer(row.data(), p.tag);
  for (const double value : {p.x, p.y, p.width, p.fade, p.derived}) out = decimals_.put(out, value);
  out = std::ranges::copy(shape_name(p.shape), out).out;
  *out++ = '\n';
  file_.write({row.data(), out});
}

}  // namespace pru::io
