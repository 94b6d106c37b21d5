// Writes a set of files so that a full disk or a closed folder leaves none of them behind.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace atomesh::gen {

/// Its functions throw std::filesystem::filesystem_error.
class Staging {
 public:
  Staging() = default;
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  /// Removes the files and folders that were made and not committed.
  ~Staging();

  /// Writes `text` beside `target`, under another name.
  void add(const std::filesystem::path& target, std::string_view text);

  /// Gives the files their names, in the order in which they were added.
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

}  // namespace atomesh::gen
