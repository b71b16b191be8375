#include "tb/inputs/capture/replayer.hpp"

#include <algorithm>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

// The name of the call that has the same meaning. A single vendor's call often differs from its
// namesake, so those that agree are listed one by one.
std::string usual_name(const std::string& name) {
  constexpr auto kSynonyms =
      std::to_array<std::string_view>({"glPointParameteriNV",
                                       "glPointParameterivNV",
                                       "glPolygonModeNV",
                                       "glEnableiNV",
                                       "glDisableiNV",
                                       "glBeginConditionalRenderNV",
                                       "glEndConditionalRenderNV",
                                       "glBeginConditionalRenderNVX",
                                       "glEndConditionalRenderNVX",
                                       "glBindBufferBaseNV",
                                       "glBindBufferOffsetNV",
                                       "glBindBufferRangeNV",
                                       "glCopyBufferSubDataNV",
                                       "glClipPlanefIMG",
                                       "glClipPlanexIMG",
                                       "glBindVertexArrayAPPLE",
                                       "glDeleteVertexArraysAPPLE",
                                       "glRenderbufferStorageMultisampleANGLE",
                                       "glRenderbufferStorageMultisampleAPPLE",
                                       "glRenderbufferStorageMultisampleIMG",
                                       "glRenderbufferStorageMultisampleNV"});
  if (std::ranges::count(kSynonyms, name) != 0) {
    return name.substr(0, name.find_last_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") + 1);
  }
  return name.ends_with("NV") ? name : std::string(api::without_vendor(name));
}

const Decoder* find_decoder(const std::string& name) {
  static const Decoders kAll = [] {
    Decoders all;
    for (const auto add : {add_state_calls, add_matrix_calls, add_draw_calls, add_array_calls,
                           add_buffer_calls, add_program_calls, add_framebuffer_calls}) {
      add(all);
    }
    return all;
  }();
  const auto found = kAll.find(usual_name(name));
  return found == kAll.end() ? nullptr : &found->second;
}

// Attribute 0 is the position. NVIDIA's other attributes stand for the colour and the rest.
bool sets_fixed_attribute(const Call& call) {
  if (!call.name.starts_with("glVertexAttrib") && call.name != "glVertexBindingDivisor")
    return false;
  if (call.name.find("Divisor") != std::string::npos && call.word(1) == 0) return false;
  return call.word(0) == 0 || call.name.ends_with("NV");
}

// Of the calls without a decoder, those that draw, or that move or colour points, must not go
// unnoticed.
Action decode_unknown(const Call& call, const GlContext& context) {
  constexpr auto kMovers = std::to_array<std::string_view>({"glMatrix",
                                                            "glClipControl",
                                                            "glViewportIndexed",
                                                            "glViewportArray",
                                                            "glScissorIndexed",
                                                            "glScissorArray",
                                                            "glDepthRange",
                                                            "glVertexArray",
                                                            "glEnableVertexArray",
                                                            "glDisableVertexArray",
                                                            "glBindVertexBuffer",
                                                            "glVertexP",
                                                            "glVertex2",
                                                            "glVertex3",
                                                            "glVertex4",
                                                            "glVertexFormat",
                                                            "glColorP",
                                                            "glColor3",
                                                            "glColor4",
                                                            "glClientAttribDefault",
                                                            "glPushClientAttribDefault",
                                                            "glPrimitiveRestart",
                                                            "glViewportSwizzle",
                                                            "glViewportPositionWScale",
                                                            "glScissorExclusive",
                                                            "glWindowRectangles",
                                                            "glSubpixelPrecisionBias",
                                                            "glSamplePattern",
                                                            "glFramebufferSampleLocations",
                                                            "glFramebufferSamplePositions",
                                                            "glNamedFramebufferSample",
                                                            "glColorFormat",
                                                            "glEdgeFlagFormat",
                                                            "glEdgeFlagPointer"});
  constexpr std::array<std::string_view, 5> kDraws{"glDrawArrays", "glDrawElement", "glDrawRange",
                                                   "glDrawTransformFeedback", "glMultiDraw"};
  const auto starts = [&](std::string_view stem) { return call.name.starts_with(stem); };
  // Its modes are a list, of which any may be points.
  if (starts("glMultiModeDraw")) return lost_draw(GL_POINTS, "this call is not supported");
  if (std::ranges::any_of(kDraws, starts)) {
    return lost_draw(call.word(0), "this call is not supported");
  }
  if (std::ranges::none_of(kMovers, starts) && !sets_fixed_attribute(call)) return {};
  return [label = context.playback.call_label()](GlContext& c) {
    if (c.unfollowed_call.empty()) c.unfollowed_call = label;
  };
}

Action outside_begin_and_end(Action action) {
  return [action = std::move(action)](GlContext& c) {
    if (!c.primitive) return action(c);
    c.warn_of_error("GL_INVALID_OPERATION", "it cannot stand between glBegin and glEnd");
  };
}

}  // namespace

void Decoders::listed(const std::string& name, Listed decode, bool between_begin_and_end) {
  (*this)[name] = {
      [decode = std::move(decode)](const Call& call, GlContext&) { return decode(call); },
      between_begin_and_end};
}

void Decoders::immediate(const std::string& name, Immediate run) {
  (*this)[name].decode = [run = std::move(run)](const Call& call, GlContext& c) {
    outside_begin_and_end([&](GlContext&) { run(call, c); })(c);
    return Action();
  };
}

void Replayer::play(const Call& call) {
  if (window_system_.play(call)) return;
  GlContext& context = window_system_.current();
  const Decoder* decoder = find_decoder(call.name);
  Action action =
      decoder != nullptr ? decoder->decode(call, context) : decode_unknown(call, context);
  if (!action) return;
  if (decoder != nullptr && !decoder->between_begin_and_end) {
    action = outside_begin_and_end(std::move(action));
  }
  auto& list = context.open_list;
  context.origin = call.number;
  if (!list || list->also_runs) action(context);
  if (list) list->actions.push_back({std::move(action), call.number});
}

void Replayer::finish() {
  const GlContext& context = window_system_.current();
  if (context.primitive) throw BadCall(context.primitive_label + " has no glEnd");
}

}  // namespace pru::capture
