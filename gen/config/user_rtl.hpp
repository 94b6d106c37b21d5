// The Verilog of a design's folder, as the user has edited it: what `--rtl` gives.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace atomesh::gen {

/// It is read once, and tools get a copy. So a verdict is about the text that `digest` names, and
/// no tool writes to the folder. In the copy, each file has a plain relative path as its name.
struct UserRtl {
  static constexpr const char* kList = "files.f";
  static constexpr const char* kBoardList = "board/self_test.f";
  static constexpr const char* kClusterList = "cluster/cluster.f";

  struct File {
    std::string text;      ///< Line for line the user's, but it names other files as the copy does.
    std::string path;      ///< Of the original, from the current folder.
    bool is_data = false;  ///< A simulation opens it as it runs, as with $readmemh.
  };

  std::string folder;
  std::map<std::string, File> files;                      ///< By name.
  std::map<std::string, std::vector<std::string>> lists;  ///< The names of each list's sources.
  std::set<std::string> paths_read;
  std::string digest;
  bool has_image = false;  ///< It was generated with --memory-init.

  // How it differs from what was generated. These are paths from the folder.
  std::set<std::string> edited, added, removed;
  std::set<std::string> outside_top;  ///< Edited or added, but the top uses none of its modules.
  std::string note;

  [[nodiscard]] bool differs_in(const std::string& name) const {
    return edited.contains(name) || removed.contains(name);
  }

  /// "edited rtl/a.v, rtl/b.v; added mine.v", or "as generated".
  [[nodiscard]] std::string changes() const;
  /// The folder, and then those.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] nlohmann::ordered_json json() const;

  /// A tool's message, with the user's path in each "NAME:LINE".
  [[nodiscard]] std::string placed(std::string message) const;
};

}  // namespace atomesh::gen
