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

  /// Makes STAGE.spv. Returns its path.
  std::filesystem::path compile(const std::string& stage, const std::string& code) {
    const std::map<std::string, std::string> layouts{
        {"vert", "layout(location = 0) in float x;"},
        {"tesc", "layout(vertices = 1) out;"},
        {"tese", "layout(quads, point_mode) in;"},
        {"geom", "layout(points) in; layout(points, max_vertices = 9) out;"},
        {"mesh",
         "#extension GL_EXT_mesh_shader : require\n"
         "layout(points, max_vertices = 1, max_primitives = 1) out;"},
        {"frag", ""}};
    dir_.write("a." + stage, "#version 450\n" + layouts.at(stage) + "\n" + code + "\n");
    const auto made =
        tool({"glslangValidator", "--target-env", "vulkan1.2", "a." + stage, "-o", stage + ".spv"});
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
    EXPECT_EQ(ours.out.find("VUID"), ours.out.rfind("VUID")) << ours.out;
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
