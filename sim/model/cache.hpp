// The model cache: a folder of compiled parts, each named for a digest of all that went into it.
//
// Any number of processes may use it at once. A part is built in a folder of its own and renamed
// into place, under a lock that dies with its process, so a killed build leaves nothing to mend.
// A part carries a digest of its files, and one that does not match it counts as absent.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace atomesh::sim {

class Cache {
 public:
  /// $ATOMESH_CACHE, else atomesh under $XDG_CACHE_HOME or ~/.cache.
  static std::filesystem::path default_path();

  /// In bytes, from $ATOMESH_CACHE_MB.
  static std::uintmax_t default_bound();

  explicit Cache(const std::filesystem::path& path = default_path(),
                 std::uintmax_t bound = default_bound());

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  using Visit = std::function<void(const std::filesystem::path& folder)>;

  /// Calls `visit` with the part's folder, which nobody can clear meanwhile. False if it is absent.
  /// It is not evicted before this process ends.
  [[nodiscard]] bool use(const std::string& key, const Visit& visit) const;

  /// Has `build` fill a new folder, unless the part is there or somebody else finishes it first.
  /// `waiting` is called now and then while somebody else builds it, and may throw to give up.
  /// If `build` throws a ToolError, its folder stays, with the logs, until the next try.
  /// Then the parts that were used longest ago are evicted, until the cache is within its bound.
  void fill(const std::string& key, const std::string& about, const Visit& build,
            const std::function<void()>& waiting) const;

  /// Uses the part, after filling it if it is absent, and returns its folder. `visit` is optional.
  // NOLINTNEXTLINE(modernize-use-nodiscard): a caller with `visit` needs no folder.
  std::filesystem::path use_or_fill(
      const std::string& key, const std::string& about, const Visit& build,
      const std::function<void()>& waiting, const Visit& visit = [](const auto&) {}) const;

  struct Part {
    std::string key;
    std::string about;
    std::uintmax_t bytes = 0;
  };
  [[nodiscard]] std::vector<Part> list() const;

  struct Cleared {
    unsigned parts = 0;
    unsigned busy = 0;  ///< Left alone, because another process is building or loading them.
  };
  /// Removes the parts and the remains of failed builds, and no other file.
  [[nodiscard]] Cleared clear() const;

 private:
  void trim() const;

  std::filesystem::path path_;
  std::uintmax_t bound_;
};

}  // namespace atomesh::sim
