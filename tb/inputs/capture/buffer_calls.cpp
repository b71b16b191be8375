// Buffer objects, as far as the capture shows their contents. No display list holds these.
#include <algorithm>
#include <utility>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

using BufferRef = std::shared_ptr<Buffer>;

BufferRef named_buffer(GlContext& c, Enum name) {
  if (name == 0) return nullptr;
  BufferRef& buffer = c.objects->buffers[name];
  if (!buffer) buffer = std::make_shared<Buffer>();
  return buffer;
}

BufferRef& binding(GlContext& c, Enum target) {
  if (target == GL_ARRAY_BUFFER) return c.client.array_buffer;
  return target == GL_ELEMENT_ARRAY_BUFFER ? c.client.arrays->indices : c.other_buffers[target];
}

void offer_to_gpu(const BufferRef& buffer, Enum target) {
  constexpr std::array kWritten{GL_TRANSFORM_FEEDBACK_BUFFER, GL_SHADER_STORAGE_BUFFER,
                                GL_PIXEL_PACK_BUFFER, GL_QUERY_BUFFER, GL_ATOMIC_COUNTER_BUFFER};
  if (buffer && std::ranges::count(kWritten, target) > 0) buffer->written_by_gpu = true;
}

void bind_buffer(GlContext& c, Enum target, Enum name) {
  offer_to_gpu(binding(c, target) = named_buffer(c, name), target);
  if (target == GL_ARRAY_BUFFER && name == 0) c.client.arrays->doubt_pointers();
}

void add_gpu_target_calls(Decoders& d) {
  for (const std::string part : {"Base", "Range"}) {
    d.immediate("glBindBuffer" + part,
                [](const Call& call, GlContext& c) { bind_buffer(c, call.word(0), call.word(2)); });
    d.immediate("glBindBuffers" + part, [](const Call& call, GlContext& c) {
      for (const Value& name : call.at(3).items) {
        offer_to_gpu(named_buffer(c, static_cast<Enum>(name.as_integer())), call.word(0));
      }
    });
    d.immediate("glTransformFeedbackBuffer" + part, [](const Call& call, GlContext& c) {
      offer_to_gpu(named_buffer(c, call.word(2)), GL_TRANSFORM_FEEDBACK_BUFFER);
    });
  }
  for (const char* name :
       {"glTexBuffer", "glTexBufferRange", "glTextureBuffer", "glTextureBufferRange"}) {
    d.immediate(name, [](const Call& call, GlContext& c) {
      const bool has_target_too = call.name.starts_with("glTexture") && call.name.ends_with("EXT");
      const BufferRef buffer = named_buffer(c, call.word(has_target_too ? 3 : 2));
      if (!buffer) return;
      c.objects->texture_buffers.insert(buffer);
      if (c.objects->shaders_have_images) buffer->written_by_gpu = true;
    });
  }
  for (const char* name : {"glBindImageTexture", "glBindImageTextures"}) {
    d.immediate(name, [](const Call&, GlContext& c) {
      c.objects->shaders_have_images = true;
      for (const BufferRef& buffer : std::exchange(c.objects->texture_buffers, {}))
        buffer->written_by_gpu = true;
    });
  }
}

void delete_buffers(const Call& call, GlContext& c) {
  for (const Value& name : call.at(1).items) {
    const auto found = c.objects->buffers.find(static_cast<Enum>(name.as_integer()));
    if (found == c.objects->buffers.end()) continue;
    for (const Enum target : {GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER}) {
      if (binding(c, target) == found->second) bind_buffer(c, target, 0);
    }
    std::erase_if(c.objects->mappings, [&](auto& m) { return m.second.buffer == found->second; });
    c.objects->buffers.erase(found);
  }
}

void copy_to_mapping(const Call& call, GlContext& c) {
  auto found = c.objects->mappings.upper_bound(call.offset(0));
  if (found == c.objects->mappings.begin()) return;
  const auto& [address, mapping] = *--found;
  const std::uint64_t at = call.offset(0) - address;
  if (at < mapping.length) mapping.buffer->write(mapping.offset + at, call.at(1).bytes);
}

/// The calls that take a target have twins, with "Named" in their names, that take a buffer.
void add_buffer_data_calls(Decoders& d, const std::string& named) {
  using Work = void (*)(const Call&, GlContext&, const BufferRef&);
  const auto add = [&](const char* verb, const char* rest, Work work, std::size_t argument = 0) {
    d.immediate(verb + named + rest, [=, by_name = !named.empty()](const Call& call, GlContext& c) {
      const Enum which = call.word(argument);
      if (const BufferRef buffer = by_name ? named_buffer(c, which) : binding(c, which)) {
        work(call, c, buffer);
      }
    });
  };
  const Work fill = [](const Call& call, GlContext&, const BufferRef& buffer) {
    buffer->forget();
    buffer->write(0, call.at(2).bytes);
    const bool fixed = call.name.find("Storage") != std::string::npos &&
                       (call.word(3) & GL_DYNAMIC_STORAGE_BIT) == 0;
    buffer->updatable_size = fixed ? 0 : call.offset(1);
  };
  const Work forget = [](const Call&, GlContext&, const BufferRef& buffer) { buffer->forget(); };
  add("gl", "BufferData", fill);
  add("gl", "BufferStorage", fill);
  add("gl", "BufferSubData", [](const Call& call, GlContext& c, const BufferRef& buffer) {
    const std::uint64_t room =
        buffer->updatable_size - std::min(buffer->updatable_size, call.offset(1));
    if (call.offset(2) > room) {
      return buffer->updatable_size == 0
                 ? c.warn_of_error("GL_INVALID_OPERATION", "the buffer takes no update")
                 : c.warn_of_error("GL_INVALID_VALUE", "it reaches past the buffer's end");
    }
    buffer->write(call.offset(1), call.at(3).bytes);
  });
  add("glMap", "Buffer", [](const Call& call, GlContext& c, const BufferRef& buffer) {
    c.objects->mappings[call.result.integer] = {buffer, 0, UINT64_MAX};
  });
  add("glMap", "BufferRange", [](const Call& call, GlContext& c, const BufferRef& buffer) {
    constexpr Enum kUnseen = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT;
    constexpr Enum kSeen = GL_MAP_COHERENT_BIT | GL_MAP_FLUSH_EXPLICIT_BIT;
    const bool unseen = (call.word(3) & (kUnseen | kSeen)) == kUnseen;
    c.objects->mappings[call.result.integer] = {buffer, call.offset(1), call.offset(2), unseen};
    if (unseen) buffer->forget();
  });
  add("glUnmap", "Buffer", [](const Call&, GlContext& c, const BufferRef& buffer) {
    std::erase_if(c.objects->mappings, [&](const auto& m) { return m.second.buffer == buffer; });
  });
  add("glClear", "BufferData", forget);
  add("glClear", "BufferSubData", forget);
  add("glCopy", "BufferSubData", forget, 1);
  if (!named.empty()) add("gl", "CopyBufferSubData", forget, 1);
}

}  // namespace

void add_buffer_calls(Decoders& d) {
  d.immediate("glBindBuffer",
              [](const Call& call, GlContext& c) { bind_buffer(c, call.word(0), call.word(1)); });
  add_gpu_target_calls(d);
  d.immediate("glDeleteBuffers", delete_buffers);
  d.immediate("memcpy", copy_to_mapping);
  add_buffer_data_calls(d, "");
  add_buffer_data_calls(d, "Named");
}

}  // namespace pru::capture
