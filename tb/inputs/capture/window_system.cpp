#include "tb/inputs/capture/window_system.hpp"

#include <algorithm>
#include <tuple>

#include "tb/inputs/capture/thread_reader.hpp"

namespace pru::capture {
namespace {

constexpr std::int64_t kEglSamples = 0x3031;
constexpr std::int64_t kEglHeight = 0x3056;
constexpr std::int64_t kEglWidth = 0x3057;
constexpr std::int64_t kEglContextVersion = 0x3098;
constexpr std::int64_t kEglOpenGlEsApi = 0x30A0;
constexpr std::int64_t kGlxPbufferHeight = 0x8040;
constexpr std::int64_t kGlxPbufferWidth = 0x8041;
constexpr std::int64_t kGlxSamples = 100001;

// A configuration is an address. A visual is a pointer to a structure, whose `visualid` names it.
std::int64_t config_handle(const Value& config) {
  if (config.items.empty()) return config.integer;
  const std::vector<Value>& members = config.items[0].items;
  const auto name = std::ranges::find(members, "visualid", &Value::bytes);
  return members.end() - name > 1 ? name[1].integer : 0;
}

int as_samples(std::int64_t count) {
  return static_cast<int>(std::clamp<std::int64_t>(count, 1, 1024));
}

// Some of glXChooseVisual's attributes have no value, so its list is not one of pairs.
std::optional<std::int64_t> visual_samples(const Value& list) {
  const auto key = std::ranges::find(list.items, kGlxSamples, &Value::integer);
  if (list.items.end() - key < 2) return std::nullopt;
  return key[1].integer;
}

}  // namespace

GlContext& WindowSystem::current() {
  Recipe& recipe = contexts_[current_];
  if (!recipe.context) {
    recipe.context = std::make_unique<GlContext>(recipe.api, playback_, recipe.objects);
    recipe.context->window_samples = current_samples();
  }
  return *recipe.context;
}

void WindowSystem::note_wanted(const Value& config, std::optional<std::int64_t> samples) {
  if (!samples) return;
  int& wanted = samples_[config_handle(config)].wanted;
  wanted = std::max(wanted, as_samples(*samples));
}

void WindowSystem::note_answer(const Call& call, std::int64_t attribute) {
  if (call.integer(2) != attribute || call.at(3).items.empty()) return;
  samples_[config_handle(call.at(1))].answered = as_samples(call.at(3).items[0].integer);
}

// A context may have no configuration, and an X window has none that the capture shows.
int WindowSystem::current_samples() {
  const auto surface = surface_configs_.find(current_surface_);
  const bool known = surface != surface_configs_.end() && samples_.contains(surface->second);
  const Samples& samples = samples_[known ? surface->second : contexts_[current_].config];
  return samples.answered.value_or(samples.wanted);
}

void WindowSystem::create_context(const Call& call, std::size_t share, api::Api api) {
  Recipe recipe{api, config_handle(call.at(1))};
  if (call.integer(share) != 0) recipe.objects = contexts_[call.integer(share)].objects;
  if (call.result.integer != 0) contexts_[call.result.integer] = std::move(recipe);
}

void WindowSystem::create_pbuffer(const Call& call, std::int64_t width_key,
                                  std::int64_t height_key) {
  const auto side = [&](std::int64_t key) {
    return static_cast<int>(call.at(2).attribute(key).value_or(0));
  };
  windows_[call.result.integer] = std::make_shared<GlContext::Window>(
      GlContext::Window{{side(width_key), side(height_key)}, false});
}

void WindowSystem::enter_thread_of(std::uint64_t call) {
  const std::uint64_t thread = playback_.readers().threads->thread_of(call);
  if (thread == thread_) return;
  if (thread_) current_in_thread_[*thread_] = {current_, current_surface_};
  if (thread_) std::tie(current_, current_surface_) = current_in_thread_[thread];
  thread_ = thread;
}

void WindowSystem::make_current(const Call& call, std::size_t context) {
  if (call.result.integer == 0 || call.integer(context) == 0) return;
  const bool is_second = current_ != 0 && current_ != call.integer(context);
  if (is_second && !thread_ && playback_.readers().threads != nullptr) {
    enter_thread_of(made_current_at_);
    enter_thread_of(call.number);
  }
  made_current_at_ = call.number;
  current_ = call.integer(context);
  current_surface_ = call.integer(1);
  auto& window = windows_[current_surface_];
  if (!window) window = std::make_shared<GlContext::Window>();
  current().window = window;
}

void WindowSystem::play_egl(const Call& call) {
  const std::string& name = call.name;
  if (name == "eglBindAPI") {
    egl_makes_es_ = call.integer(0) == kEglOpenGlEsApi;
  } else if (name == "eglChooseConfig") {
    for (const Value& config : call.at(2).items) {
      note_wanted(config, call.at(1).attribute(kEglSamples));
    }
  } else if (name == "eglGetConfigAttrib") {
    note_answer(call, kEglSamples);
  } else if (name == "eglCreateContext") {
    const bool es1 = egl_makes_es_ && call.at(3).attribute(kEglContextVersion).value_or(1) == 1;
    create_context(call, 2, es1 ? api::Api::kGles1 : api::Api::kGl);
  } else if (name == "eglCreatePbufferSurface") {
    create_pbuffer(call, kEglWidth, kEglHeight);
  } else if (name == "eglDestroySurface") {
    windows_.erase(call.integer(1));
  } else if (name == "eglMakeCurrent") {
    make_current(call, 3);
  }
}

void WindowSystem::play_glx(const Call& call) {
  const std::string& name = call.name;
  if (name == "glXChooseVisual") {
    note_wanted(call.result, visual_samples(call.at(2)));
  } else if (name == "glXChooseFBConfig") {
    for (const Value& config : call.result.items) {
      note_wanted(config, call.at(2).attribute(kGlxSamples));
    }
  } else if (name == "glXGetFBConfigAttrib" || name == "glXGetConfig") {
    note_answer(call, kGlxSamples);
  } else if (name == "glXGetVisualFromFBConfig") {
    const auto found = samples_.find(config_handle(call.at(1)));
    if (found != samples_.end()) samples_[config_handle(call.result)] = found->second;
  } else if (name == "glXCreateContext" || name == "glXCreateContextAttribsARB") {
    create_context(call, 2, api::Api::kGl);
  } else if (name == "glXCreateNewContext") {
    create_context(call, 3, api::Api::kGl);
  } else if (name == "glXCreatePbuffer") {
    create_pbuffer(call, kGlxPbufferWidth, kGlxPbufferHeight);
  } else if (name == "glXMakeCurrent") {
    make_current(call, 2);
  } else if (name == "glXMakeContextCurrent") {
    make_current(call, 3);
  }
}

bool WindowSystem::play(const Call& call) {
  if (thread_) enter_thread_of(call.number);
  if (call.name.starts_with("egl")) {
    play_egl(call);
  } else if (call.name.starts_with("glX")) {
    play_glx(call);
  } else {
    return false;
  }
  const bool makes_surface =
      (call.name.starts_with("eglCreate") && call.name.find("Surface") != std::string::npos) ||
      call.name == "glXCreateWindow" || call.name == "glXCreatePbuffer";
  if (makes_surface) surface_configs_[call.result.integer] = config_handle(call.at(1));
  if (const auto& context = contexts_[current_].context)
    context->window_samples = current_samples();
  return true;
}

}  // namespace pru::capture
