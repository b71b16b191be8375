// Which enums are legal in the compatibility profile: our tables against Mesa's answers.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "pru/api/context.hpp"
#include "tb/tests/support/mesa/context.hpp"

namespace pru::test {
namespace {

struct CallOnBoth {
  std::string name;
  std::function<void(api::Context&, GLenum)> ours;
  std::function<void(GLenum)> mesas;
};

// Mesa has extensions too, so only below this value is every enum that it takes a standard one.
constexpr GLenum kFirstOfExtensions = 0x8000;

TEST(Mesa, TakesTheSameEnums) {
  const mesa::Context context({.width = 1, .height = 1});
  Recording unused;
  api::Context gl(api::Api::kGl, unused);
  std::array<GLint, 1024> values{};
  const std::vector<CallOnBoth> calls{
      {"glDisable", [](api::Context& c, GLenum e) { c.enable(e, false); }, glDisable},
      {"glDisableClientState", [](api::Context& c, GLenum e) { c.enable_client_state(e, false); },
       glDisableClientState},
      {"glHint", [](api::Context& c, GLenum e) { c.hint(e, GL_NICEST); },
       [](GLenum e) { glHint(e, GL_NICEST); }},
      {"glGet", [](api::Context& c, GLenum e) { c.get_integers(e); },
       [&](GLenum e) { glGetIntegerv(e, values.data()); }}};

  std::vector<std::string> differences;
  for (const CallOnBoth& call : calls) {
    // Up to the last enum of OpenGL 4.6.
    for (GLenum name = 1; name <= GL_NUM_SPIR_V_EXTENSIONS; ++name) {
      call.ours(gl, name);
      call.mesas(name);
      const bool ours = gl.get_error() != GL_INVALID_ENUM;
      const bool mesas = glGetError() != GL_INVALID_ENUM;
      if (ours == mesas || (mesas && name >= kFirstOfExtensions)) continue;
      differences.push_back(
          fmt::format("{} {:#x} is legal only {}", call.name, name, ours ? "here" : "in Mesa"));
    }
  }
  EXPECT_THAT(differences, testing::IsEmpty());
}

}  // namespace
}  // namespace pru::test
