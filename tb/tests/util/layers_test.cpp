// scripts/check-layers, on small trees with one fault each.
#include <gmock/gmock.h>

#include "tb/tests/support/support.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::test {
namespace {

util::ProcessResult check_layers(const std::string& file, const std::string& include,
                                 int copies = 1) {
  TempDir tree;
  const auto add = [&](const std::string& name, const std::string& text) {
    create_directories((tree.path() / name).parent_path());
    tree.write(name, text);
  };
  for (const char* name : {"model/core/a.hpp", "model/fixed/a.hpp", "tb/tests/a.hpp"})
    add(name, "\n");
  for (int n = 0; n < copies; ++n) add(file + std::to_string(n) + ".cpp", "#include " + include);
  return util::run_process({source_dir() / "scripts/check-layers", tree.path()});
}

TEST(Layers, AFolderMayIncludeOnlyThoseOfItsRow) {
  EXPECT_EQ(check_layers("model/exact/b", "\"pru/core/a.hpp\"").status, 0);
  EXPECT_EQ(check_layers("tb/tests/b", "\"pru/fixed/a.hpp\"").status, 0);
  for (const char* include : {"\"pru/fixed/a.hpp\"", "<pru/fixed/a.hpp>", "\"../fixed/a.hpp\"",
                              "\"pru/core/../fixed/a.hpp\"", "\"tb/tests/a.hpp\""}) {
    const auto result = check_layers("model/exact/b", include);
    EXPECT_NE(result.status, 0) << include;
    EXPECT_THAT(result.out,
                testing::HasSubstr("model/exact/b0.cpp:1: model/exact may not include"));
  }
}

TEST(Layers, AnUnknownFolderAForwardedNameAndACrowdFail) {
  using testing::HasSubstr;
  EXPECT_THAT(check_layers("tb/new/b", "<vector>").out, HasSubstr("has no row"));
  EXPECT_THAT(check_layers("model/check/b", "\"pru/exact/judge.hpp\"").out,
              HasSubstr("there is no"));
  EXPECT_THAT(check_layers("model/exact/b", "<vector>", 33).out, HasSubstr("more than 32"));
}

}  // namespace
}  // namespace pru::test
