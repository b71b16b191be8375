// The C API's scoreboard, from inside. Not for its users.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "pru/check/verdict.hpp"
#include "pru/core/config.hpp"

struct pru_scoreboard {
  pru_scoreboard(const pru::Config& resolved, std::unique_ptr<pru::check::FragmentVerdict> judge)
      : config(resolved), verdict(std::move(judge)) {
    verdict->on_failure = [this](const auto& failure) { reports.push_back(failure.message()); };
  }

  pru::Config config;
  std::unique_ptr<pru::check::FragmentVerdict> verdict;
  std::deque<std::string> reports;  // A deque, since callers keep pointers into it.
  std::optional<std::uint32_t> input_tag;
  std::string summary;  // The latest answers of pru_scoreboard_summary and pru_scoreboard_choices.
  std::string choices;
  bool y_down = false;  // Of the pictures.
  bool finished = false;
};
