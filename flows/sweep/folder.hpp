// A sweep's folder, in which nothing is lost: what is outdated or was edited is set aside.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "gen/emit/files.hpp"

namespace atomesh::flows::sweep {

/// The functions throw std::invalid_argument, and std::filesystem::filesystem_error.
class Folder {
 public:
  /// Locks the folder. Refuses one that another process has locked, or that holds files that a
  /// sweep would replace and did not write.
  explicit Folder(std::filesystem::path path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Moves a file to the same name under set-aside/N, and gives that folder.
  std::filesystem::path set_aside(const std::filesystem::path& name);

  /// Sets aside the tables, the page and the plots.
  void set_outputs_aside();

  /// Replaces the tables, the page and the plots. Those that were edited or are no longer produced
  /// are set aside. Returns a message for each of those.
  [[nodiscard]] std::string write_outputs(const gen::Files& outputs);

 private:
  [[nodiscard]] std::vector<std::string> existing_outputs() const;
  [[nodiscard]] bool has_written(const std::string& name) const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_;
  std::string digests_;  ///< Of the outputs as last written. Empty if unknown.
  std::filesystem::path aside_;
};

}  // namespace atomesh::flows::sweep
