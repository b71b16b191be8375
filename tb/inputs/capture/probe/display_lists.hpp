// A draw can be observed only if it can be run by itself, and twice. So each of the application's
// display lists is cut into several of the driver's, with every draw in one of its own; and
// glBegin to glEnd is first recorded in one.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "tb/inputs/capture/probe/driver.hpp"

namespace pru::capture::probe {

struct ListPiece {
  GLuint list = 0;                    ///< The driver's; 0 for a piece that calls others.
  std::optional<GLenum> draw_mode{};  ///< If the list is one whole draw.
  std::uint64_t origin = 0;
  std::vector<GLuint> called{};  ///< By the application's names.
  bool adds_base = false;
};

/// The application's lists, by its names for them.
class DisplayLists {
 public:
  GLuint generate(GLsizei count);
  void define(GLuint name, std::vector<ListPiece> pieces);
  void erase(GLuint first, GLsizei count);
  /// In a primitive, nothing can be asked of the driver, and no draw can start.
  void run(const ListPiece& piece, bool in_primitive, int depth = 0);

 private:
  std::map<GLuint, std::vector<ListPiece>> lists_;
  GLuint last_name_ = 0;
  GLuint last_base_ = 0;
};

/// Takes a context's calls that draw, or that make or call lists.
class ListRecorder {
 public:
  [[nodiscard]] bool has_open_list() const { return open_.has_value(); }
  [[nodiscard]] bool in_primitive() const { return in_primitive_; }

  void new_list(GLuint name, GLenum mode);
  void end_list();
  void call_lists(std::vector<GLuint> names, bool adds_base);
  void begin(GLenum mode);
  void end();
  void draw(GLenum mode, const std::function<void()>& call);

 private:
  struct OpenList {
    GLuint name;
    bool also_runs;
    std::vector<ListPiece> pieces{};
  };

  void open_piece(std::optional<GLenum> draw_mode);
  void close_piece();

  std::optional<OpenList> open_;
  std::optional<ListPiece> piece_;  // The driver is compiling it.
  bool piece_runs_ = false;         // And executing it, too.
  bool in_primitive_ = false;
};

}  // namespace pru::capture::probe
