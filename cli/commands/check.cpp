// atomesh check: runs the end-to-end checker on a history file.
#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/command.hpp"
#include "tb/check/check_file.hpp"

namespace atomesh::cli {
namespace {

/// The checker reads its input twice, which a pipe does not allow. The copy has no name, so it
/// goes away however the program ends.
std::fstream copy_of_pipe(std::istream& pipe, const std::string& name) {
  std::error_code error;
  std::string path = std::filesystem::temp_directory_path(error) / "atomesh-XXXXXX";
  std::fstream copy;
  if (const int descriptor = error ? -1 : mkstemp(path.data()); descriptor >= 0) {
    copy.open(path, std::ios::in | std::ios::out | std::ios::binary);
    unlink(path.c_str());
    close(descriptor);
  }
  const auto end = std::copy(std::istreambuf_iterator<char>(pipe), std::istreambuf_iterator<char>(),
                             std::ostreambuf_iterator<char>(copy));
  if (end.failed() || !copy.flush()) {
    throw std::invalid_argument(fmt::format(
        "{}: a pipe needs a temporary file; set TMPDIR to a folder with room for it", name));
  }
  return copy;
}

ExitCode check_history(const Arguments& arguments) {
  const std::string& path = arguments.text("HISTORY");
  const std::string name = path == "-" ? "standard input" : path;
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!file) throw std::invalid_argument(fmt::format("{}: {}", name, std::strerror(errno)));
  if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
    throw std::invalid_argument(fmt::format("{}: is a folder; HISTORY is a CSV file", name));
  }

  tb::HistoryCounts counts;
  if (file.tellg() >= 0) {
    counts = tb::check_file(file, name);
  } else {
    std::fstream copy = copy_of_pipe(file, name);
    counts = tb::check_file(copy, name);
  }
  fmt::print("{}: pass (requests {}, commits {}, aborts {})\n", name, counts.requests,
             counts.commits, counts.aborts);
  return ExitCode::Done;
}

const Registration kCheck(
    {.name = "check",
     .summary = "Check a history for TSO, atomicity, isolation and opacity",
     .parameters = {{.name = "HISTORY",
                     .help = "A CSV file as `run --history` writes it, or - for standard input"}},
     .footer = "Exit codes: 0 the history is legal, 1 it breaks a rule, 2 the file is malformed.",
     .run = check_history});

}  // namespace
}  // namespace atomesh::cli
