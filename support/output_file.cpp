#include "support/output_file.hpp"

#include <atomic>
#include <cerrno>
#include <cstdio>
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

/// Follows links, also to a file that is not there yet. Empty for a link that stands for an open
/// descriptor, as /dev/fd/3 does, and for a path that leads nowhere.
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
  // With standard output sent to /dev/null, an output that goes there too is not meant for it.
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
    scratch();
    discard_scratch();
  } else if (!fs::exists(status)) {
    fail("its folder does not exist");
  }
}

OutputFile::~OutputFile() { discard_scratch(); }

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
  static std::atomic<unsigned> serial = 0;
  const fs::path folder = target_.empty() ? fs::temp_directory_path() : target_.parent_path();
  while (scratch_.empty()) {
    const fs::path name =
        folder / fmt::format(".atomesh-{}-{}{}", getpid(), serial++, path_.extension().string());
    if (std::FILE* file = std::fopen(name.c_str(), "wx")) {
      std::fclose(file);
      scratch_ = name;
    } else if (errno != EEXIST) {
      fail_from_errno();
    }
  }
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

void OutputFile::commit() {
  if (target_.empty() || scratch_.empty()) return;
  std::error_code error;
  if (const fs::file_status old = fs::status(target_, error); fs::exists(old)) {
    fs::permissions(scratch_, old.permissions(), error);
  }
  fs::rename(scratch_, target_, error);
  if (error) fail(error.message());
  scratch_.clear();
}

void OutputFile::write(std::string_view text) {
  open() << text;
  close();
  commit();
}

void OutputFile::discard_scratch() {
  std::error_code ignored;
  if (!scratch_.empty()) fs::remove(std::exchange(scratch_, {}), ignored);
}

void OutputFile::fail(std::string_view why) const {
  throw std::invalid_argument(fmt::format("{}: cannot write {}: {}", flag_, path_.string(), why));
}

void OutputFile::fail_from_errno() const { fail(std::generic_category().message(errno)); }

}  // namespace atomesh::support
