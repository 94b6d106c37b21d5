#include "sim/model/cache.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <thread>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "sim/model/tool_error.hpp"

namespace atomesh::sim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kKeyLength = 32;
constexpr std::string_view kAboutFile = "about.txt";
constexpr std::string_view kUnfinished = ".building-";

[[noreturn]] void refuse_cache(const fs::path& cache, std::string_view why) {
  throw std::invalid_argument(fmt::format(
      "cannot write to the model cache {}: {}; set ATOMESH_CACHE to a folder that you can write to",
      cache.string(), why));
}

/// A lock on one key: a byte of a single file, so that there are no lock files to clean up.
class KeyLock {
 public:
  KeyLock(const fs::path& cache, const std::string& key, bool exclusive)
      : file_(::open((cache / "locks").c_str(),
                     O_CLOEXEC | (exclusive ? O_RDWR | O_CREAT : O_RDONLY), 0666)) {
    if (file_ < 0 && exclusive) refuse_cache(cache, std::strerror(errno));
    range_.l_type = exclusive ? F_WRLCK : F_RDLCK;
    range_.l_whence = SEEK_SET;
    range_.l_start = std::stol(key.substr(0, 12), nullptr, 16);
    range_.l_len = 1;
  }
  KeyLock(const KeyLock&) = delete;
  KeyLock& operator=(const KeyLock&) = delete;
  ~KeyLock() {
    if (file_ >= 0) ::close(file_);
  }

  /// False only while another holds it. Where there are no locks, renaming keeps parts whole.
  bool try_take() {
    return ::fcntl(file_, F_OFD_SETLK, &range_) == 0 || (errno != EAGAIN && errno != EACCES);
  }

 private:
  int file_;
  struct flock range_ {};
};

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(20)); }

/// The folders of parts and of unfinished builds, in order.
std::vector<fs::path> cache_folders(const fs::path& cache) {
  std::vector<fs::path> folders;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(cache, absent)) {
    const std::string name = entry.path().filename();
    const bool keyed =
        std::min(name.find_first_not_of("0123456789abcdef"), name.size()) == kKeyLength;
    if (keyed && (fs::exists(entry.path() / kAboutFile, absent) ||
                  name.substr(kKeyLength).starts_with(kUnfinished))) {
      folders.push_back(entry.path());
    }
  }
  std::sort(folders.begin(), folders.end());
  return folders;
}

std::string key_of(const fs::path& folder) {
  return folder.filename().string().substr(0, kKeyLength);
}

fs::path new_unfinished_folder(const fs::path& cache, const std::string& key) {
  std::string name = cache / fmt::format("{}{}XXXXXX", key, kUnfinished);
  if (::mkdtemp(name.data()) == nullptr) refuse_cache(cache, std::strerror(errno));
  return name;
}

}  // namespace

fs::path Cache::default_path() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  if (!variable("ATOMESH_CACHE").empty()) return variable("ATOMESH_CACHE");
  if (!variable("XDG_CACHE_HOME").empty()) return variable("XDG_CACHE_HOME") / "atomesh";
  if (!variable("HOME").empty()) return variable("HOME") / ".cache" / "atomesh";
  throw std::invalid_argument("HOME is not set; set ATOMESH_CACHE to a folder for compiled models");
}

Cache::Cache(const fs::path& path) : path_(fs::absolute(path)) {}

bool Cache::use(const std::string& key, const Visit& visit) const {
  std::error_code absent;
  const auto present = [&] { return fs::exists(path_ / key / kAboutFile, absent); };
  if (!present()) return false;
  KeyLock lock(path_, key, false);
  while (!lock.try_take()) pause_briefly();
  if (!present()) return false;
  visit(path_ / key);
  return true;
}

void Cache::fill(const std::string& key, const std::string& about, const Visit& build,
                 const std::function<void()>& waiting) const {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) refuse_cache(path_, error.message());

  KeyLock lock(path_, key, true);
  while (!lock.try_take()) {
    waiting();
    pause_briefly();
  }
  if (fs::exists(path_ / key / kAboutFile)) return;

  // A killed build's compilers may outlive it, so its folder is never used again.
  fs::remove_all(path_ / key, error);
  for (const fs::path& folder : cache_folders(path_)) {
    if (key_of(folder) == key) fs::remove_all(folder, error);
  }
  const fs::path folder = new_unfinished_folder(path_, key);
  fs::permissions(folder, fs::status(path_).permissions(), error);
  try {
    build(folder);
  } catch (const ToolError&) {
    throw;
  } catch (...) {
    fs::remove_all(folder, error);
    throw;
  }
  std::ofstream(folder / kAboutFile) << about << '\n';
  fs::rename(folder, path_ / key, error);
  if (error) fs::remove_all(folder, error);
}

std::vector<Cache::Part> Cache::list() const {
  std::vector<Part> parts;
  for (const fs::path& folder : cache_folders(path_)) {
    Part part{.key = folder.filename()};
    if (part.key.size() != kKeyLength) continue;
    const bool present = use(part.key, [&](const fs::path&) {
      std::ifstream about(folder / kAboutFile);
      std::getline(about, part.about);
      for (const auto& file : fs::directory_iterator(folder)) {
        if (file.is_regular_file()) part.bytes += file.file_size();
      }
    });
    if (present) parts.push_back(part);
  }
  return parts;
}

Cache::Cleared Cache::clear() const {
  Cleared cleared;
  for (const fs::path& folder : cache_folders(path_)) {
    KeyLock lock(path_, key_of(folder), true);
    if (!lock.try_take()) {
      ++cleared.busy;
      continue;
    }
    // Renamed first, so that being killed here leaves no half of a part.
    std::error_code error;
    const fs::path doomed = new_unfinished_folder(path_, key_of(folder));
    fs::rename(folder, doomed, error);
    if (!error && folder.filename() == key_of(folder)) ++cleared.parts;
    fs::remove_all(doomed, error);
  }
  return cleared;
}

}  // namespace atomesh::sim
