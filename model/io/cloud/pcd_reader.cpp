#include <fmt/core.h>
#include <lzf.h>

#include <algorithm>
#include <new>

#include "pru/io/cloud/pcd_header.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

/// A field, and where point i has it in binary data: at offset + i × stride.
struct PcdColumn {
  PcdField declared;
  CloudField field = CloudField::kUnused;
  bool packed_color = false;  ///< 0xAARRGGBB, whatever its TYPE.
  std::uint64_t offset = 0;
  std::uint64_t stride = 0;
};

bool is_packed_color(const PcdField& declared) {
  return (declared.name == "rgb" || declared.name == "rgba") && declared.count == 1 &&
         declared.type.bytes == 4;
}

/// A packed colour's own field is that of its top byte: alpha, or none.
void unpack_pcd_color(const PcdColumn& column, std::uint32_t packed, CloudPoint& point) {
  point[column.field] = packed >> 24;
  point[CloudField::kRed] = (packed >> 16) & 0xFF;
  point[CloudField::kGreen] = (packed >> 8) & 0xFF;
  point[CloudField::kBlue] = packed & 0xFF;
}

class PcdReader final : public CloudReader {
 public:
  PcdReader(const Source& source, MessageHandler warn)
      : text_(source), warn_(std::move(warn)), header_(read_pcd_header(text_, warn_)) {
    find_columns();
    const auto points = static_cast<double>(header_.points);
    if (header_.data == PcdHeader::Data::kAscii) {
      expect_bytes(text_, points * 6 - 1);
      return;
    }
    bytes_ = &text_.binary_rest();
    if (header_.data == PcdHeader::Data::kBinary) {
      expect_bytes(text_, points * static_cast<double>(header_.record_bytes));
    } else if (header_.points > 0) {
      unpack();
    }
    std::erase_if(columns_, [](const PcdColumn& column) {
      return !column.packed_color && column.field == CloudField::kUnused;
    });
  }

  bool next(CloudPoint& point) override {
    if (done_ == header_.points) {
      const std::string warning = "warning: ignored the points after all that the header declares";
      if (bytes_ == nullptr && next_record_line(text_)) warn_(text_.located(warning));
      if (bytes_ != nullptr && !only_padding_follows()) warn_(text_.name() + ": " + warning);
      return false;
    }
    if (unpacked_) {
      load(unpacked_.get(), done_, point);
    } else if (bytes_ != nullptr) {
      read_binary(point);
    } else {
      read_ascii(point);
    }
    ++done_;
    return true;
  }

  [[nodiscard]] double progress() const override { return part_of(done_, header_.points); }

 private:
  void find_columns() {
    if (std::ranges::any_of(header_.fields, is_packed_color)) {
      traits_.byte_colors = true;
      traits_.claim_all({CloudField::kRed, CloudField::kGreen, CloudField::kBlue});
    }
    std::vector<std::string> names;
    std::uint64_t offset = 0;
    for (const PcdField& declared : header_.fields) {
      if (declared.count == 0) continue;
      const bool packed = is_packed_color(declared);
      columns_.push_back({.declared = declared, .packed_color = packed, .offset = offset});
      offset += declared.bytes();
      names.push_back(declared.count == 1 ? declared.name : "");
      if (packed && declared.name == "rgba") names.back() = "alpha";
    }
    const std::vector<CloudField> fields = traits_.claim(names);
    for (std::size_t i = 0; PcdColumn & column : columns_) {
      column.field = fields[i++];
      if (column.field == CloudField::kRed) traits_.byte_colors = column.declared.type == kByteType;
    }
    if (!traits_.has_position()) text_.fail("the FIELDS must include x, y and z");
    traits_.is_grid = header_.rows > 1;
  }

  // PCL pads its binary files with zeros.
  bool only_padding_follows() {
    constexpr std::string_view kPadding("\0\r\n", 3);
    for (std::string_view part; !(part = bytes_->peek(1)).empty(); bytes_->consume(part.size())) {
      if (part.find_first_not_of(kPadding) != std::string_view::npos) return false;
    }
    return true;
  }

  /// The block holds all values of the first field, then all of the second, and so on.
  /// Returns its size.
  std::uint64_t lay_out_by_field(bool with_padding) {
    std::uint64_t offset = 0;
    for (PcdColumn& column : columns_) {
      column.offset = offset;
      column.stride = column.declared.bytes();
      if (with_padding || column.declared.name != "_") offset += column.stride * header_.points;
    }
    return offset;
  }

  void unpack() {
    constexpr std::uint64_t kBestRatio = 88;  // Three bytes of LZF copy at most 264.
    const std::string_view sizes = bytes_->peek(8);
    if (sizes.size() < 8) bytes_->fail("the file ends before its compressed block");
    const auto packed_size = load_bytes<std::uint32_t>(sizes.data());
    const auto size = load_bytes<std::uint32_t>(sizes.data() + 4);
    // PCL leaves padding out of the block; other writers keep it.
    if (size != lay_out_by_field(false) && size != lay_out_by_field(true)) {
      bytes_->fail(fmt::format("the block unpacks to {} bytes, but the header's points take {}",
                               size, lay_out_by_field(false)));
    }
    if (size > kMaxUnpackedBytes) {
      bytes_->fail(
          fmt::format("the block unpacks to {} bytes, and the limit is {}; save the cloud "
                      "as binary PCD, which is streamed",
                      size, kMaxUnpackedBytes));
    }
    if (size > packed_size * kBestRatio || packed_size > 2 * std::uint64_t{size}) {
      bytes_->fail(fmt::format("{} bytes of LZF cannot unpack to {}", packed_size, size));
    }
    bytes_->consume(8);
    expect_bytes(text_, packed_size);
    try {
      decompress(packed_size, size);
    } catch (const std::bad_alloc&) {
      bytes_->fail(fmt::format("not enough memory to unpack {} bytes", size));
    }
  }

  void decompress(std::uint32_t packed_size, std::uint32_t size) {
    const std::string_view packed = bytes_->peek(packed_size);
    if (packed.size() < packed_size) bytes_->fail("the file ends inside the compressed block");
    unpacked_.reset(new char[size]);  // Not zeroed, so that a damaged block costs no memory.
    if (lzf_decompress(packed.data(), packed_size, unpacked_.get(), size) != size) {
      bytes_->fail("the compressed block is damaged");
    }
    bytes_->consume(packed_size);
  }

  void load(const char* data, std::uint64_t index, CloudPoint& point) const {
    for (const PcdColumn& column : columns_) {
      const std::uint64_t at = column.offset + index * column.stride;
      if (column.packed_color) {
        unpack_pcd_color(column, load_bytes<std::uint32_t>(data + at), point);
      } else {
        point[column.field] = load_scalar(data + at, column.declared.type, false);
      }
    }
  }

  [[nodiscard]] std::string ends_early() const {
    return fmt::format("the file ends after {} of {} points", done_, header_.points);
  }

  void read_binary(CloudPoint& point) {
    const std::string_view record = bytes_->peek(header_.record_bytes);
    if (record.size() < header_.record_bytes) bytes_->fail(ends_early());
    load(record.data(), 0, point);
    bytes_->consume(header_.record_bytes);
  }

  void read_ascii(CloudPoint& point) {
    auto line = next_record_line(text_);
    if (!line) text_.fail(ends_early());
    for (const PcdColumn& column : columns_) {
      const std::string& name = column.declared.name;
      std::string_view word;
      for (std::uint64_t i = 0; i < column.declared.count; ++i) {
        word = take_value(text_, *line, name);
      }
      if (column.packed_color) {
        unpack_pcd_color(column, color_bits(word, column.declared), point);
      } else if (column.field != CloudField::kUnused) {
        point[column.field] = value_as_number(text_, word, name);
        expect_color_in_type(text_, word, point[column.field], column.field, column.declared.type);
      }
    }
    expect_record_end(text_, *line);
  }

  // PCL prints the integer, under TYPE U. Its older versions print the float that has the same
  // bits, under TYPE F, where other writers print the integer.
  [[nodiscard]] std::uint32_t color_bits(std::string_view word, const PcdField& declared) const {
    const double value = value_as_number(text_, word, declared.name);
    const bool fits = value >= -0x1p31 && value < 0x1p32;
    if (declared.type.kind == ScalarType::Kind::kFloat && !(fits && parse_integer(word))) {
      return std::bit_cast<std::uint32_t>(static_cast<float>(value));
    }
    if (!fits) text_.fail(quote(word) + " is not a packed colour");
    return static_cast<std::uint32_t>(static_cast<std::int64_t>(value));
  }

  TextReader text_;
  MessageHandler warn_;
  PcdHeader header_;
  std::vector<PcdColumn> columns_;
  ByteReader* bytes_ = nullptr;
  std::unique_ptr<char[]> unpacked_;  // NOLINT(modernize-avoid-c-arrays)
  std::uint64_t done_ = 0;
};

}  // namespace

std::unique_ptr<CloudReader> open_pcd(const Source& source, const MessageHandler& warn) {
  return std::make_unique<PcdReader>(source, warn);
}

}  // namespace pru::io
