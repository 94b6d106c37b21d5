#include "support/output_file.hpp"

#include <cerrno>
#include <iostream>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

namespace atomesh::support {
namespace {

namespace fs = std::filesystem;

bool leads_to_descriptor(const fs::path& path, int descriptor) {
  struct stat named {};
  struct stat opened {};
  return stat(path.c_str(), &named) == 0 && fstat(descriptor, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

/// Resolves links, also to a file that does not exist yet. Returns an empty path for a link to an
/// open descriptor, such as /dev/fd/3, and if the folder does not exist.
fs::path final_name(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path(), error);
    if (error || folder.string().starts_with("/proc/")) break;
    path = folder / path.filename();
    if (!fs::is_symlink(path, error)) return path;
    path = folder / fs::read_symlink(path, error);
  }
  return {};
}

}  // namespace

bool is_standard_output(const fs::path& path) {
  // A user who names /dev/null does not mean standard output, even if that is redirected there.
  return leads_to_descriptor(path, STDOUT_FILENO) && path != "/dev/null";
}

OutputFile::OutputFile(std::string flag, fs::path path)
    : flag_(std::move(flag)), path_(std::move(path)) {
  if (path_.empty()) throw std::invalid_argument(flag_ + ": the name of the file is empty");
  if (is_standard_output(path_) || leads_to_descriptor(path_, STDERR_FILENO)) return;

  std::error_code error;
  const fs::file_status status = fs::status(path_, error);
  if (fs::is_directory(status) || !path_.has_filename()) fail("it is a folder; name a file");
  if (status.type() == fs::file_type::none) fail(error.message());
  if (fs::is_socket(status)) fail("it is a socket; name a file");
  if (fs::exists(status) && access(path_.c_str(), W_OK) != 0) fail_from_errno();
  if (fs::is_other(status)) return;
  if (leads_to_descriptor(path_, STDIN_FILENO))
    fail("it is also standard input; name another file");

  target_ = final_name(path_);
  if (!target_.empty()) {
    StagedFiles probe;
    stage(probe);
  } else if (!fs::exists(status)) {
    fail("its folder does not exist");
  }
}

void OutputFile::spare(const fs::path& other, std::string_view role) const {
  std::error_code error;
  const bool same_file = fs::is_regular_file(path_, error) && fs::equivalent(path_, other, error);
  if (same_file || (!target_.empty() && !other.empty() && target_ == final_name(other))) {
    fail(fmt::format("it is also {}; name another file", role));
  }
}

std::ostream& OutputFile::open() {
  if (is_standard_output(path_)) {
    stream_ = &std::cout;
  } else if (leads_to_descriptor(path_, STDERR_FILENO)) {
    stream_ = &std::clog;
  } else {
    file_.open(target_.empty() ? path_ : scratch(), std::ios::binary | std::ios::app);
    if (!file_) fail_from_errno();
    stream_ = &file_;
  }
  return *stream_;
}

const fs::path& OutputFile::scratch() {
  if (scratch_.empty()) scratch_ = stage(staged_);
  return scratch_;
}

void OutputFile::close() {
  if (target_.empty() && !scratch_.empty() && !fs::is_empty(scratch_)) {
    open() << std::ifstream(scratch_, std::ios::binary).rdbuf();
  }
  if (stream_ == nullptr) return;
  stream_->flush();
  if (file_.is_open()) file_.close();
  if (stream_->fail()) fail("a write has failed; is the disk full?");
}

void OutputFile::commit() try {
  if (target_.empty()) return;
  staged_.commit();
  scratch_.clear();
} catch (const fs::filesystem_error& error) {
  fail(error.code().message());
}

void OutputFile::write(std::string_view text) {
  open() << text;
  close();
  commit();
}

fs::path OutputFile::stage(StagedFiles& files) const try {
  // For a device or a pipe, close() copies the temporary file, and it is never committed.
  const fs::path copy = "copy" + path_.extension().string();
  return files.create(target_.empty() ? fs::temp_directory_path() / copy : target_);
} catch (const fs::filesystem_error& error) {
  fail(error.code().message());
}

void OutputFile::fail(std::string_view why) const {
  throw std::invalid_argument(fmt::format("{}: cannot write {}: {}", flag_, path_.string(), why));
}

void OutputFile::fail_from_errno() const { fail(std::generic_category().message(errno)); }

}  // namespace atomesh::support
