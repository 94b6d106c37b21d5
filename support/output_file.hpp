// An output that the user names with a flag: checked before the run, and replaced only on success.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "support/staged_files.hpp"

namespace atomesh::support {

/// Whether the path leads to where this process's standard output goes.
bool is_standard_output(const std::filesystem::path& path);

/// A regular file is replaced atomically, through StagedFiles. A device, a pipe or a standard
/// stream is written directly. The functions throw std::invalid_argument.
class OutputFile {
 public:
  /// Checks that the file can be written, and creates nothing. `flag` is for messages.
  OutputFile(std::string flag, std::filesystem::path path);

  /// Throws if this output would overwrite `other`. `role` describes that file in the message.
  void spare(const std::filesystem::path& other, std::string_view role) const;

  /// Write either to this stream,
  std::ostream& open();
  /// or to the file of this name, which has the same extension and allows seeking.
  const std::filesystem::path& scratch();

  /// Throws if anything written was lost. Close all outputs before any is committed.
  void close();
  void commit();

  /// Opens, writes, closes and commits, for a file that is independent of other outputs.
  void write(std::string_view text);

 private:
  [[noreturn]] void fail(std::string_view why) const;
  [[noreturn]] void fail_from_errno() const;
  std::filesystem::path stage(StagedFiles& files) const;

  std::string flag_;
  std::filesystem::path path_;
  std::filesystem::path target_;  ///< The file to replace. Empty for a direct write.
  StagedFiles staged_;
  std::filesystem::path scratch_;
  std::ofstream file_;
  std::ostream* stream_ = nullptr;
};

}  // namespace atomesh::support
