#include "tb/verify/mutation/elaborated.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "pru/io/output/output_file.hpp"
#include "tb/util/subprocess.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/tokens.hpp"

namespace pru::mutation {
namespace {

/// The bytes of a module's body, or of a generate block's.
struct Scope {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::string mark(const std::string& file) const {
    return fmt::format("elaborated {} {}.", file, begin);
  }
};

/// In the order in which they start. A generate block is known by its label, g_NAME.
std::vector<Scope> scopes_in(const std::string& file, const std::string& source) {
  std::vector<Scope> scopes;
  std::vector<std::optional<std::size_t>> open;  // Of each module and `begin`, its scope.
  Tokens tokens(file, source);
  const auto start = [&] {
    const Token& last = tokens[tokens.position() - 1];
    open.emplace_back(scopes.size());
    scopes.push_back({last.offset + last.text.size(), source.size()});
  };
  while (!tokens.at_end()) {
    const Token& token = tokens.take();
    if (token.text == "module") {
      tokens.skip_past(";");
      start();
    } else if (token.text == "begin") {
      if (tokens.accept(":") && tokens.take().text.starts_with("g_")) {
        start();
      } else {
        open.emplace_back();
      }
    } else if ((token.text == "end" || token.text == "endmodule") && !open.empty()) {
      if (const auto scope = open.back()) scopes[*scope].end = token.offset;
      open.pop_back();
    }
  }
  return scopes;
}

}  // namespace

// Each scope of a copy gets an $info, which Verilator prints if it elaborates that scope.
std::vector<Fault> elaborated_faults(const dut::Design& design, std::vector<Fault> faults) {
  const ScratchRtl copy(design);
  std::map<std::string, std::vector<Scope>> scopes;
  for (auto [file, source] : read_sources(design.rtl_dir)) {
    const std::vector<Scope>& found = scopes[file] = scopes_in(file, source);
    for (auto scope = found.rbegin(); scope != found.rend(); ++scope) {
      source.insert(scope->begin, fmt::format(R"( $info("{}");)", scope->mark(file)));
    }
    io::write_file(copy.path() / file, source);
  }
  const util::ProcessResult lint =
      util::run_process({"verilator", "--lint-only", "-Wno-fatal", "--top-module", "pru_top", "-F",
                         (copy.path() / "pru.f").string()});
  if (lint.status != 0) {
    throw InputError("the RTL does not build; verilator says:\n" + lint.err.substr(0, 4000));
  }
  const std::string printed = lint.out + lint.err;
  for (auto& [file, absent] : scopes) {
    std::erase_if(absent, [&, &name = file](const Scope& scope) {
      return printed.find(scope.mark(name)) != std::string::npos;
    });
  }
  std::erase_if(faults, [&](const Fault& fault) {
    return std::ranges::any_of(scopes[fault.source], [&](const Scope& absent) {
      return absent.begin <= fault.begin && fault.begin < absent.end;
    });
  });
  return faults;
}

}  // namespace pru::mutation
