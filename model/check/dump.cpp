#include "pru/check/dump.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "pru/check/dump/stored_rows.hpp"
#include "pru/core/error.hpp"

namespace pru::check {
namespace {

constexpr std::array<std::string_view, 11> kDumpColumns{
    "point", "x", "y", "mask", "coverage", "fade", "s", "t", "alpha", "color", "z"};
constexpr std::uint32_t kLargestWord = std::numeric_limits<std::uint32_t>::max();
constexpr int kFarthestPixel = 1 << 29;

}  // namespace

Dump::Dump(const io::Source& source, const io::TableOptions& options)
    : table_(source, kDumpColumns, options) {
  fragment_.mask = (1U << kMaxSamples) - 1;  // For pictures, if there is no such column.
}

std::size_t Dump::required(const std::string& name) {
  found_.push_back(name);
  try {
    return table_.column(name);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}; a dump starts with a header such as point,x,y", error.what()));
  }
}

Dump::Column Dump::wanted(const std::string& name) {
  const Column column = welcome(name);
  if (!column) lacking_.push_back(name);
  return column;
}

Dump::Column Dump::welcome(const std::string& name) {
  const Column column = table_.find_column(name);
  if (column) found_.push_back(name);
  return column;
}

Fields Dump::fields() const {
  return {.mask = mask_.has_value(),
          .coverage = coverage_.has_value(),
          .fade = fade_.has_value(),
          .s = s_.has_value(),
          .t = t_.has_value(),
          .alpha = alpha_.has_value(),
          .color = color_.has_value(),
          .z = z_.has_value()};
}

std::vector<std::string> Dump::ignored() const {
  std::vector<std::string> names = table_.header();
  std::erase_if(names, [&](const std::string& name) {
    return name.empty() || std::ranges::find(found_, name) != found_.end();
  });
  return names;
}

std::int64_t Dump::integer(std::size_t column, std::int64_t min, std::int64_t max) const {
  const std::int64_t value = table_.integer(column);
  if (value < min || value > max) {
    table_.fail(fmt::format("{} is {}: it must be from {} to {}", table_.header().at(column), value,
                            min, max));
  }
  return value;
}

void Dump::store(bool by_point) {
  stored_ = std::make_shared<StoredRows>(by_point);
  while (read_row()) stored_->add({fragment_, line_number_, tag_});
  rewind();
}

void Dump::rewind() { stored_->rewind(); }

bool Dump::next_row() {
  if (!stored_) return read_row();
  const StoredRows::Row* row = stored_->next();
  if (row == nullptr) return false;
  fragment_ = row->fragment;
  line_number_ = row->line;
  tag_ = row->tag;
  return true;
}

bool Dump::read_row() {
  if (!table_.next_row()) return false;
  line_number_ = table_.line_number();
  tag_ = static_cast<std::uint32_t>(integer(point_, 0, kLargestWord));
  fragment_.x = static_cast<int>(integer(x_, -kFarthestPixel, kFarthestPixel));
  fragment_.y = static_cast<int>(integer(y_, -kFarthestPixel, kFarthestPixel));
  if (mask_) fragment_.mask = static_cast<std::uint32_t>(integer(*mask_, 0, kLargestWord));
  if (coverage_) fragment_.coverage = table_.number(*coverage_);
  if (fade_) fragment_.fade = table_.number(*fade_);
  if (s_) fragment_.s = table_.number(*s_);
  if (t_) fragment_.t = table_.number(*t_);
  if (alpha_) fragment_.alpha = table_.number(*alpha_);
  if (color_) fragment_.color = static_cast<Color>(integer(*color_, 0, kLargestWord));
  if (z_) fragment_.z = static_cast<float>(table_.number(*z_));
  return true;
}

DumpPlayer::DumpPlayer(Dump& dump, Verdict& verdict)
    : dump_(dump), verdict_(verdict), has_row_(dump.next_row()) {}

void DumpPlayer::draw(std::span<const Vertex> vertices) {
  if (vertices.empty()) return;
  verdict_.draw(vertices);
  play_through(vertices.back().tag);
  verdict_.settle(vertices.back().tag);
}

void DumpPlayer::clipped(const Vertex& vertex, const State& state) {
  verdict_.clipped(vertex, state);
  play_through(vertex.tag);
  verdict_.settle(vertex.tag);
}

void DumpPlayer::finish() {
  play_through(kLargestWord);
  verdict_.drained();
}

void DumpPlayer::play_through(std::uint32_t last_tag) {
  for (; has_row_ && dump_.tag() <= last_tag; has_row_ = dump_.next_row()) {
    if (playing_ != dump_.tag()) {
      if (playing_) verdict_.settle(*playing_);
      playing_ = dump_.tag();
      first_line_ = dump_.line_number();
      verdict_.point({.tag = dump_.tag()});
    }
    verdict_.fragments({&dump_.fragment(), 1});
  }
}

std::optional<std::uint64_t> DumpPlayer::first_line_of(std::uint32_t tag) const {
  if (playing_ != tag) return std::nullopt;
  return first_line_;
}

}  // namespace pru::check
