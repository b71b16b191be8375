#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pru/io/cloud/records.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

/// The format's other statements, the commonest first.
constexpr auto kUnusedObjStatements = std::to_array<std::string_view>(
    {"vn",     "vt",    "l",     "p",     "g",        "o",        "s",          "usemtl",
     "mtllib", "vp",    "vc",    "mg",    "usemap",   "maplib",   "cstype",     "deg",
     "bmat",   "step",  "curv",  "curv2", "surf",     "parm",     "trim",       "hole",
     "scrv",   "sp",    "end",   "con",   "c_interp", "d_interp", "shadow_obj", "trace_obj",
     "lod",    "bevel", "ctech", "stech"});

/// A file has no header, so its colours and faces are among the traits only once they are met.
class ObjReader final : public CloudReader {
 public:
  ObjReader(const Source& source, MessageHandler warn) : text_(source), warn_(std::move(warn)) {
    traits_.claim_all({CloudField::kX, CloudField::kY, CloudField::kZ});
    traits_.optional_colors = true;
  }

  bool next(CloudPoint& point) override {
    while (auto line = next_statement()) {
      const std::string keyword = lower_case(take_word(*line));
      if (keyword == "v") {
        read_vertex(*line, point);
        has_vertices_ = true;
        return true;
      }
      if (keyword == "f") {
        traits_.has_faces = true;
      } else if (!keyword.empty() && !warned_ &&
                 std::ranges::find(kUnusedObjStatements, keyword) == kUnusedObjStatements.end()) {
        warn_(text_.located("warning: skipped the unknown statement " + quote(keyword) +
                            ", and any others below it"));
        warned_ = true;
      }
    }
    if (text_.line_number() == 0) text_.fail("the file is empty");
    if (!has_vertices_) text_.fail("the file ends with no vertex, such as 'v 1 2 3'");
    return false;
  }

  [[nodiscard]] double progress() const override { return text_.progress(); }

 private:
  /// Without its comment. A backslash at the end of a line joins the next one to it.
  std::optional<std::string_view> next_statement() {
    joined_.clear();
    while (const auto line = text_.next_line()) {
      const std::string_view part = trim(line->substr(0, line->find('#')));
      // The name of a folder on Windows may end in one, too.
      const bool goes_on = part.ends_with('\\') && !part.starts_with("mtllib");
      if (!goes_on) return joined_.empty() ? part : std::string_view(joined_.append(part));
      joined_.append(part).back() = ' ';
      if (joined_.size() > kMaxLineLength) {
        text_.fail(
            fmt::format("the joined lines are longer than the limit of {} bytes", kMaxLineLength));
      }
    }
    if (joined_.empty()) return std::nullopt;
    return joined_;
  }

  // A fourth value alone is a weight, which only curves use.
  void read_vertex(std::string_view line, CloudPoint& point) {
    using enum CloudField;
    constexpr std::array<std::string_view, 7> kNames{"x",     "y",    "z",    "red",
                                                     "green", "blue", "alpha"};
    std::array<double, kNames.size()> values{};
    const std::size_t count = take_numbers(text_, line, kNames, values);
    if (count < 3 || count == 5 || count > kNames.size()) {
      text_.fail(fmt::format("{} values, where a vertex has x y z, or x y z r g b", count));
    }
    if (count >= 6) traits_.claim_all({kRed, kGreen, kBlue});
    if (count == 7) traits_.claim(kAlpha);
    const std::size_t used = count == 4 ? 3 : count;
    for (std::size_t i = 0; i < values.size(); ++i) {
      point[nth_field(kX, i)] = i < used ? values[i] : NAN;
    }
  }

  TextReader text_;
  MessageHandler warn_;
  std::string joined_;
  bool has_vertices_ = false;
  bool warned_ = false;
};

}  // namespace

std::unique_ptr<CloudReader> open_obj(const Source& source, const MessageHandler& warn) {
  return std::make_unique<ObjReader>(source, warn);
}

}  // namespace pru::io
