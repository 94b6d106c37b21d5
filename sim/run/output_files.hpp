// The output files of one command: all are checked before its work, and committed together after
// it.
#pragma once

#include <filesystem>
#include <list>
#include <map>
#include <optional>
#include <string>

#include "gen/config/system.hpp"
#include "support/output_file.hpp"

namespace atomesh::sim {

struct InputFile {
  std::filesystem::path path;
  std::string role;  ///< What messages call it: "the stream".
};

/// No output may replace an input or another output. The functions throw std::invalid_argument.
class OutputFiles {
 public:
  /// Protects `config`, and the files that the system was read from.
  OutputFiles(const gen::System& system, const std::optional<std::filesystem::path>& config);

  /// Protects one more input, from the outputs so far and from those to come.
  void protect(const InputFile& input);

  /// Checks that the file can be written. Returns null if there is no path. `flag` is for messages.
  support::OutputFile* add(const std::string& flag,
                           const std::optional<std::filesystem::path>& path);

  /// The inputs and outputs so far, each with its role.
  [[nodiscard]] const std::map<std::filesystem::path, std::string>& protected_files() const {
    return protected_;
  }

  /// Puts all that were written in place, the first one last. They must have been closed.
  void commit();

 private:
  std::map<std::filesystem::path, std::string> protected_;  ///< The role of each path.
  std::list<support::OutputFile> files_;
};

}  // namespace atomesh::sim
