// The statements that describe shader stages and Vulkan's pipeline state.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "pru/core/spelling.hpp"
#include "pru/io/scene/statements.hpp"
#include "pru/io/text/words.hpp"

namespace pru::io {
namespace {

constexpr std::size_t kMaxShaderSteps = 4096;

/// Such as gl_in[0].gl_ClipDistance[2].
struct ShaderVariable {
  std::string_view block;  ///< "gl_in", or empty.
  api::BuiltIn built_in;
};

// Takes "[index]" off the end of `word`.
std::optional<std::string_view> take_index(std::string_view& word) {
  const std::size_t open = word.rfind('[');
  if (open == std::string_view::npos || !word.ends_with(']')) return std::nullopt;
  const std::string_view index = word.substr(open + 1, word.size() - open - 2);
  word = word.substr(0, open);
  return index;
}

bool is_shader_variable(std::string_view word) { return same_word(word.substr(0, 3), "gl_"); }

ShaderVariable parse_variable(const SceneLine& line, std::string_view word) {
  ShaderVariable variable;
  if (const std::size_t dot = word.find('.'); dot != std::string_view::npos) {
    variable.block = word.substr(0, dot);
    word.remove_prefix(dot + 1);
    const auto vertex = take_index(variable.block);
    if (!vertex || parse_integer(*vertex).value_or(0) != 0) {
      line.fail(fmt::format("{} holds one vertex here: write [], [0] or a variable after it",
                            quote(variable.block)));
    }
  }
  const auto index = take_index(word);
  const auto* found = std::ranges::find_if(
      kBuiltInNames, [&](std::string_view name) { return same_word(name, word); });
  if (found == kBuiltInNames.end()) {
    line.fail(
        fmt::format("unknown built-in {}{}", quote(word), spelling_hint(word, kBuiltInNames)));
  }
  variable.built_in.kind = static_cast<api::BuiltIn::Kind>(found - kBuiltInNames.begin());
  if (variable.built_in.kind == api::BuiltIn::Kind::kPointSize) {
    if (index) line.fail("gl_PointSize is not an array");
    return variable;
  }
  const std::int64_t number = parse_integer(index.value_or("")).value_or(-1);
  variable.built_in.index = static_cast<std::size_t>(number);
  if (variable.built_in.index >= api::kMaxClipPlanes) {
    line.fail(fmt::format("{} needs an index from [0] to [{}]", *found, api::kMaxClipPlanes - 1));
  }
  return variable;
}

api::BuiltIn parse_output(const SceneLine& line, api::ShaderStage stage) {
  const ShaderVariable variable = parse_variable(line, line.name());
  const bool fits =
      variable.block.empty() ||
      (stage == api::ShaderStage::kTessControl && same_word(variable.block, "gl_out")) ||
      (stage == api::ShaderStage::kMesh &&
       same_word(api::without_vendor(variable.block), "gl_MeshVertices"));
  if (!fits) {
    line.fail(fmt::format("the {} stage cannot write to {}", api::stage_name(stage),
                          quote(variable.block)));
  }
  line.expect(1, 1, "one value");
  return variable.built_in;
}

std::optional<float> parse_output_value(const SceneLine& line) {
  constexpr std::array<std::string_view, 1> kUnwritten{"unwritten"};
  if (same_word(line.word(0), kUnwritten[0])) return std::nullopt;
  if (line.word(0).size() >= kUnwritten[0].size() - 2 && !parse_float(line.word(0))) {
    const std::string hint = spelling_hint(line.word(0), kUnwritten);
    if (!hint.empty()) line.fail(quote(line.word(0)) + " is not a number" + hint);
  }
  return line.number(0);
}

api::ShaderStep parse_step(const SceneLine& line, api::ShaderStage stage) {
  using Kind = api::ShaderStep::Kind;
  if (same_word(line.name(), "EmitVertex")) {
    line.expect(0, 0, "");
    return {Kind::kEmitVertex};
  }
  if (!is_shader_variable(line.name())) {
    constexpr std::array<std::string_view, 4> kKnown{"EmitVertex", "EndPrimitive", "end",
                                                     "gl_PointSize"};
    line.fail(fmt::format("{} cannot stand between 'shader' and 'end'{}", quote(line.name()),
                          spelling_hint(line.name(), kKnown)));
  }
  const api::BuiltIn target = parse_output(line, stage);
  if (!is_shader_variable(line.word(0))) return {Kind::kWrite, target, parse_output_value(line)};
  const ShaderVariable source = parse_variable(line, line.word(0));
  if (!same_word(source.block, "gl_in")) line.fail("a stage can read only gl_in[]");
  return {Kind::kPassOn, target, std::nullopt, source.built_in};
}

void read_shader(SceneTarget& t) {
  SceneLine& line = t.line;
  const auto stage = static_cast<api::ShaderStage>(line.choice(0, api::kShaderStageNames));
  if (line.size() == 2 && line.choice(1, {"off"}) == 0) return t.gl.detach_shader(stage);
  const auto refuse_if_any = [&](const std::string& refusal) {
    if (!refusal.empty()) line.fail(refusal);
  };
  refuse_if_any(t.gl.shaders().check_stage(stage));
  const std::uint64_t first_line = line.line_number();
  std::vector<api::ShaderStep> steps;
  while (line.next()) {
    if (same_word(line.name(), "end")) {
      line.expect(0, 0, "");
      return t.gl.attach_shader(stage, std::move(steps));
    }
    // Each point is a primitive of its own.
    if (same_word(line.name(), "EndPrimitive") && stage == api::ShaderStage::kGeometry) continue;
    if (steps.size() == kMaxShaderSteps) {
      line.fail(fmt::format("a shader has at most {} statements", kMaxShaderSteps));
    }
    steps.push_back(parse_step(line, stage));
    refuse_if_any(t.gl.shaders().check_step(stage, steps.back()));
  }
  line.fail(fmt::format("the shader of line {} has no 'end'", first_line));
}

void read_glsl_version(SceneTarget& t) {
  if (t.line.size() == 2) std::ignore = t.line.choice(1, {"core", "compatibility", "es"});
  const double number = t.line.number(0);
  const double version = number < 10 ? number * 100 : number;
  if (!(version >= 100 && version < 1000) || std::abs(version - std::round(version)) > 1e-3) {
    t.line.fail(quote(t.line.word(0)) + " is not a GLSL version such as 150 or 1.50");
  }
  t.gl.glsl_version(static_cast<int>(std::lround(version)));
}

void add_vulkan_statement(SceneStatements& all, std::string name, std::size_t least,
                          std::string_view usage, void (*run)(SceneTarget&)) {
  all.push_back({std::move(name), least, usage.empty() ? 0U : 1U, usage, [=](SceneTarget& t) {
                   if (t.gl.api() != api::Api::kVulkan) {
                     t.line.fail(fmt::format("{} needs 'api vulkan'", t.line.name()));
                   }
                   run(t);
                 }});
}

bool feature_flag(const SceneLine& line) { return line.size() == 0 || line.flag(0); }

void add_vulkan_features(SceneStatements& all) {
  add_vulkan_statement(all, "maintenance5", 0, "on or off", [](SceneTarget& t) {
    t.gl.set_switch(api::Switch::kMaintenance5, feature_flag(t.line));
  });
  add_vulkan_statement(all, "polygonModePointSize", 0, "on or off", [](SceneTarget& t) {
    t.gl.set_switch(api::Switch::kPolygonModePointSize, feature_flag(t.line));
  });
  add_vulkan_statement(all, "shaderTessellationAndGeometryPointSize", 0, "on or off",
                       [](SceneTarget& t) {
                         t.gl.set_switch(api::Switch::kLaterStagePointSize, feature_flag(t.line));
                       });
  add_vulkan_statement(all, "pointSizeRange", 0, "", [](SceneTarget& t) {
    t.print(
        fmt::format("pointSizeRange = {}", fmt::join(t.gl.point_limits().point_size_range, " ")));
  });
  add_vulkan_statement(all, "pointSizeGranularity", 0, "", [](SceneTarget& t) {
    t.print(fmt::format("pointSizeGranularity = {}", t.gl.point_limits().point_size_granularity));
  });
}

void add_vulkan_polygon_state(SceneStatements& all) {
  using namespace api::gl;
  add_vulkan_statement(all, "polygonMode", 1, "one enum", [](SceneTarget& t) {
    const std::size_t mode =
        t.line.choice(0, {"VK_POLYGON_MODE_FILL", "VK_POLYGON_MODE_LINE", "VK_POLYGON_MODE_POINT"});
    t.gl.polygon_mode(kFrontAndBack, std::array{kFill, kLine, kPoint}.at(mode));
  });
  add_vulkan_statement(all, "cullMode", 1, "one enum", [](SceneTarget& t) {
    const std::size_t mode =
        t.line.choice(0, {"VK_CULL_MODE_NONE", "VK_CULL_MODE_FRONT_BIT", "VK_CULL_MODE_BACK_BIT",
                          "VK_CULL_MODE_FRONT_AND_BACK"});
    t.gl.enable(kCullFace, mode != 0);
    if (mode != 0) t.gl.cull_face(std::array{kFront, kBack, kFrontAndBack}.at(mode - 1));
  });
  add_vulkan_statement(all, "frontFace", 1, "one enum", [](SceneTarget& t) {
    const std::size_t face =
        t.line.choice(0, {"VK_FRONT_FACE_COUNTER_CLOCKWISE", "VK_FRONT_FACE_CLOCKWISE"});
    t.gl.front_face(face == 0 ? kCcw : kCw);
  });
}

void read_clipping(SceneTarget& t) {
  using api::Clipping;
  constexpr std::array kMeanings{Clipping::kAllPlanes, Clipping::kNearAndFar,
                                 Clipping::kUserPlanesOnly, Clipping::kAllPlanes,
                                 Clipping::kUserPlanesOnly};
  t.gl.set_clipping(
      kMeanings.at(t.line.choice(0, {"all_planes", "near_and_far", "user_planes_only",
                                     "VK_POINT_CLIPPING_BEHAVIOR_ALL_CLIP_PLANES",
                                     "VK_POINT_CLIPPING_BEHAVIOR_USER_CLIP_PLANES_ONLY"})));
}

}  // namespace

bool run_shader_output(SceneTarget& target) {
  if (!is_shader_variable(target.line.name())) return false;
  const bool mesh = target.gl.shaders().has(api::ShaderStage::kMesh);
  const api::BuiltIn output =
      parse_output(target.line, mesh ? api::ShaderStage::kMesh : api::ShaderStage::kVertex);
  target.gl.shader_output(output, parse_output_value(target.line));
  return true;
}

void add_pipeline_statements(SceneStatements& statements) {
  statements.push_back({"glsl", 1, 2, "VERSION", read_glsl_version});
  statements.push_back({"shader", 1, 2, "STAGE [off]", read_shader});
  statements.push_back({"pointClippingBehavior", 1, 1, "one behaviour", read_clipping});
  add_vulkan_features(statements);
  add_vulkan_polygon_state(statements);
}

}  // namespace pru::io
