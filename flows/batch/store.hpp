// Results on disk, one file for each job, so that no job needs to run twice.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "flows/batch/job.hpp"

namespace atomesh::flows {

/// A result as JSON, without its `repro_hints`. docs/reference/suites.md describes the format.
std::string record_text(const JobResult& result);

/// Returns nothing for any other text, or for a record that was edited.
std::optional<JobResult> read_record(std::string_view text);

/// Any number of processes may use a store at once, as each record is written atomically.
class Store {
 public:
  /// Makes the folder.
  explicit Store(const std::filesystem::path& folder);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] std::set<std::string> keys() const;

  /// A damaged record counts as none.
  [[nodiscard]] std::optional<JobResult> find(const std::string& key) const;
  /// Ignores the result of a job that was interrupted.
  void put(const Job& job, const JobResult& result) const;
  void erase(const std::string& key) const;

 private:
  [[nodiscard]] std::filesystem::path file_of(const std::string& key) const;

  std::filesystem::path folder_;
};

}  // namespace atomesh::flows
