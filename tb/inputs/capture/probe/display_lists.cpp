#include "tb/inputs/capture/probe/display_lists.hpp"

#include <algorithm>
#include <utility>

#include "tb/inputs/capture/probe/observe.hpp"
#include "tb/inputs/capture/probe/session.hpp"

namespace pru::capture::probe {

// The replayer does not translate the names of glCallLists, so these count up as a driver's do.
GLuint DisplayLists::generate(GLsizei count) {
  if (count <= 0) return 0;
  return std::exchange(last_name_, last_name_ + static_cast<GLuint>(count)) + 1;
}

void DisplayLists::define(GLuint name, std::vector<ListPiece> pieces) {
  erase(name, 1);
  lists_[name] = std::move(pieces);
  last_name_ = std::max(last_name_, name);
}

void DisplayLists::erase(GLuint first, GLsizei count) {
  const std::int64_t end = std::int64_t{first} + count;
  for (auto at = lists_.lower_bound(first); at != lists_.end() && at->first < end;) {
    for (const ListPiece& piece : at->second) MESA(glDeleteLists)(piece.list, 1);
    at = lists_.erase(at);
  }
}

void DisplayLists::run(const ListPiece& piece, bool in_primitive, int depth) {
  constexpr int kMaxNesting = 64;
  if (piece.list != 0) {
    const auto call = [&] { MESA(glCallList)(piece.list); };
    if (!piece.draw_mode || in_primitive) return call();
    return draw_and_observe(*piece.draw_mode, piece.origin, call);
  }
  if (depth == kMaxNesting) return;
  if (piece.adds_base && !in_primitive) last_base_ = get_state(GL_LIST_BASE);
  const GLuint base = piece.adds_base ? last_base_ : 0;
  for (const GLuint name : piece.called) {
    const auto found = lists_.find(base + name);
    if (found == lists_.end()) continue;
    for (const ListPiece& inner : found->second) run(inner, in_primitive, depth + 1);
  }
}

void ListRecorder::open_piece(std::optional<GLenum> draw_mode) {
  piece_ = {MESA(glGenLists)(1), draw_mode, session().call};
  piece_runs_ = !draw_mode && open_ && open_->also_runs;
  MESA(glNewList)(piece_->list, piece_runs_ ? GL_COMPILE_AND_EXECUTE : GL_COMPILE);
}

void ListRecorder::close_piece() {
  if (!piece_) return;
  const ListPiece piece = *std::exchange(piece_, std::nullopt);
  MESA(glEndList)();
  if (!piece_runs_ && (!open_ || open_->also_runs)) current_group().lists.run(piece, false);
  if (open_) return open_->pieces.push_back(piece);
  MESA(glDeleteLists)(piece.list, 1);
}

void ListRecorder::new_list(GLuint name, GLenum mode) {
  if (open_ || in_primitive_ || name == 0) return;
  open_ = {name, mode == GL_COMPILE_AND_EXECUTE};
  open_piece(std::nullopt);
}

void ListRecorder::end_list() {
  if (!open_) return;
  if (std::exchange(in_primitive_, false) && piece_) piece_->draw_mode.reset();
  close_piece();
  OpenList list = std::exchange(open_, std::nullopt).value_or(OpenList{});
  current_group().lists.define(list.name, std::move(list.pieces));
}

void ListRecorder::call_lists(std::vector<GLuint> names, bool adds_base) {
  const ListPiece piece{.called = std::move(names), .adds_base = adds_base};
  if (!open_ || in_primitive_) {
    // The lists that it calls may be defined anew before this one runs.
    if (open_ && piece_) piece_->draw_mode.reset();
    return current_group().lists.run(piece, in_primitive_);
  }
  const bool runs = open_->also_runs;
  std::vector<ListPiece>& pieces = open_->pieces;
  close_piece();
  pieces.push_back(piece);
  if (runs) current_group().lists.run(piece, false);
  open_piece(std::nullopt);
}

void ListRecorder::begin(GLenum mode) {
  if (!in_primitive_) {
    current_group();
    if (open_ || is_observed(mode)) {
      close_piece();
      open_piece(mode);
    }
  }
  in_primitive_ = true;
  MESA(glBegin)(mode);
}

void ListRecorder::end() {
  MESA(glEnd)();
  if (!std::exchange(in_primitive_, false)) return;
  close_piece();
  if (open_) open_piece(std::nullopt);
}

void ListRecorder::draw(GLenum mode, const std::function<void()>& call) {
  if (in_primitive_) return call();
  if (!open_) return draw_and_observe(mode, session().call, call);
  close_piece();
  open_piece(mode);
  call();
  // What a list cannot hold, such as an instanced draw, must not pass for a draw of nothing.
  const GLenum error = MESA(glGetError)();
  report_error(error);
  if (error != GL_NO_ERROR && piece_) piece_->draw_mode.reset();
  close_piece();
  open_piece(std::nullopt);
}

}  // namespace pru::capture::probe
