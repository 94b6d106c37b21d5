// A temporary folder that removes itself.
#pragma once

#include <filesystem>
#include <string>
#include <system_error>

#include "support/temporary_folder.hpp"

namespace atomesh::support {

class WorkFolder {
 public:
  explicit WorkFolder(const std::string& purpose) : path_(temporary_folder(purpose)) {}
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder() {
    std::error_code ignored;
    if (!kept_) remove_all(path_, ignored);
  }

  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// For when an error names a log in it.
  void keep() { kept_ = true; }

 private:
  std::filesystem::path path_;
  bool kept_ = false;
};

}  // namespace atomesh::support
