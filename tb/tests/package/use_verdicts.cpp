// Written against the release: the verdicts, by their names in pru::exact, and no other library.
#include <pru/exact/conformance.hpp>
#include <pru/exact/engine.hpp>
#include <pru/exact/judge.hpp>

namespace {

// The design draws its point `shift` pixels to the right of where it was sent.
bool passes(pru::exact::Verdict& verdict, float shift) {
  const auto design = pru::exact::make_engine({}, verdict);
  pru::Vertex vertex{.x = 8.5F, .y = 8.5F};
  verdict.draw({&vertex, 1});
  vertex.x += shift;
  design->draw({&vertex, 1});
  design->finish();
  for (const pru::exact::Failure& failure : verdict.failures()) {
    if (pru::exact::rule_name(failure.fault.rule).empty()) return true;
  }
  return verdict.passed();
}

}  // namespace

int main() {
  using pru::exact::Conformance;
  pru::exact::Profile profile = pru::exact::Profile::of({});
  profile.lacks = {pru::exact::feature_named("smooth")};
  Conformance right(profile);
  Conformance wrong(profile);
  pru::exact::Judge judge({});
  return passes(right, 0) && !passes(wrong, 1) && passes(judge, 0) ? 0 : 1;
}
