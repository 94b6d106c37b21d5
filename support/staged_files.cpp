#include "support/staged_files.hpp"

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <tuple>

#include <fmt/core.h>
#include <unistd.h>

namespace atomesh::support {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_write_error(const fs::path& target) {
  throw fs::filesystem_error("write", target, {errno, std::generic_category()});
}

}  // namespace

StagedFiles::~StagedFiles() {
  std::error_code ignored;
  for (const Staged& file : files_) fs::remove(file.temporary, ignored);
  for (const fs::path& folder : new_folders_) fs::remove(folder, ignored);
}

fs::path StagedFiles::create(const fs::path& target) {
  static std::atomic<unsigned> serial = 0;
  // Throws for a name that is too long, which would otherwise fail only in commit().
  std::ignore = fs::symlink_status(target);
  while (true) {
    fs::path temporary = target.parent_path() / fmt::format(".atomesh-{}-{}{}", getpid(), serial++,
                                                            target.extension().string());
    if (std::FILE* file = std::fopen(temporary.c_str(), "wx")) {  // x: fail if it exists.
      std::fclose(file);
      files_.push_back({temporary, target});
      return temporary;
    }
    if (errno != EEXIST) throw_write_error(target);
  }
}

void StagedFiles::add(const fs::path& target, std::string_view text) {
  make_folder(target.parent_path());
  std::ofstream file(create(target), std::ios::binary);
  file << text;
  file.close();
  if (!file) throw_write_error(target);
}

void StagedFiles::commit() {
  for (const Staged& file : files_) {
    std::error_code ignored;  // Some file systems have no permissions.
    if (const auto old = fs::symlink_status(file.target, ignored); fs::is_regular_file(old)) {
      fs::permissions(file.temporary, old.permissions(), ignored);
    }
    fs::rename(file.temporary, file.target);
  }
  files_.clear();
  new_folders_.clear();
}

void StagedFiles::make_folder(const fs::path& folder) {
  if (folder.empty() || fs::exists(folder)) return;
  make_folder(folder.parent_path());
  if (fs::create_directory(folder)) new_folders_.insert(new_folders_.begin(), folder);
}

}  // namespace atomesh::support
