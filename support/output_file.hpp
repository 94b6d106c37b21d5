// A file that a run writes: checked before the run, and put in place only once all went well.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace atomesh::support {

/// Whether the path leads to where this process's standard output goes.
bool is_standard_output(const std::filesystem::path& path);

/// A file is written under another name and then renamed. A device, a pipe or a standard stream
/// cannot be replaced, and is written as it is. The functions throw std::invalid_argument.
class OutputFile {
 public:
  /// Checks that the file can be written, and leaves no trace. `flag` is for messages.
  OutputFile(std::string flag, std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Refuses to replace `other`, which messages call `role`.
  void spare(const std::filesystem::path& other, std::string_view role) const;

  /// Write either to this stream,
  std::ostream& open();
  /// or to the file of this name, which has the same extension and allows seeking.
  const std::filesystem::path& scratch();

  /// Throws if anything written was lost. Close all outputs before any is committed.
  void close();
  void commit();

  /// All three, for a file that does not depend on others.
  void write(std::string_view text);

 private:
  [[noreturn]] void fail(std::string_view why) const;
  [[noreturn]] void fail_from_errno() const;
  void discard_scratch();

  std::string flag_;
  std::filesystem::path path_;
  std::filesystem::path target_;  ///< What the rename replaces. Empty if it is written as it is.
  std::filesystem::path scratch_;
  std::ofstream file_;
  std::ostream* stream_ = nullptr;
};

}  // namespace atomesh::support
