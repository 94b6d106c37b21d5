// Write under a temporary name, then rename.
#include "gen/output/staging.hpp"

#include <cerrno>
#include <cstdio>

#include <fmt/core.h>
#include <unistd.h>

namespace atomesh::gen {

Staging::~Staging() {
  std::error_code ignored;
  for (const Staged& file : files_) std::filesystem::remove(file.temporary, ignored);
  for (const auto& folder : new_folders_) std::filesystem::remove(folder, ignored);
}

void Staging::make_folder(const std::filesystem::path& folder) {
  if (folder.empty() || std::filesystem::exists(folder)) return;
  make_folder(folder.parent_path());
  if (std::filesystem::create_directory(folder)) new_folders_.insert(new_folders_.begin(), folder);
}

void Staging::add(const std::filesystem::path& target, std::string_view text) {
  make_folder(target.parent_path());
  const std::string temporary = fmt::format("{}.{}.part", target.string(), getpid());
  const auto failure = [&] {
    return std::filesystem::filesystem_error("write", target, {errno, std::generic_category()});
  };

  std::FILE* file = std::fopen(temporary.c_str(), "wbx");  // x: fail if it exists.
  if (file == nullptr) throw failure();
  files_.push_back({temporary, target});
  const bool whole = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) != 0 || !whole) throw failure();
}

void Staging::commit() {
  for (const Staged& file : files_) std::filesystem::rename(file.temporary, file.target);
  files_.clear();
  new_folders_.clear();
}

}  // namespace atomesh::gen
