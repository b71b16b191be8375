#include "tb/verify/mutation/campaign.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <memory>
#include <sstream>
#include <utility>
#include <vector>

#include "pru/io/output/output_file.hpp"
#include "tb/util/forked.hpp"
#include "tb/verify/foreign/target.hpp"
#include "tb/verify/mutation/generator.hpp"
#include "tb/verify/mutation/in_parallel.hpp"
#include "tb/verify/mutation/output_trace.hpp"
#include "tb/verify/regress/runner.hpp"

namespace pru::mutation {
namespace {

using Digests = std::map<std::string, OutputTrace::Digest>;  // By the scene's name.

// Each scene runs in a process of its own, and leaves its digest in this file in memory.
class DigestLog {
 public:
  DigestLog() : file_(memfd_create("digests", MFD_CLOEXEC)) {
    if (fcntl(file_, F_SETFL, O_APPEND) != 0) throw InputError("cannot make a file in memory");
  }
  ~DigestLog() { close(file_); }
  DigestLog(const DigestLog&) = delete;
  DigestLog& operator=(const DigestLog&) = delete;

  void add(const std::string& scene, const OutputTrace::Digest& digest) const {
    const std::string line = fmt::format("{} {} {}\n", scene, digest.cycles, digest.fragments);
    if (write(file_, line.data(), line.size()) != std::ssize(line)) throw std::bad_alloc();
  }

  [[nodiscard]] std::string text() const {
    std::string all(lseek(file_, 0, SEEK_END), '\0');
    if (pread(file_, all.data(), all.size(), 0) != std::ssize(all)) throw std::bad_alloc();
    return all;
  }

 private:
  int file_;
};

Digests digests_in(const std::string& log) {
  Digests digests;
  std::istringstream lines(log);
  for (std::string scene; lines >> scene;)
    lines >> digests[scene].cycles >> digests[scene].fragments;
  return digests;
}

// The target of `pru regress`, but that it is built only once, and that its output is traced.
class TracedTarget : public foreign::ProfileTarget {
 public:
  explicit TracedTarget(const Campaign& campaign)
      : ProfileTarget(campaign.switched, campaign.profile, campaign.conformant, campaign.notify),
        built_(campaign.switched, campaign.notify),
        timeout_(static_cast<unsigned>(campaign.timeout)) {}

  // The bench tries a design out as it loads it, and a fault may make that endless.
  [[nodiscard]] std::unique_ptr<dut::Dut> load(bool /*waves*/) const override {
    alarm(timeout_);
    std::unique_ptr<dut::Dut> dut = built_.take();
    alarm(0);
    return dut;
  }

  [[nodiscard]] std::optional<regress::Failure> check(const regress::Scene& scene,
                                                      regress::Harness& harness,
                                                      regress::CaseResult& result) const override {
    OutputTrace trace(config(), kept != nullptr);
    harness.observer = std::bind_front(&OutputTrace::watch, &trace);
    auto failure = ProfileTarget::check(scene, harness, result);
    harness.observer = {};
    if (log != nullptr) log->add(scene.name, trace.digest());
    if (kept != nullptr) kept->assign(trace.fragments().begin(), trace.fragments().end());
    return failure;
  }

  const DigestLog* log = nullptr;
  std::vector<TaggedFragment>* kept = nullptr;

 private:
  mutable dut::Built built_;
  unsigned timeout_;
};

// What a mutant's process answers: a Catch, or else its log. No word of a Catch has a NUL.
std::string answer_of(const Catch& caught) {
  return '\0' + caught.scene + '\0' + caught.kind + '\0' + caught.message;
}

std::optional<Catch> catch_in(const util::ForkResult& result) {
  if (result.timed_out) return Catch{"", "timeout", "the design hangs as it is tried out"};
  if (!result.answer) {
    throw InputError(
        fmt::format("a mutant's process ended with {}: {}", result.ending, result.output));
  }
  if (!result.answer->starts_with('\0')) return std::nullopt;
  std::istringstream words(result.answer->substr(1));
  Catch caught;
  for (std::string* word : {&caught.scene, &caught.kind, &caught.message}) {
    std::getline(words, *word, '\0');
  }
  return caught;
}

class Runner {
 public:
  explicit Runner(const Campaign& campaign)
      : campaign_(campaign), target_(campaign), suite_(campaign.scenes, target_.scope()) {
    const util::ForkResult result = start(0, campaign.jobs)->wait();
    if (const auto failure = catch_in(result)) {
      throw CheckFailure(
          fmt::format("{} fails with no fault switched on: {}", failure->scene, failure->message));
    }
    sound_ = digests_in(result.answer.value_or(""));
  }

  std::unique_ptr<util::Forked> start(std::size_t mutant, unsigned jobs) {
    return in_a_process(mutant, [&] {
      const DigestLog log;
      target_.log = &log;
      std::optional<Catch> first;
      const regress::RunOptions options{
          .shard = campaign_.shard,
          .jobs = jobs,
          .trial = {.timeout = static_cast<unsigned>(campaign_.timeout)},
          .interrupted = [&] { return first.has_value(); }};
      regress::run_suite(target_, suite_, options, [&](const regress::CaseResult& result) {
        if (!result.failure || first) return;
        first = {result.name, result.failure->kind, result.failure->headline()};
      });
      return first ? answer_of(*first) : log.text();
    });
  }

  Finding finding(std::size_t mutant, const util::ForkResult& result) {
    Finding found{catch_in(result)};
    if (found.caught) return found;
    Digests digests = digests_in(result.answer.value_or(""));
    std::vector<std::string> changed;
    std::size_t retimed = 0;
    for (const auto& [scene, sound] : sound_) {
      if (digests[scene].fragments != sound.fragments) changed.push_back(scene);
      if (digests[scene].cycles != sound.cycles) ++retimed;
    }
    if (!changed.empty()) {
      found.effect = Effect::kFragments;
      found.change = fmt::format(
          "{} of {} scenes change; in {}: {}", changed.size(), sound_.size(), changed.front(),
          describe_change(fragments(0, changed.front()), fragments(mutant, changed.front())));
    } else if (retimed > 0) {
      found.effect = Effect::kTiming;
      found.change = fmt::format("{} of {} scenes have the same fragments in other cycles", retimed,
                                 sound_.size());
    }
    return found;
  }

 private:
  // A build gives one design in each process, which reads the switch as it powers up.
  static std::unique_ptr<util::Forked> in_a_process(std::size_t mutant,
                                                    const std::function<std::string()>& work) {
    const auto switched_work = [&] {
      setenv(kSwitchVariable, std::to_string(mutant).c_str(), 1);
      return work();
    };
    return std::make_unique<util::Forked>(switched_work, 0);
  }

  std::vector<TaggedFragment> fragments(std::size_t mutant, const std::string& name) {
    std::vector<TaggedFragment> all;
    const auto run_scene = [&] {
      regress::Selection one = campaign_.scenes;
      one.only = {name};
      const regress::Scene scene = regress::Suite(one, target_.scope()).scene(0);
      const auto dut = target_.load(false);
      dut->seed_noise(scene.traffic.seed);
      target_.kept = &all;
      regress::first_failure(target_, std::span(&scene, 1), *dut);
      return std::string(reinterpret_cast<const char*>(all.data()), std::span(all).size_bytes());
    };
    const std::string bytes = in_a_process(mutant, run_scene)->wait().answer.value_or("");
    all.resize(bytes.size() / sizeof(TaggedFragment));
    std::ranges::copy(bytes, reinterpret_cast<char*>(all.data()));
    return all;
  }

  const Campaign& campaign_;
  TracedTarget target_;
  regress::Suite suite_;
  Digests sound_;
};

}  // namespace

dut::Design write_switched_rtl(dut::Design design, std::span<const Fault> faults,
                               const std::filesystem::path& copy) {
  const std::filesystem::path rtl = std::exchange(design.rtl_dir, copy);
  std::error_code absent;
  if (std::filesystem::equivalent(rtl, copy, absent)) {
    throw InputError(copy.string() + ": the switched copy would replace its own source");
  }
  dut::copy_rtl(rtl, design.config, copy);
  for (const auto& [file, text] : switch_faults(read_sources(rtl), faults)) {
    io::write_file(copy / file, text);
  }
  io::write_file(copy / "pru_mutant.sv", switch_package());
  const std::ifstream list(rtl / "pru.f");
  io::write_file(copy / "pru.f", (std::ostringstream() << "pru_mutant.sv\n" << list.rdbuf()).str());
  return design;
}

void run_campaign(const Campaign& campaign, std::span<Outcome> outcomes) {
  if (outcomes.empty()) return;
  Runner runner(campaign);
  const auto jobs_of_each = std::max<unsigned>(1, campaign.jobs / outcomes.size());
  const auto start = [&](std::size_t n) { return runner.start(outcomes[n].mutant, jobs_of_each); };
  in_parallel(outcomes.size(), campaign.jobs, start, [&](std::size_t n, const auto& result) {
    outcomes[n].finding = runner.finding(outcomes[n].mutant, result);
    campaign.finished(outcomes[n]);
  });
}

}  // namespace pru::mutation
