// The points of a cloud file, as the file has them. cloud.hpp draws them.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pru/core/error.hpp"
#include "pru/io/text/table_reader.hpp"

namespace pru::io {

/// As many as a vertex's tag can number.
inline constexpr std::uint64_t kMaxCloudPoints = 0xFFFFFFFF;
/// Of a PLY or PCD header.
inline constexpr std::uint64_t kMaxHeaderLines = 10000;
/// Of one point in a binary PCD file.
inline constexpr std::uint64_t kMaxRecordBytes = std::uint64_t{1} << 20;
/// Of a compressed PCD file's one block, which has to be unpacked whole.
inline constexpr std::uint64_t kMaxUnpackedBytes = std::uint64_t{1} << 31;

enum class CloudField : std::uint8_t {
  kX,
  kY,
  kZ,
  kRed,
  kGreen,
  kBlue,
  kAlpha,
  kIntensity,
  kSize,    ///< A diameter in pixels.
  kRadius,  ///< In the units of x, y and z.
  kUnused,
};
inline constexpr std::size_t kCloudFields = static_cast<std::size_t>(CloudField::kUnused) + 1;

/// Counting from `first`: nth_field(kRed, 2) is kBlue.
constexpr CloudField nth_field(CloudField first, std::size_t n) {
  return static_cast<CloudField>(static_cast<std::size_t>(first) + n);
}

/// The field that a property or a column of this name holds, in any letter case.
CloudField cloud_field(std::string_view name);
/// Every name that cloud_field() knows.
std::span<const std::string_view> cloud_field_names();

/// A point is invalid, though it counts, if x, y or z is not finite.
class CloudPoint {
 public:
  double& operator[](CloudField field) { return values_[static_cast<std::size_t>(field)]; }
  double operator[](CloudField field) const { return values_[static_cast<std::size_t>(field)]; }

 private:
  std::array<double, kCloudFields> values_{};
};

/// What a file's header says of its points.
struct CloudTraits {
  std::bitset<kCloudFields> fields;
  bool byte_colors = false;      ///< Full colour is 255, whatever the values are.
  bool has_faces = false;        ///< A mesh.
  bool is_grid = false;          ///< Rows and columns, as a depth camera gives them.
  bool in_degrees = false;       ///< x and y are a longitude and a latitude.
  bool shifted_colors = false;   ///< Of a 16-bit colour, only the high byte counts.
  bool optional_colors = false;  ///< A point may have NaN for no colour, and is then grey.

  [[nodiscard]] bool has(CloudField field) const { return fields[static_cast<std::size_t>(field)]; }
  [[nodiscard]] bool has_position() const;
  [[nodiscard]] bool has_color() const;
  /// Notes a field and returns it; kUnused if an earlier column has it.
  CloudField claim(CloudField field);
  void claim_all(std::initializer_list<CloudField> all);
  /// The same for each column by its name. Of two for one field, the surer name has it. If those
  /// names give no position, looser ones such as `pos_x` and `height` may.
  std::vector<CloudField> claim(const std::vector<std::string>& names);
};

/// Streams the points of one file. Every failure is an InputError with file and line, or byte.
///
///     const auto reader = open_ply(path, warn);
///     for (CloudPoint point; reader->next(point);) use(point[CloudField::kX]);
class CloudReader {
 public:
  virtual ~CloudReader() = default;

  /// Sets the fields that traits() names. False after the last point; do not call it again.
  virtual bool next(CloudPoint& point) = 0;
  /// 0 to 1.
  [[nodiscard]] virtual double progress() const = 0;
  /// In a format with no header, such as OBJ, they may grow until the last point has been read.
  [[nodiscard]] const CloudTraits& traits() const { return traits_; }

 protected:
  CloudTraits traits_;
};

struct TextCloudOptions {
  TableOptions table;
  /// Overrides the header: a field for each column, from the first.
  std::vector<CloudField> columns;
  /// With no header, seven columns are x, y, z, intensity and colour, as in PTS.
  bool intensity_first = false;

  /// From a list such as "_,x,y,z,intensity", where `_` is a column to pass over.
  /// Throws InputError.
  void set_columns(std::string_view list);
};

std::unique_ptr<CloudReader> open_ply(const Source& source, const MessageHandler& warn);
std::unique_ptr<CloudReader> open_pcd(const Source& source, const MessageHandler& warn);
/// LAS and LAZ. A compressed file needs the LASzip library, and forks a process to run it.
std::unique_ptr<CloudReader> open_las(const Source& source, const MessageHandler& warn);
std::unique_ptr<CloudReader> open_obj(const Source& source, const MessageHandler& warn);
std::unique_ptr<CloudReader> open_ptx(const Source& source, const MessageHandler& warn);
/// XYZ, PTS and CSV.
std::unique_ptr<CloudReader> open_text_cloud(const Source& source, const TextCloudOptions& options,
                                             const MessageHandler& warn);

}  // namespace pru::io
