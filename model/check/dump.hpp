#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pru/check/fragment_check.hpp"
#include "pru/check/verdict.hpp"
#include "pru/io/text/table_reader.hpp"

namespace pru::check {

class StoredRows;

/// Streams a table with a row for each fragment. Its columns are found by name; `point`, `x` and
/// `y` must be there. Every failure is an InputError with the file and the line.
///
///     Dump dump(path);
///     while (dump.next_row()) use(dump.tag(), dump.fragment());
class Dump {
 public:
  explicit Dump(const io::Source& source, const io::TableOptions& options = {});

  [[nodiscard]] Fields fields() const;
  /// The columns that are read.
  [[nodiscard]] const std::vector<std::string>& found() const { return found_; }
  /// Of mask, coverage, fade, s and t, those that it does not have.
  [[nodiscard]] const std::vector<std::string>& lacking() const { return lacking_; }
  /// The columns whose names mean nothing here.
  [[nodiscard]] std::vector<std::string> ignored() const;

  /// Reads all the rows into a temporary file, from which next_row() then gives them: in the order
  /// of their points if `by_point`, and else as they came.
  void store(bool by_point);
  /// After store(): goes back to before the first row.
  void rewind();

  bool next_row();
  /// Where the current row stands in the file.
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  [[nodiscard]] std::uint32_t tag() const { return tag_; }
  [[nodiscard]] const Fragment& fragment() const { return fragment_; }
  [[nodiscard]] const io::TableReader& table() const { return table_; }

 private:
  using Column = std::optional<std::size_t>;

  bool read_row();
  std::size_t required(const std::string& name);
  Column wanted(const std::string& name);
  Column welcome(const std::string& name);
  [[nodiscard]] std::int64_t integer(std::size_t column, std::int64_t min, std::int64_t max) const;

  io::TableReader table_;
  std::vector<std::string> found_;
  std::vector<std::string> lacking_;
  std::size_t point_ = required("point");
  std::size_t x_ = required("x");
  std::size_t y_ = required("y");
  Column mask_ = wanted("mask");
  Column coverage_ = wanted("coverage");
  Column fade_ = wanted("fade");
  Column s_ = wanted("s");
  Column t_ = wanted("t");
  Column alpha_ = welcome("alpha");
  Column color_ = welcome("color");
  Column z_ = welcome("z");
  std::uint32_t tag_ = 0;
  Fragment fragment_;
  std::uint64_t line_number_ = 0;
  std::shared_ptr<StoredRows> stored_;
};

/// Takes the input that a dump was made from, and gives both to a verdict, in step.
///
///     DumpPlayer player(dump, verdict);
///     io::read_input(scene, options, player);
///     player.finish();
class DumpPlayer final : public CommandSink {
 public:
  DumpPlayer(Dump& dump, Verdict& verdict);

  void write(Reg reg, std::uint32_t value) override { verdict_.write(reg, value); }
  void draw(std::span<const Vertex> vertices) override;
  void canvas(const Canvas& canvas) override {
    y_down_ = canvas.y_down;
    verdict_.canvas(canvas);
  }
  void clipped(const Vertex& vertex, const State& state) override;
  /// Plays the rows that are left, which belong to no point, and ends the verdict.
  void finish();

  [[nodiscard]] bool y_down() const { return y_down_; }
  /// While a failure is being reported: the first line of that point's rows, if it has any.
  [[nodiscard]] std::optional<std::uint64_t> first_line_of(std::uint32_t tag) const;

 private:
  void play_through(std::uint32_t last_tag);

  Dump& dump_;
  Verdict& verdict_;
  bool has_row_;
  bool y_down_ = false;
  std::optional<std::uint32_t> playing_;
  std::uint64_t first_line_ = 0;
};

}  // namespace pru::check
