// Array pointers and vertex array objects. No display list holds these.
#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

// For client memory, apitrace repeats the call before each draw, with the data as the pointer.
void point_array(Array& array, const GlContext& c, const Value& pointer) {
  const bool in_call = pointer.kind == Value::Kind::kBlob;
  array.may_be_in_client_memory = in_call || !c.client.array_buffer;
  array.data = in_call ? std::make_shared<Buffer>(pointer.bytes) : c.client.array_buffer;
  array.offset = in_call ? 0 : pointer.as_integer();
}

void set_array(Array& array, const Call& call, const GlContext& c, Enum size, Enum type,
               std::size_t stride_argument) {
  array.size = size;
  array.type = type;
  array.stride = call.word(stride_argument);
  point_array(array, c, call.arguments.back());
}

void interleave(const Call& call, GlContext& c) {
  struct Layout {
    Enum color_size;
    Enum color_type;
    std::uint64_t color_offset;
    Enum size;
    std::uint64_t offset;
  };
  constexpr Enum kUb = GL_UNSIGNED_BYTE;
  constexpr Enum kF = GL_FLOAT;
  constexpr auto kLayouts = std::to_array<Layout>({
      {0, kF, 0, 2, 0},    // V2F
      {0, kF, 0, 3, 0},    // V3F
      {4, kUb, 0, 2, 4},   // C4UB_V2F
      {4, kUb, 0, 3, 4},   // C4UB_V3F
      {3, kF, 0, 3, 12},   // C3F_V3F
      {0, kF, 0, 3, 12},   // N3F_V3F
      {4, kF, 0, 3, 28},   // C4F_N3F_V3F
      {0, kF, 0, 3, 8},    // T2F_V3F
      {0, kF, 0, 4, 16},   // T4F_V4F
      {4, kUb, 8, 3, 12},  // T2F_C4UB_V3F
      {3, kF, 8, 3, 20},   // T2F_C3F_V3F
      {0, kF, 0, 3, 20},   // T2F_N3F_V3F
      {4, kF, 8, 3, 36},   // T2F_C4F_N3F_V3F
      {4, kF, 16, 4, 44},  // T4F_C4F_N3F_V4F
  });
  const std::size_t format = call.word(0) - GL_V2F;
  if (format >= kLayouts.size()) return c.warn_of_error("GL_INVALID_ENUM", "an unknown format");
  const Layout& layout = kLayouts[format];
  const std::uint64_t stride =
      call.word(1) != 0 ? call.word(1) : layout.offset + sizeof(float) * layout.size;
  VertexArrays& arrays = *c.client.arrays;
  arrays.position = {true, layout.size, kF, stride};
  point_array(arrays.position, c, call.at(2));
  arrays.color = arrays.position;
  arrays.color.enabled = layout.color_size != 0;
  arrays.color.size = layout.color_size;
  arrays.color.type = layout.color_type;
  arrays.color.normalized = true;
  arrays.color.offset += layout.color_offset;
  arrays.position.offset += layout.offset;
  arrays.edge_flag.enabled = false;
}

void add_pointer_calls(Decoders& d) {
  d.immediate("glVertexPointer", [](const Call& call, GlContext& c) {
    const Enum type = call.word(1);
    if (type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT) {
      return c.warn_of_error("GL_INVALID_ENUM", "a position has no unsigned type");
    }
    set_array(c.client.arrays->position, call, c, call.word(0), call.word(1), 2);
  });
  d.immediate("glColorPointer", [](const Call& call, GlContext& c) {
    set_array(c.client.arrays->color, call, c, call.word(0), call.word(1), 2);
    c.client.arrays->color.normalized = true;
  });
  d.immediate("glPointSizePointer", [](const Call& call, GlContext& c) {
    set_array(c.client.arrays->size, call, c, 1, call.word(0), 1);
  });
  d.immediate("glEdgeFlagPointer", [](const Call& call, GlContext& c) {
    set_array(c.client.arrays->edge_flag, call, c, 1, GL_UNSIGNED_BYTE, 0);
  });
  d.immediate("glVertexAttribPointer", [](const Call& call, GlContext& c) {
    if (call.word(0) != 0) return;
    set_array(c.client.arrays->attribute0, call, c, call.word(1), call.word(2), 4);
    c.client.arrays->attribute0.normalized = call.word(3) != 0;
  });
  d.immediate("glInterleavedArrays", interleave);
  for (const bool on : {true, false}) {
    const std::string verb = on ? "glEnable" : "glDisable";
    d.immediate(verb + "ClientState", [on](const Call& call, GlContext& c) {
      if (Array* array = c.client.arrays->find(call.word(0))) array->enabled = on;
      if (call.word(0) == GL_PRIMITIVE_RESTART_NV) c.client.restarts = on;
    });
    d.immediate(verb + "VertexAttribArray", [on](const Call& call, GlContext& c) {
      if (call.word(0) == 0) c.client.arrays->attribute0.enabled = on;
    });
  }
  for (const char* name : {"glPrimitiveRestartIndex", "glPrimitiveRestartIndexNV"}) {
    d.immediate(name,
                [](const Call& call, GlContext& c) { c.client.restart_index = call.word(0); });
  }
}

void add_array_object_calls(Decoders& d) {
  d.immediate("glBindVertexArray", [](const Call& call, GlContext& c) {
    auto& arrays = c.array_objects[call.word(0)];
    if (!arrays) arrays = std::make_shared<VertexArrays>();
    c.client.arrays = arrays;
    if (!c.client.array_buffer) arrays->doubt_pointers();
  });
  d.immediate("glDeleteVertexArrays", [](const Call& call, GlContext& c) {
    for (const Value& name : call.at(1).items) {
      const auto found = c.array_objects.find(static_cast<Enum>(name.as_integer()));
      if (found == c.array_objects.end() || found->first == 0) continue;
      if (c.client.arrays == found->second) c.client.arrays = c.array_objects[0];
      c.array_objects.erase(found);
    }
  });
  d.immediate("glPushClientAttrib", [](const Call& call, GlContext& c) {
    auto& saved = c.client_stack.emplace_back();
    if ((call.word(0) & GL_CLIENT_VERTEX_ARRAY_BIT) != 0) saved = {c.client, *c.client.arrays};
  });
  d.immediate("glPopClientAttrib", [](const Call&, GlContext& c) {
    if (c.client_stack.empty()) return c.warn_of_error("GL_STACK_UNDERFLOW", "nothing was pushed");
    if (const auto& saved = c.client_stack.back()) {
      c.client = saved->first;
      *c.client.arrays = saved->second;
    }
    c.client_stack.pop_back();
  });
}

}  // namespace

void add_array_calls(Decoders& d) {
  add_pointer_calls(d);
  add_array_object_calls(d);
}

}  // namespace pru::capture
