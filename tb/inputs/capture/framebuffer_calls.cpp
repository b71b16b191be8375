// Framebuffer objects and their images, as far as their size.
#include <algorithm>
#include <bit>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

/// The width is argument `first`. A driver gives at least the samples that are asked for.
Surface surface_of(const Call& call, std::size_t first, Enum samples = 1) {
  const Enum given = std::bit_ceil(std::clamp<Enum>(samples, 1, 2 * kMaxSamples));
  return {call.int32(first), call.int32(first + 1), static_cast<int>(given)};
}

const std::shared_ptr<Surface>& named_image(GlContext& c, Enum kind, Enum name) {
  auto& image = c.objects->images[{kind, name}];
  if (!image) image = std::make_shared<Surface>();
  return image;
}

void size_texture(GlContext& c, Enum target, const Surface& surface) {
  const auto bound = c.textures.find({c.texture_unit, target});
  if (bound != c.textures.end()) *named_image(c, GL_TEXTURE, bound->second) = surface;
}

// Only the bound framebuffer lets go of a deleted image.
void delete_images(const Call& call, GlContext& c, Enum kind) {
  for (const Value& name : call.at(1).items) {
    const auto image = c.objects->images.extract({kind, static_cast<Enum>(name.as_integer())});
    if (!image) continue;
    std::erase_if(c.attachments[c.framebuffer],
                  [&](const auto& one) { return one.second.image == image.mapped(); });
  }
}

void add_renderbuffer_calls(Decoders& d) {
  d.immediate("glBindRenderbuffer",
              [](const Call& call, GlContext& c) { c.renderbuffer = call.word(1); });
  d.immediate("glDeleteRenderbuffers",
              [](const Call& call, GlContext& c) { delete_images(call, c, GL_RENDERBUFFER); });
  for (const bool named : {false, true}) {
    const std::string stem = named ? "glNamedRenderbufferStorage" : "glRenderbufferStorage";
    const auto image = [named](const Call& call, GlContext& c) -> Surface& {
      return *named_image(c, GL_RENDERBUFFER, named ? call.word(0) : c.renderbuffer);
    };
    d.immediate(stem,
                [image](const Call& call, GlContext& c) { image(call, c) = surface_of(call, 2); });
    d.immediate(stem + "Multisample", [image](const Call& call, GlContext& c) {
      image(call, c) = surface_of(call, 3, call.word(1));
    });
  }
}

void add_texture_calls(Decoders& d) {
  d.listed("glActiveTexture", [](const Call& call) {
    return [unit = call.word(0)](GlContext& c) { c.texture_unit = unit; };
  });
  d.listed("glBindTexture", [](const Call& call) {
    return [target = call.word(0), name = call.word(1)](GlContext& c) {
      c.textures[{c.texture_unit, target}] = name;
    };
  });
  d.immediate("glDeleteTextures",
              [](const Call& call, GlContext& c) { delete_images(call, c, GL_TEXTURE); });
  d.immediate("glTexImage2D", [](const Call& call, GlContext& c) {
    if (call.word(1) == 0) size_texture(c, call.word(0), surface_of(call, 3));
  });
  d.immediate("glCopyTexImage2D", [](const Call& call, GlContext& c) {
    if (call.word(1) == 0) size_texture(c, call.word(0), surface_of(call, 5));
  });
  d.immediate("glTexStorage2D", [](const Call& call, GlContext& c) {
    size_texture(c, call.word(0), surface_of(call, 3));
  });
  for (const char* name : {"glTexImage2DMultisample", "glTexStorage2DMultisample"}) {
    d.immediate(name, [](const Call& call, GlContext& c) {
      size_texture(c, call.word(0), surface_of(call, 3, call.word(1)));
    });
  }
  // EXT_direct_state_access has a target after the texture's name.
  d.immediate("glTextureStorage2D", [](const Call& call, GlContext& c) {
    *named_image(c, GL_TEXTURE, call.word(0)) =
        surface_of(call, call.name.ends_with("EXT") ? 4 : 3);
  });
  d.immediate("glTextureImage2D", [](const Call& call, GlContext& c) {
    if (call.word(2) == 0) *named_image(c, GL_TEXTURE, call.word(0)) = surface_of(call, 4);
  });
}

void attach_image(GlContext& c, Enum framebuffer, Enum point, Enum kind, Enum name, int level) {
  if (point == GL_DEPTH_STENCIL_ATTACHMENT) {
    attach_image(c, framebuffer, GL_STENCIL_ATTACHMENT, kind, name, level);
    point = GL_DEPTH_ATTACHMENT;
  }
  auto& attachments = c.attachments[framebuffer];
  attachments[point] = {named_image(c, kind, name), std::clamp(level, 0, 30)};
  if (name == 0) attachments.erase(point);
}

void add_attaching_calls(Decoders& d, const std::string& named) {
  const auto add = [&](const char* rest, Enum kind, std::size_t name_argument) {
    d.immediate("gl" + named + rest, [=, by_name = !named.empty()](const Call& call, GlContext& c) {
      if (!by_name && call.word(0) == GL_READ_FRAMEBUFFER) return;
      const int level = kind == GL_TEXTURE ? call.int32(name_argument + 1) : 0;
      attach_image(c, by_name ? call.word(0) : c.framebuffer, call.word(1), kind,
                   call.word(name_argument), level);
    });
  };
  add("FramebufferRenderbuffer", GL_RENDERBUFFER, 3);
  for (const char* rest : {"FramebufferTexture1D", "FramebufferTexture2D", "FramebufferTexture3D"})
    add(rest, GL_TEXTURE, 3);
  for (const char* rest : {"FramebufferTexture", "FramebufferTextureLayer"})
    add(rest, GL_TEXTURE, 2);
}

}  // namespace

void add_framebuffer_calls(Decoders& d) {
  add_renderbuffer_calls(d);
  add_texture_calls(d);
  add_attaching_calls(d, "");
  add_attaching_calls(d, "Named");
  d.immediate("glBindFramebuffer", [](const Call& call, GlContext& c) {
    if (call.word(0) != GL_READ_FRAMEBUFFER) c.framebuffer = call.word(1);
  });
  d.immediate("glDeleteFramebuffers", [](const Call& call, GlContext& c) {
    for (const Value& value : call.at(1).items) {
      const auto name = static_cast<Enum>(value.as_integer());
      c.attachments.erase(name);
      if (c.framebuffer == name) c.framebuffer = 0;
    }
  });
  // The driver's answer is better than what the application asked for.
  d.immediate("glGetIntegerv", [](const Call& call, GlContext& c) {
    if (call.word(0) != GL_SAMPLES || c.framebuffer != 0 || call.at(1).items.empty()) return;
    c.window->answered_samples = std::max(static_cast<int>(call.at(1).items[0].as_integer()), 1);
  });
}

}  // namespace pru::capture
