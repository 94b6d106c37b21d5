// Locks on the parts of the model cache. They are bytes of a single file, so there are no lock
// files to clean up, and they die with their process.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace atomesh::sim {

/// Throws std::invalid_argument, which says that the cache cannot be written.
[[noreturn]] void refuse_cache(const std::filesystem::path& cache, std::string_view why);

/// Where the file system has no locks, every lock is granted and nothing is pinned.
class CacheLock {
 public:
  /// Takes nothing yet. An exclusive lock needs a cache that can be written.
  CacheLock(const std::filesystem::path& cache, const std::string& key, bool exclusive);
  CacheLock(const CacheLock&) = delete;
  CacheLock& operator=(const CacheLock&) = delete;
  ~CacheLock();

  /// False only while another holds it.
  [[nodiscard]] bool try_take() const;

  /// Says that this process needs the part, from here until it ends. A pin blocks no lock.
  void pin() const;
  [[nodiscard]] bool is_pinned() const;

 private:
  std::filesystem::path path_;
  long byte_;
  bool exclusive_;
  int file_;
};

}  // namespace atomesh::sim
