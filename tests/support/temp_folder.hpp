// A folder that lasts as long as a test.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace atomesh::test {

/// Names are relative to the folder.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  /// Makes the file, and the folders above it. Returns its full path.
  std::filesystem::path write(std::string_view name, std::string_view text);
  [[nodiscard]] std::string read(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const;

  /// The text of every file below the folder `name`, by its path from there.
  [[nodiscard]] std::map<std::string, std::string> files(std::string_view name = ".") const;

 private:
  std::filesystem::path path_;
};

}  // namespace atomesh::test
