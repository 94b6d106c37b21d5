// Compiles C for the harness's cores: GCC's cross compiler, newlib, and Atomesh's runtime.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace atomesh::flows::cc {

using Words = std::vector<std::string>;

/// Called periodically with what is being built. It may throw to cancel, and may be null.
using Progress = std::function<void(std::string_view)>;

/// Throws ToolError if a tool is missing or fails.
class Toolchain {
 public:
  /// Builds newlib and the runtime into the model cache, unless they are there.
  explicit Toolchain(Progress progress = {});

  /// GCC's command line for a user's `arguments`.
  [[nodiscard]] Words command(std::string_view sync, const Words& arguments) const;

  /// The executable of one of the built-in programs, from the cache.
  [[nodiscard]] std::filesystem::path program(std::string_view name, std::string_view sync) const;

 private:
  std::filesystem::path cached_build(
      const std::string& inputs, const std::string& about,
      const std::function<void(const std::filesystem::path&)>& build) const;
  void run(const Words& command, const std::filesystem::path& folder, std::string_view what) const;
  void build_newlib(const std::filesystem::path& source, const std::filesystem::path& folder) const;
  void build_runtime(const std::filesystem::path& folder) const;
  [[nodiscard]] Words compiler(const std::vector<std::filesystem::path>& headers) const;

  Progress progress_;
  std::filesystem::path gcc_;
  std::filesystem::path newlib_;
  std::filesystem::path runtime_;
};

}  // namespace atomesh::flows::cc
