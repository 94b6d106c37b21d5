// The files that `regress` writes at its end, which are checked at its start.
#pragma once

#include <cstdio>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "flows/regress/regression.hpp"
#include "support/output_file.hpp"

namespace atomesh::cli {

class RegressionFiles {
 public:
  /// Throws std::invalid_argument if one cannot be written, or would replace an input.
  RegressionFiles(const Arguments& arguments, const flows::Suite& suite);

  /// Standard output, or standard error if one of the files goes to standard output.
  [[nodiscard]] std::FILE* log() const { return log_; }
  /// Writes to log().
  void print(const std::string& text) const;

  void write(const flows::Suite& suite, const flows::Findings& findings);

 private:
  std::optional<support::OutputFile> junit_;
  std::optional<support::OutputFile> coverage_;
  std::optional<support::OutputFile> baseline_file_;  ///< Only for its checks.
  std::optional<std::string> baseline_;
  std::FILE* log_ = stdout;
};

}  // namespace atomesh::cli
