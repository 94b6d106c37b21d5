// What every refusal of bad input has in common.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {

inline bool has_text(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Run in `folder`, the program exits with 2, prints one line that begins so, and writes nothing.
inline void check_refused(const TempFolder& folder, const std::vector<std::string>& arguments,
                          const std::string& start) {
  const auto entries = [&] {
    return std::distance(std::filesystem::recursive_directory_iterator(folder.path()), {});
  };
  const auto entries_before = entries();
  const auto files_before = folder.files();
  const Finished finished = run_atomesh(arguments, folder.path());
  INFO("expected: ", start, "\nprinted: ", finished.err);
  CHECK(finished.status == 2);
  CHECK(finished.out.empty());
  CHECK(finished.err.starts_with("atomesh: " + start));
  CHECK(std::ranges::count(finished.err, '\n') == 1);
  CHECK(entries() == entries_before);
  CHECK(folder.files() == files_before);
}

}  // namespace atomesh::test
