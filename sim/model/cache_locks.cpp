#include "sim/model/cache_locks.hpp"

#include <cerrno>
#include <cstring>
#include <map>
#include <mutex>
#include <stdexcept>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

namespace atomesh::sim {
namespace {

/// A key's first digits give its lock's byte. The pins lie above all of those.
constexpr int kLockDigits = 12;
constexpr long kFirstPin = 1L << (4 * kLockDigits);

struct flock one_byte(long byte, short type) {
  return {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

/// Never closed.
int file_of_pins(const std::filesystem::path& path) {
  static std::mutex mutex;
  static std::map<std::filesystem::path, int> files;
  const std::scoped_lock guard(mutex);
  int& file = files.try_emplace(path, -1).first->second;
  if (file < 0) file = ::open(path.c_str(), O_CLOEXEC | O_RDONLY);
  return file;
}

}  // namespace

void refuse_cache(const std::filesystem::path& cache, std::string_view why) {
  throw std::invalid_argument(fmt::format(
      "cannot write to the model cache {}: {}; set ATOMESH_CACHE to a folder that you can write to",
      cache.string(), why));
}

CacheLock::CacheLock(const std::filesystem::path& cache, const std::string& key, bool exclusive)
    : path_(cache / "locks"),
      byte_(std::stol(key.substr(0, kLockDigits), nullptr, 16)),
      exclusive_(exclusive),
      file_(::open(path_.c_str(), O_CLOEXEC | (exclusive ? O_RDWR | O_CREAT : O_RDONLY), 0666)) {
  if (file_ < 0 && exclusive) refuse_cache(cache, std::strerror(errno));
}

CacheLock::~CacheLock() {
  if (file_ >= 0) ::close(file_);
}

bool CacheLock::try_take() const {
  struct flock range = one_byte(byte_, exclusive_ ? F_WRLCK : F_RDLCK);
  return ::fcntl(file_, F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}

void CacheLock::pin() const {
  struct flock range = one_byte(kFirstPin + byte_, F_RDLCK);
  ::fcntl(file_of_pins(path_), F_OFD_SETLK, &range);
}

bool CacheLock::is_pinned() const {
  struct flock range = one_byte(kFirstPin + byte_, F_WRLCK);
  return ::fcntl(file_, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

}  // namespace atomesh::sim
