// What a regression has found, for people and for CI. The three forms say the same.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tb/verify/regress/results.hpp"

namespace pru::regress {

/// Every scene ran or was skipped, none failed, coverage is high enough, and some point was judged.
/// A shard may leave the last to the others.
bool passed(const Results& results);
/// It is the whole regression, it has no failure, and it held no point to the verdict.
bool judged_nothing(const Results& results);

/// Such as "277 scenes: 276 passed, 1 failed".
std::string summary_line(const Results& results);
/// Such as "177 points, 1,238 quads and 2,216 cycles in 0.1 s of CPU".
std::string work_line(const Results& results);
/// Such as "failures by cause: 12 missing, 1 port", in scenes. Empty if none failed.
std::string causes_line(const Results& results);
/// The design's choices: those that it declares, and those that the scenes show.
std::vector<std::string> choice_lines(const Results& results);
/// PASS, with the fields that were not judged; or why a run in which no scene failed is no pass.
/// Empty if some failed or did not finish.
std::string closing_line(const Results& results);

/// All of the above, with coverage, the path of the page, and the first `failures` in full.
std::string to_console(const Results& results, const std::filesystem::path& page, int failures);

/// JUnit XML, with a test case for each scene, one in error if some did not finish, and one that
/// fails if coverage is too low or nothing was judged.
std::string to_junit(const Results& results);

/// A page that stands alone. At `path`, its links to the files of failures work.
std::string to_html(const Results& results, const std::filesystem::path& path);

}  // namespace pru::regress
