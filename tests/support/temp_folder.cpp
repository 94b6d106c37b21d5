// Temporary folders, under TMPDIR.
#include "tests/support/temp_folder.hpp"

#include <cerrno>
#include <fstream>
#include <iterator>
#include <system_error>

#include "support/temporary_folder.hpp"

namespace atomesh::test {

TempFolder::TempFolder() : path_(support::temporary_folder("test")) {}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempFolder::write(std::string_view name, std::string_view text) {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  if (!(std::ofstream(file, std::ios::binary) << text << std::flush)) {
    throw std::system_error(errno, std::generic_category(), file);
  }
  return file;
}

std::string TempFolder::read(std::string_view name) const {
  std::ifstream file(path_ / name, std::ios::binary);
  if (!file) throw std::system_error(errno, std::generic_category(), path_ / name);
  return {std::istreambuf_iterator<char>(file), {}};
}

bool TempFolder::has(std::string_view name) const { return std::filesystem::exists(path_ / name); }

std::map<std::string, std::string> TempFolder::files(std::string_view name) const {
  const std::filesystem::path top = path_ / name;
  std::map<std::string, std::string> texts;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(top)) {
    if (entry.is_regular_file()) {
      texts[entry.path().lexically_relative(top)] = read(entry.path().native());
    }
  }
  return texts;
}

}  // namespace atomesh::test
