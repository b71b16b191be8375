#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "tb/verify/mutation/outcome.hpp"

namespace pru::mutation {

/// What each step of a campaign has found of each fault. It is written as it goes, so that a run
/// which was stopped can go on.
class Journal {
 public:
  /// `stamp` stands for the RTL and the scenes. To resume, the file must be absent or have the same
  /// one; else it starts afresh. Throws InputError.
  Journal(const std::filesystem::path& path, const std::string& stamp, bool resumes);

  [[nodiscard]] const Finding* find(const std::string& step, const std::string& id) const;
  void add(const std::string& step, const std::string& id, const Finding& finding);

 private:
  void read(const std::string& stamp);

  std::filesystem::path path_;
  std::ofstream file_;
  std::map<std::pair<std::string, std::string>, Finding> findings_;
};

}  // namespace pru::mutation
