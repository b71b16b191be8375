// `pru shader`, on modules from glslangValidator and spirv-as, against spirv-val's verdicts.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "pru/core/error.hpp"
#include "tb/inputs/spirv/point_size.hpp"
#include "tb/tests/support/program.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::test {
namespace {

using spirv::Written;
using testing::HasSubstr;

/// A module with one PointSize, which its entry point refers to.
struct Declaration {
  std::string model;
  std::string storage;
  std::string type;    ///< Of the variable. %block and %int_block have the built-in as a member.
  int vuid;            ///< 0: valid.
  bool loaded = true;  ///< If not, only the entry point's interface lists it.
};

std::string assembly(const Declaration& d) {
  const std::map<std::string, std::vector<std::string>> modes{
      {"Fragment", {"OriginUpperLeft"}},
      {"GLCompute", {"LocalSize 1 1 1"}},
      {"Geometry", {"InputPoints", "OutputPoints", "OutputVertices 1"}},
      {"MeshEXT",
       {"LocalSize 1 1 1", "OutputPoints", "OutputVertices 1", "OutputPrimitivesEXT 1"}}};
  std::string text = fmt::format(
      "OpCapability Shader OpCapability Geometry OpCapability Tessellation OpCapability Float64\n"
      "OpCapability MeshShadingEXT OpExtension \"SPV_EXT_mesh_shader\"\n"
      "OpMemoryModel Logical GLSL450 OpEntryPoint {} %main \"main\" %size\n",
      d.model);
  if (modes.contains(d.model)) {
    for (const std::string& mode : modes.at(d.model))
      text += "OpExecutionMode %main " + mode + "\n";
  }
  text +=
      d.type.ends_with("block")
          ? fmt::format("OpDecorate {0} Block OpMemberDecorate {0} 0 BuiltIn PointSize\n", d.type)
          : "OpDecorate %size BuiltIn PointSize\n";
  return text + fmt::format(
                    "%void = OpTypeVoid %fn = OpTypeFunction %void %float = OpTypeFloat 32\n"
                    "%double = OpTypeFloat 64 %int = OpTypeInt 32 0 %one = OpConstant %int 1\n"
                    "%vec2 = OpTypeVector %float 2 %floats = OpTypeArray %float %one\n"
                    "%ints = OpTypeArray %int %one %block = OpTypeStruct %float\n"
                    "%int_block = OpTypeStruct %int\n"
                    "%pointer = OpTypePointer {0} {1} %size = OpVariable %pointer {0}\n"
                    "%main = OpFunction %void None %fn %start = OpLabel\n"
                    "{2} OpReturn OpFunctionEnd\n",
                    d.storage, d.type, d.loaded ? "%value = OpLoad " + d.type + " %size" : "");
}

class Shader : public testing::Test {
 protected:
  util::ProcessResult tool(std::vector<std::string> argv) {
    return util::run_process(std::move(argv), {.directory = dir_.path()});
  }
  util::ProcessResult pru(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "shader");
    return run_pru(std::move(arguments), {.directory = dir_.path()});
  }
  util::ProcessResult validate(const std::string& file) {
    return tool({"spirv-val", "--target-env", "vulkan1.2", file});
  }

  /// Makes a.spv.
  void assemble(const Declaration& declaration) {
    dir_.write("a.spvasm", assembly(declaration));
    const auto made = tool({"spirv-as", "--target-env", "vulkan1.2", "a.spvasm", "-o", "a.spv"});
    ASSERT_EQ(made.status, 0) << made.err;
  }

  /// Makes STAGE.spv, with a usual layout unless the code has its own. Returns its path.
  std::filesystem::path compile(const std::string& stage, const std::string& code,
                                const std::string& target = "vulkan1.2") {
    const std::map<std::string, std::string> layouts{
        {"vert", "layout(location = 0) in float x;"},
        {"tesc", "layout(vertices = 1) out;"},
        {"tese", "layout(quads, point_mode) in;"},
        {"geom", "layout(points) in; layout(points, max_vertices = 9) out;"},
        {"mesh",
         "#extension GL_EXT_mesh_shader : require\n"
         "layout(points, max_vertices = 1, max_primitives = 1) out;"},
        {"frag", ""}};
    const std::string layout = code.find("layout(") == std::string::npos ? layouts.at(stage) : "";
    dir_.write("a." + stage, "#version 450\n" + layout + "\n" + code + "\n");
    const auto made =
        tool({"glslangValidator", "--target-env", target, "a." + stage, "-o", stage + ".spv"});
    EXPECT_EQ(made.status, 0) << made.out;
    EXPECT_EQ(validate(stage + ".spv").status, 0);
    return dir_.path() / (stage + ".spv");
  }

  TempDir dir_;
};

TEST_F(Shader, AgreesWithSpirvValOnEachRule) {
  const std::vector<Declaration> cases{
      {"Vertex", "Output", "%float", 0},
      {"Vertex", "Output", "%block", 0},
      {"TessellationControl", "Input", "%floats", 0},
      {"TessellationControl", "Output", "%floats", 0},
      {"TessellationEvaluation", "Output", "%float", 0},
      {"Geometry", "Input", "%floats", 0},
      {"MeshEXT", "Output", "%floats", 0},
      {"Fragment", "Input", "%float", 4314},
      {"Fragment", "Output", "%block", 4314},
      {"GLCompute", "Input", "%float", 4314},
      {"Vertex", "Input", "%float", 4315},
      {"Vertex", "Input", "%block", 4315},
      {"TessellationControl", "Private", "%float", 4316},
      {"TessellationEvaluation", "Private", "%block", 4316},
      {"Geometry", "Private", "%float", 4316},
      {"Vertex", "Output", "%int", 4317},
      {"Vertex", "Output", "%double", 4317},
      {"Vertex", "Output", "%vec2", 4317},
      {"Vertex", "Output", "%floats", 4317},
      {"Vertex", "Output", "%int_block", 4317},
      {"Geometry", "Input", "%ints", 4317},
  };
  for (const Declaration& d : cases) {
    SCOPED_TRACE(d.model + " " + d.storage + " " + d.type);
    assemble(d);
    const auto theirs = validate("a.spv");
    const auto ours = pru({"a.spv"});
    EXPECT_EQ(theirs.status, d.vuid == 0 ? 0 : 1) << theirs.err;
    EXPECT_EQ(ours.status, theirs.status) << ours.out << ours.err;
    if (d.vuid == 0) continue;
    const std::string vuid = fmt::format("VUID-PointSize-PointSize-0{}", d.vuid);
    EXPECT_THAT(theirs.err, HasSubstr(vuid));
    EXPECT_THAT(ours.out, HasSubstr(vuid));
    EXPECT_EQ(ours.out.find("VUID-PointSize"), ours.out.rfind("VUID-PointSize")) << ours.out;
  }
}

// Vulkan's rule names mesh stages, but spirv-val 2023.1 applies it to vertex stages alone.
TEST_F(Shader, AMeshStageCannotTakeItAsInput) {
  assemble({"MeshEXT", "Input", "%floats", 4315});
  const auto result = pru({"a.spv"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("VUID-PointSize-PointSize-04315"));
}

TEST_F(Shader, AVariableThatIsOnlyInTheInterfaceCountsAsUsed) {
  assemble({"Fragment", "Input", "%float", 4314, false});
  EXPECT_EQ(validate("a.spv").status, 0);
  const auto result = pru({"a.spv"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("VUID-PointSize-PointSize-04314"));
}

TEST_F(Shader, FollowsWritesThroughBranchesCallsAndEmits) {
  const std::vector<std::tuple<std::string, std::string, Written>> cases{
      {"vert", "void main() { gl_PointSize = 2; }", Written::kAlways},
      {"vert", "void main() { gl_Position = vec4(gl_PointSize); }", Written::kNever},
      {"vert", "void f() { gl_PointSize = 2; } void main() { f(); }", Written::kAlways},
      {"vert", "void main() { if (x > 0) gl_PointSize = 2; }", Written::kOnSomePaths},
      {"vert", "void main() { if (x > 0) gl_PointSize = 2; else gl_PointSize = 3; }",
       Written::kAlways},
      {"tesc", "void main() { gl_out[gl_InvocationID].gl_PointSize = 2; }", Written::kAlways},
      {"tese", "void main() { gl_Position = vec4(gl_in[0].gl_PointSize); }", Written::kNever},
      {"geom", "void main() { gl_PointSize = 2; EmitVertex(); EmitVertex(); }",
       Written::kNotBeforeEachEmit},
      {"geom", "void main() { for (int i = 0; i < 3; ++i) { gl_PointSize = i; EmitVertex(); } }",
       Written::kAlways},
      {"geom", "void main() { gl_PointSize = 2; for (int i = 0; i < 3; ++i) EmitVertex(); }",
       Written::kNotBeforeEachEmit},
      {"geom",
       "void main() { gl_PointSize = 2; for (int i = 0; i < gl_PrimitiveIDIn; ++i) EmitVertex(); }",
       Written::kOnSomePaths},
      {"vert", "void main() { for (int i = 0; i < 3; ++i) gl_PointSize = i; }", Written::kAlways},
      {"vert",
       "void main() { for (int i = 0; i < 9; ++i) { gl_PointSize = i; if (x > i) break; } }",
       Written::kAlways},
      {"vert", "void main() { for (int i = 0; i < x; ++i) gl_PointSize = i; }",
       Written::kOnSomePaths},
      {"vert",
       "int f(int n) { return n + 1; } void main() { switch (f(1)) { case 2: gl_PointSize = 2; } }",
       Written::kAlways},
      {"vert",
       "void f(out int n) { n = int(x); } void main() { int n = 1; f(n); if (n == 1) gl_PointSize "
       "= 2; }",
       Written::kOnSomePaths},
      {"mesh", "void main() { gl_MeshVerticesEXT[0].gl_PointSize = 2; }", Written::kAlways},
      {"mesh", "void main() { gl_MeshVerticesEXT[0].gl_Position = vec4(1); }", Written::kNever},
  };
  for (const auto& [stage, code, written] : cases) {
    const auto entries = spirv::inspect_point_size(compile(stage, code));
    EXPECT_EQ(entries.at(0).written, written) << code;
    EXPECT_THAT(entries.at(0).violations, testing::IsEmpty()) << code;
  }
}

TEST_F(Shader, AConditionRepeatsOnlyIfItsMemoryCannotChange) {
  const auto written = [&](const std::string& storage, const std::string& target) {
    const std::string code = "layout(binding = 0) " + storage +
                             " Block { int n; } b[2];\n"
                             "void main() { if (b[1].n > 0) gl_PointSize = 2;\n"
                             "if (b[1].n > 0) return; gl_PointSize = 3; }";
    return spirv::inspect_point_size(compile("vert", code, target)).at(0).written;
  };
  for (const std::string target : {"vulkan1.0", "vulkan1.2"}) {
    EXPECT_EQ(written("uniform", target), Written::kAlways) << target;
    EXPECT_EQ(written("buffer", target), Written::kOnSomePaths) << target;
  }
}

TEST_F(Shader, AMeshWithTooManyPathsSaysSo) {
  compile("mesh",
          "#extension GL_EXT_mesh_shader : require\n"
          "layout(points, max_vertices = 1, max_primitives = 1) out;\n"
          "layout(push_constant) uniform Count { uint n; };\n"
          "void main() { SetMeshOutputsEXT(1, 1); gl_PrimitivePointIndicesEXT[0] = 0;\n"
          "for (uint i = 0; i < n; ++i) if (i == 9) gl_MeshVerticesEXT[0].gl_PointSize = 3; }");
  EXPECT_THAT(pru({"mesh.spv"}).out, HasSubstr("is not checked"));
}

TEST_F(Shader, TheLastStageDecidesInAnyOrderOfFiles) {
  compile("vert", "void main() { gl_PointSize = 2; }");
  compile("tese", "void main() { gl_Position = vec4(1); }");
  compile("geom", "void main() { gl_PointSize = gl_in[0].gl_PointSize; EmitVertex(); }");
  compile("frag", "void main() {}");
  const auto whole = pru({"--strict", "geom.spv", "frag.spv", "vert.spv"});
  EXPECT_EQ(whole.status, 0);
  EXPECT_THAT(whole.out, HasSubstr("The last stage, Geometry 'main', writes PointSize.\n"));
  EXPECT_THAT(whole.out, testing::Not(HasSubstr("warning")));
  EXPECT_THAT(pru({"vert.spv", "tese.spv", "geom.spv"}).out,
              HasSubstr("a PointSize that TessellationEvaluation 'main' does not write"));

  const auto lost = pru({"tese.spv", "vert.spv"});
  EXPECT_EQ(lost.status, 0);
  EXPECT_THAT(lost.out, HasSubstr("The last stage, TessellationEvaluation 'main', does not write"));
  EXPECT_EQ(pru({"--strict", "tese.spv", "vert.spv"}).status, 1);
  EXPECT_EQ(pru({"--strict", "--maintenance5", "tese.spv", "vert.spv"}).status, 0);
  EXPECT_THAT(pru({"frag.spv"}).out, HasSubstr("No stage here"));
  EXPECT_EQ(pru({"--strict", "frag.spv"}).status, 1);
}

TEST_F(Shader, AStageThatMakesOneVertexHasNoArrayOfSizes) {
  for (const std::string model : {"Geometry", "TessellationEvaluation"}) {
    assemble({model, "Output", "%floats", 4317});
    const auto result = pru({"a.spv"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("VUID-PointSize-PointSize-04317"));
  }
}

TEST_F(Shader, EachPointOfAMeshNeedsItsOwnSize) {
  const auto written = [&](const std::string& body) {
    const std::string start =
        "#extension GL_EXT_mesh_shader : require\n"
        "#define SIZE(v) gl_MeshVerticesEXT[v].gl_PointSize = 3\n"
        "#define POINT(v) gl_PrimitivePointIndicesEXT[v] = v\n"
        "layout(local_size_x = 4) in; layout(points, max_vertices = 8, max_primitives = 8) out;\n"
        "layout(push_constant) uniform Count { uint n; };\n"
        "void main() { SetMeshOutputsEXT(n, n); uint me = gl_LocalInvocationID.x;\n";
    return spirv::inspect_point_size(compile("mesh", start + body + "}")).at(0).written;
  };
  EXPECT_EQ(written("SIZE(0); POINT(0); POINT(1);"), Written::kNotForEachPoint);
  EXPECT_EQ(written("SIZE(me); POINT(me); POINT(me + 4);"), Written::kNotForEachPoint);
  EXPECT_EQ(written("for (uint i = 0; i < 8; ++i) { POINT(i); if (i < 7) SIZE(i); }"),
            Written::kNotForEachPoint);
  EXPECT_EQ(written("POINT(me); if (n > 2) SIZE(me);"), Written::kOnSomePaths);
  EXPECT_EQ(written("if (me < n) { POINT(me); SIZE(me); }"), Written::kAlways);
  EXPECT_EQ(written("for (uint i = me; i < n; i += 4) { POINT(i); SIZE(i); }"), Written::kAlways);
  EXPECT_EQ(written("SIZE(gl_LocalInvocationIndex); if (me == 0) { POINT(1); POINT(3); }"),
            Written::kAlways);
  EXPECT_EQ(written("if (me < n) SIZE(me); if (me < n) POINT(me);"), Written::kAlways);
  EXPECT_EQ(written("if (me < n - 1) SIZE(me); if (me < n) POINT(me);"), Written::kOnSomePaths);
  EXPECT_EQ(written("uint k = n; if (me < k) SIZE(me); k *= 2; if (me < k) POINT(me);"),
            Written::kOnSomePaths);
  EXPECT_EQ(written("SIZE(n); POINT(1);"), Written::kAlways);
}

TEST_F(Shader, HoldsAPipelineToVulkansRulesForItsFeatures) {
  struct Case {
    std::string stage;
    std::string code;
    std::vector<std::string> options;
    std::string words;  // A number is that of the rule that is broken.
  };
  const std::vector<std::string> m5{"--maintenance5"};
  const std::vector<std::string> on{"--tessellation-and-geometry-point-size", "on"};
  const std::vector<std::string> off{"--tessellation-and-geometry-point-size", "off"};
  const std::string some_paths = "void main() { if (x > 0) gl_PointSize = 5; }";
  const std::string first_emit = "void main() { gl_PointSize = 4; EmitVertex(); EmitVertex(); }";
  const std::string bare_emit = "void main() { EmitVertex(); }";
  const std::string mesh = "void main() { SetMeshOutputsEXT(1, ";
  const std::vector<Case> cases{
      {"vert", "void main() {}", {}, "08773"},
      {"vert", "void main() {}", m5, "size 1.0"},
      {"vert", some_paths, {}, "no defined size"},
      {"vert", some_paths, m5, "09190"},
      {"geom", first_emit, {}, "08776"},
      {"geom", first_emit, m5, "10934"},
      {"geom", first_emit, off, "07726"},
      {"geom", bare_emit, {}, "size 1.0 while"},
      {"geom", bare_emit, on, "08776"},
      {"geom", bare_emit, {on[0], on[1], m5[0]}, "size 1.0"},
      {"geom", "void main() {}", on, "makes no points"},
      {"geom", "layout(points) in; layout(triangle_strip, max_vertices = 3) out;" + bare_emit, on,
       "makes no points"},
      {"tese", "void main() {}", on, "07723"},
      {"tese", "void main() {}", off, "size 1.0 while"},
      {"tese", "void main() { gl_PointSize = 2; }", off, "07724"},
      {"tese", "layout(quads) in; void main() {}", on, "makes no points"},
      {"mesh", mesh + "1); }", {}, "09218"},
      {"mesh", mesh + "0); }", {}, "makes no points"},
  };
  for (const Case& c : cases) {
    compile(c.stage, c.code);
    std::vector<std::string> arguments = c.options;
    arguments.insert(arguments.end(), {c.stage + ".spv", "--strict"});
    const auto result = pru(arguments);
    EXPECT_EQ(result.status, c.words.find(' ') == std::string::npos ? 1 : 0) << result.out;
    EXPECT_THAT(result.out, HasSubstr(c.words)) << c.code;
  }

  compile("vert", some_paths);
  compile("geom", bare_emit);
  EXPECT_EQ(pru({"--strict", "--maintenance5", "vert.spv", "geom.spv"}).status, 1);
  EXPECT_EQ(pru({"--maintenance5", "vert.spv", "geom.spv"}).status, 0);
}

TEST_F(Shader, ReadsEitherByteOrder) {
  std::string bytes = read_file(compile("vert", "void main() { gl_PointSize = 2; }"));
  for (auto word = bytes.begin(); word != bytes.end(); word += 4) std::reverse(word, word + 4);
  const auto entries = spirv::inspect_point_size(io::Source::memory(bytes, "big.spv"));
  EXPECT_EQ(entries.at(0).name, "main");
  EXPECT_EQ(entries.at(0).written, Written::kAlways);
}

TEST_F(Shader, ADamagedModuleGetsAClearError) {
  const std::string whole = read_file(compile("vert", "void main() { gl_PointSize = x; }"));
  for (std::size_t size = 0; size < whole.size(); ++size) {
    const std::string part = whole.substr(0, size);
    EXPECT_THROW(spirv::inspect_point_size(io::Source::memory(part, "a")), InputError) << size;
  }
  Random random = seeded_random();
  int refused = 0;
  for (int i = 0; i < 2000; ++i) {
    std::string changed = whole;
    changed.at(random.integer(0, std::ssize(whole) - 1)) = static_cast<char>(random.integer(0, 40));
    try {
      spirv::inspect_point_size(io::Source::memory(changed, "a"));
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 1000);

  dir_.write("cut.spv", whole.substr(0, whole.size() - 8));
  for (const auto& [file, words] : {std::pair{"cut.spv", "cut.spv: damaged"},
                                    std::pair{"a.vert", "a.vert: byte 0: not a SPIR-V binary"},
                                    std::pair{"absent.spv", "absent.spv"}}) {
    const auto result = pru({file});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr(words));
  }
}

}  // namespace
}  // namespace pru::test
