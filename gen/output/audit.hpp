// Compares the Verilog in a design's folder with what was generated there.
//
// A command that is given DIR/atomesh.toml generates Verilog afresh, and reads none from DIR. Its
// result must not be mistaken for a result about edited or outdated Verilog in DIR.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atomesh::gen {

struct Audit {
  std::vector<std::string> edited;  ///< Both lists have paths relative to `folder`.
  std::vector<std::string> deleted;
  /// Whether the configuration would generate different files with this version.
  bool is_outdated = false;
  std::filesystem::path folder;
};

/// Looks at the generated files whose paths start with one of `parts`. Finds nothing unless
/// `config` is the atomesh.toml of a folder that write_design() has written.
Audit audit_design(const std::filesystem::path& config, const std::vector<std::string>& parts);

}  // namespace atomesh::gen
