#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "tb/util/forked.hpp"

namespace pru::mutation {

/// Starts a process for each of `count` items, `jobs` at a time, and tells of each as it ends.
inline void in_parallel(std::size_t count, unsigned jobs,
                        const std::function<std::unique_ptr<util::Forked>(std::size_t)>& start,
                        const std::function<void(std::size_t, const util::ForkResult&)>& finished) {
  std::vector<std::unique_ptr<util::Forked>> running;
  std::vector<std::size_t> items;  // Of each of those.
  for (std::size_t next = 0; next < count || !running.empty();) {
    if (next < count && running.size() < jobs) {
      running.push_back(start(next));
      items.push_back(next++);
    } else if (const auto ended = util::Forked::any_ended(running)) {
      finished(items[*ended], running[*ended]->wait());
      running.erase(running.begin() + static_cast<std::ptrdiff_t>(*ended));
      items.erase(items.begin() + static_cast<std::ptrdiff_t>(*ended));
    }
  }
}

}  // namespace pru::mutation
