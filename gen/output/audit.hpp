// Holds the Verilog in a design's folder to what was generated there.
//
// A command that is given DIR/atomesh.toml generates Verilog afresh, and reads none from DIR. Its
// verdict must not pass for one about other Verilog.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atomesh::gen {

struct Audit {
  std::vector<std::string> edited;  ///< Paths from the design's folder, as the next.
  std::vector<std::string> deleted;
  /// Whether the configuration would give other bytes today than it once did.
  bool is_outdated = false;
  std::filesystem::path folder;
};

/// Looks at the generated files whose paths start with one of `parts`. Finds nothing unless
/// `config` is the atomesh.toml of a folder that write_design() has written.
Audit audit_design(const std::filesystem::path& config, const std::vector<std::string>& parts);

}  // namespace atomesh::gen
