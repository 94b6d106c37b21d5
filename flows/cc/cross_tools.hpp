// A target's cross tools, and the steps that the builds of its libraries share.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "flows/cc/target.hpp"
#include "support/work_folder.hpp"

namespace atomesh::flows::cc {

/// Called periodically with what is being built. It may throw to cancel, and may be null.
using Progress = std::function<void(std::string_view)>;

/// Throws ToolError if a tool is missing or fails.
class CrossTools {
 public:
  CrossTools(const Target& target, Progress progress);

  [[nodiscard]] const Target& target() const { return *target_; }
  [[nodiscard]] const std::filesystem::path& gcc() const { return gcc_; }

  /// A cross tool, such as `ar`, from the package of that family, such as `binutils`.
  [[nodiscard]] std::string cross_tool(std::string_view name,
                                       std::string_view family = "binutils") const;
  [[nodiscard]] std::string host_tool(const std::string& name, std::string_view package) const;

  /// GCC for the target, with only these folders of headers and its own.
  [[nodiscard]] Words compiler(const std::vector<std::filesystem::path>& headers) const;

  /// The archive that `variable` names, or else the one that Debian's `package` puts in `folder`.
  [[nodiscard]] std::filesystem::path source_archive(std::string_view library, const char* variable,
                                                     std::string_view package,
                                                     const std::filesystem::path& folder) const;

  using Build = std::function<void(const std::filesystem::path& folder)>;

  /// The folder that `build` has filled in the model cache, at the first call with these `inputs`.
  [[nodiscard]] std::filesystem::path cached(const std::string& inputs, const std::string& about,
                                             const Build& build) const;

  /// Runs a step of the build of `what` in `folder`, which gets its log.
  void run(const Words& command, const std::filesystem::path& folder, std::string_view what) const;

  /// The commands that configure a library for the target, and make it, in the folder `objects`.
  [[nodiscard]] Words configure(const std::filesystem::path& script,
                                const std::filesystem::path& objects) const;
  [[nodiscard]] Words make(const std::filesystem::path& objects) const;

 private:
  const Target* target_;
  Progress progress_;
  std::string job_;
  std::filesystem::path gcc_;
};

/// Where a library is unpacked and built. Its makefiles cannot take a path with a space in it,
/// which the cache's may have.
using support::WorkFolder;

/// For GCC. Without it, a library's assertions would hold the folder's name, and a program's
/// addresses and cycle counts would depend on the length of TMPDIR.
inline std::string prefix_map_flag(const WorkFolder& work) {
  return "-fmacro-prefix-map=" + work.path().string() + "=/atomesh-toolchain/sources";
}

/// Files, by name.
using Texts = std::map<std::string_view, std::string_view>;

/// The files of sw/runtime whose names start so.
Texts runtime_files_in(std::string_view prefix);

/// For a key of the cache.
std::string joined(const Texts& texts);

void write_all(const Texts& texts, const std::filesystem::path& folder);

}  // namespace atomesh::flows::cc
