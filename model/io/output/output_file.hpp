#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace pru::io {

/// A file that takes the place of its target only when it is complete; until then it has a hidden
/// name in the same folder. A symbolic link is followed. `-` is standard output, and that, a device
/// or a pipe is written directly. Every failure is an InputError that names the path.
///
///     OutputFile file(path);
///     file.write(text);
///     file.commit();  // Without this the target stays as it was.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  /// Writes what is still buffered, so that commit() has nothing left that needs room.
  void close();
  void commit();

  /// For a library that wants to open the file itself, in place of write().
  [[nodiscard]] std::filesystem::path working_path() const;
  [[nodiscard]] bool is_stdout() const { return is_stdout_; }

 private:
  void open_beside_target();
  void write_through(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string name_;
  std::filesystem::path target_;
  std::string partial_;  // Empty if the target is written directly, and after commit().
  std::string buffer_;
  int descriptor_ = -1;
  bool is_stdout_ = false;
};

/// The outputs of one run. Open them before it, so that a bad path costs no time, and commit them
/// after it, so that no target is replaced unless all are complete.
///
///     OutputSet outputs({scene_path});
///     OutputFile& image = outputs.open(image_path);
///     ...
///     outputs.commit();
class OutputSet {
 public:
  explicit OutputSet(std::vector<std::filesystem::path> inputs = {}) : inputs_(std::move(inputs)) {}

  /// The one guard against lost files. It refuses a path that leads to an input or to another
  /// output, by whatever name. As not every input is known, it also refuses a file that is plainly
  /// no earlier output: Verilog, C or a list of them, or one that lacks this output's `start`.
  OutputFile& open(const std::filesystem::path& path, std::string_view start = {});
  /// For an output that is itself such a file.
  OutputFile& open_source(const std::filesystem::path& path);
  /// For inputs that are found later. Refuses an output that is already open, as open() would have.
  void add_inputs(const std::vector<std::filesystem::path>& more);
  void commit();

  [[nodiscard]] bool uses_stdout() const;

 private:
  void refuse_input(const std::filesystem::path& path) const;

  std::vector<std::filesystem::path> inputs_;
  std::vector<std::filesystem::path> paths_;
  std::deque<OutputFile> files_;
};

/// Whether an output to this path would replace a file that has content, and not that start.
bool holds_other_than(const std::filesystem::path& path, std::string_view start);

/// Writes a whole file through an OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Removes this process's uncommitted files. It is safe in a signal handler.
void remove_partial_outputs() noexcept;

}  // namespace pru::io
