#include "sim/model/cache.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>
#include <thread>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "sim/model/cache_locks.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"
#include "support/tool_error.hpp"

namespace atomesh::sim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kKeyLength = 32;
constexpr std::string_view kAboutFile = "about.txt";
constexpr std::string_view kSealFile = "digest.txt";
constexpr std::string_view kUnfinished = ".building-";
constexpr std::uint32_t kUsualMegabytes = 1024;

fs::path variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(20)); }

/// The folders of parts and of unfinished builds, in order.
std::vector<fs::path> cache_folders(const fs::path& cache) {
  std::vector<fs::path> folders;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(cache, absent)) {
    const std::string name = entry.path().filename();
    const bool keyed = support::is_digest(name.substr(0, kKeyLength));
    if (keyed && (fs::exists(entry.path() / kAboutFile, absent) ||
                  fs::exists(entry.path() / kSealFile, absent) ||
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

/// The files under a folder, in order. Another process may be removing them.
std::vector<fs::path> files_under(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    if (entry->is_regular_file(error)) files.push_back(entry->path());
  }
  std::ranges::sort(files);
  return files;
}

std::uintmax_t bytes_under(const fs::path& folder) {
  std::uintmax_t bytes = 0;
  for (const fs::path& file : files_under(folder)) {
    std::error_code error;
    if (const std::uintmax_t size = fs::file_size(file, error); !error) bytes += size;
  }
  return bytes;
}

/// A digest of a part's key, and of the names and bytes of all its files.
std::string seal_of(const std::string& key, const fs::path& folder) {
  std::string listing = key;
  for (const fs::path& file : files_under(folder)) {
    const std::string name = file.native().substr(folder.native().size() + 1);
    if (name != kSealFile)
      listing += name + support::digest(support::text_of_file(file).value_or(""));
  }
  return support::digest(listing) + '\n';
}

bool is_intact(const fs::path& folder) {
  return support::text_of_file(folder / kSealFile) == seal_of(key_of(folder), folder);
}

/// Renames it first, so that being killed here leaves no half of a part.
bool remove_folder(const fs::path& folder) {
  std::error_code error;
  const fs::path doomed = new_unfinished_folder(folder.parent_path(), key_of(folder));
  fs::rename(folder, doomed, error);
  const bool is_gone = !error;
  fs::remove_all(doomed, error);
  return is_gone;
}

}  // namespace

fs::path Cache::default_path() {
  if (!variable("ATOMESH_CACHE").empty()) return variable("ATOMESH_CACHE");
  if (!variable("XDG_CACHE_HOME").empty()) return variable("XDG_CACHE_HOME") / "atomesh";
  if (!variable("HOME").empty()) return variable("HOME") / ".cache" / "atomesh";
  throw std::invalid_argument("HOME is not set; set ATOMESH_CACHE to a folder for compiled models");
}

std::uintmax_t Cache::default_bound() {
  const std::string text = variable("ATOMESH_CACHE_MB");
  std::uint32_t megabytes = kUsualMegabytes;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), megabytes);
  if (!text.empty() && (error != std::errc{} || *end != '\0')) {
    throw std::invalid_argument(
        fmt::format("ATOMESH_CACHE_MB={}: expected a whole number of megabytes, such as {}",
                    gen::echo(text), kUsualMegabytes));
  }
  return std::uintmax_t{megabytes} * support::kMebi;
}

Cache::Cache(const fs::path& path, std::uintmax_t bound)
    : path_(fs::absolute(path)), bound_(bound) {}

bool Cache::use(const std::string& key, const Visit& visit) const {
  const fs::path folder = path_ / key;
  const CacheLock lock(path_, key, false);
  while (!lock.try_take()) {
    // Waiting for a build is up to fill().
    if (std::error_code absent; !fs::exists(folder / kSealFile, absent)) return false;
    pause_briefly();
  }
  if (!is_intact(folder)) return false;
  lock.pin();
  ::utimensat(AT_FDCWD, folder.c_str(), nullptr, 0);
  visit(folder);
  return true;
}

void Cache::fill(const std::string& key, const std::string& about, const Visit& build,
                 const std::function<void()>& waiting) const {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) refuse_cache(path_, error.message());

  const CacheLock lock(path_, key, true);
  while (!lock.try_take()) {
    if (use(key, [](const fs::path&) {})) return;
    waiting();
    pause_briefly();
  }
  lock.pin();
  if (is_intact(path_ / key)) return;

  // A killed build's compilers may outlive it, so its folder is never used again.
  fs::remove_all(path_ / key, error);
  for (const fs::path& folder : cache_folders(path_)) {
    if (key_of(folder) == key) fs::remove_all(folder, error);
  }
  const fs::path folder = new_unfinished_folder(path_, key);
  fs::permissions(folder, fs::status(path_).permissions(), error);
  try {
    build(folder);
  } catch (const support::ToolError&) {
    trim();
    throw;
  } catch (...) {
    fs::remove_all(folder, error);
    throw;
  }
  std::ofstream(folder / kAboutFile) << about << '\n';
  const std::string seal = seal_of(key, folder);
  std::ofstream(folder / kSealFile) << seal;
  fs::rename(folder, path_ / key, error);
  if (error) fs::remove_all(folder, error);
  if (!is_intact(path_ / key)) refuse_cache(path_, "a new part did not stay; is the disk full?");
  trim();
}

fs::path Cache::use_or_fill(const std::string& key, const std::string& about, const Visit& build,
                            const std::function<void()>& waiting, const Visit& visit) const {
  // Another process may clear the part between its filling and its use.
  while (!use(key, visit)) fill(key, about, build, waiting);
  return path_ / key;
}

void Cache::trim() const {
  std::multimap<fs::file_time_type, std::pair<fs::path, std::uintmax_t>> by_last_use;
  std::uintmax_t total = 0;
  for (const fs::path& folder : cache_folders(path_)) {
    std::error_code gone;
    const std::uintmax_t bytes = bytes_under(folder);
    by_last_use.emplace(fs::last_write_time(folder, gone), std::pair(folder, bytes));
    total += bytes;
  }
  for (const auto& [time, part] : by_last_use) {
    if (total <= bound_) break;
    const auto& [folder, bytes] = part;
    const CacheLock lock(path_, key_of(folder), true);
    if (!lock.try_take() || lock.is_pinned()) continue;
    remove_folder(folder);
    if (std::error_code error; !fs::exists(folder, error)) total -= bytes;
  }
}

std::vector<Cache::Part> Cache::list() const {
  std::vector<Part> parts;
  for (const fs::path& folder : cache_folders(path_)) {
    Part part{.key = folder.filename(), .bytes = bytes_under(folder)};
    if (part.key.size() != kKeyLength) continue;
    std::getline(std::ifstream(folder / kAboutFile), part.about);
    parts.push_back(part);
  }
  return parts;
}

Cache::Cleared Cache::clear() const {
  Cleared cleared;
  for (const fs::path& folder : cache_folders(path_)) {
    const CacheLock lock(path_, key_of(folder), true);
    if (!lock.try_take()) {
      ++cleared.busy;
    } else if (remove_folder(folder) && folder.filename() == key_of(folder)) {
      ++cleared.parts;
    }
  }
  return cleared;
}

}  // namespace atomesh::sim
