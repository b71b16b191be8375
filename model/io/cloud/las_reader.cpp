#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "pru/io/cloud/las_header.hpp"
#include "pru/io/cloud/laz_stream.hpp"
#include "pru/io/cloud/records.hpp"

namespace pru::io {
namespace {

class LasReader final : public CloudReader {
 public:
  LasReader(const Source& source, MessageHandler warn)
      : bytes_(source), warn_(std::move(warn)), header_(read_las_header(bytes_, warn_)) {
    using enum CloudField;
    traits_.claim_all({kX, kY, kZ, kIntensity});
    if (header_.color_at != 0) traits_.claim_all({kRed, kGreen, kBlue});
    traits_.shifted_colors = true;
    traits_.in_degrees = header_.in_degrees;
    if (header_.compressed && header_.points > 0) laz_.emplace(source, header_);
  }

  bool next(CloudPoint& point) override {
    if (done_ == header_.points) {
      warn_of_strays();
      return false;
    }
    const LasRecord record = laz_ ? laz_->next() : read_plain();
    bool stray = false;
    for (std::size_t i = 0; i < 3; ++i) {
      const double value = record.steps[i] * header_.scale[i] + header_.offset[i];
      const double step = std::abs(header_.scale[i]);
      stray = stray || value < header_.low[i] - step || value > header_.high[i] + step;
      point[nth_field(CloudField::kX, i)] = value;
      point[nth_field(CloudField::kRed, i)] = record.color[i];
    }
    point[CloudField::kIntensity] = record.intensity;
    if (stray) ++strays_;
    ++done_;
    return true;
  }

  [[nodiscard]] double progress() const override { return part_of(done_, header_.points); }

 private:
  LasRecord read_plain() {
    const std::string_view data = bytes_.peek(header_.record_bytes);
    if (data.size() < header_.record_bytes) {
      bytes_.fail(fmt::format("the file ends after {} of {} points", done_, header_.points));
    }
    bytes_.consume(header_.record_bytes);
    return load_las_record(data.data(), header_.color_at);
  }

  // Neither format has a checksum, so the bounds are all that can show damage to the points.
  void warn_of_strays() const {
    const bool has_bounds = header_.low != Vec3{} || header_.high != Vec3{};
    if (strays_ == 0 || !has_bounds) return;
    warn_(
        fmt::format("{}: warning: the header's bounds leave out {} of the {} points; the file "
                    "may be damaged",
                    bytes_.name(), strays_, header_.points));
  }

  ByteReader bytes_;
  MessageHandler warn_;
  LasHeader header_;
  std::optional<LazStream> laz_;
  std::uint64_t done_ = 0;
  std::uint64_t strays_ = 0;
};

}  // namespace

std::unique_ptr<CloudReader> open_las(const Source& source, const MessageHandler& warn) {
  return std::make_unique<LasReader>(source, warn);
}

}  // namespace pru::io
