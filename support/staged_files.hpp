// Atomic writes: files are written under temporary names, and renamed once all are complete.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace atomesh::support {

/// A failure before commit(), such as a full disk, changes no target and leaves no file behind.
/// The functions throw std::filesystem::filesystem_error.
class StagedFiles {
 public:
  StagedFiles() = default;
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;
  /// Removes the files and folders that were created and not committed.
  ~StagedFiles();

  /// Creates an empty temporary file in the folder of `target`, with the same extension, and
  /// returns its path for the caller to write.
  std::filesystem::path create(const std::filesystem::path& target);

  /// Stages `text` for `target`, and creates any missing folders above it.
  void add(const std::filesystem::path& target, std::string_view text);

  /// Renames the files in the order of staging. A target that exists keeps its permissions.
  void commit();

 private:
  struct Staged {
    std::filesystem::path temporary;
    std::filesystem::path target;
  };

  void make_folder(const std::filesystem::path& folder);

  std::vector<Staged> files_;
  std::vector<std::filesystem::path> new_folders_;  ///< The innermost first.
};

}  // namespace atomesh::support
