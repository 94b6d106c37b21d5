#include "flows/sweep/folder.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <stdexcept>

#include <fmt/core.h>
#include <unistd.h>

#include "support/digest.hpp"
#include "support/output_file.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows::sweep {
namespace {

namespace fs = std::filesystem;

/// A line for each output, as `xxh128sum` prints it.
constexpr const char* kDigestsFile = ".atomesh-digests";

std::string digest_line(const std::string& name, std::string_view text) {
  return fmt::format("{}  {}\n", support::digest(text), name);
}

/// The lock file also identifies a sweep's folder. The lock is released when this process ends.
std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_folder(const fs::path& folder) {
  const auto refusal = [&](std::string_view why) {
    return std::invalid_argument(fmt::format("-o {}: {}", folder.string(), why));
  };
  const fs::path marker = folder / ".atomesh-sweep";
  std::error_code error;
  for (const char* name : {"index.html", "results.csv", "results.json", "plots", "runs", "slurm"}) {
    if (!exists(marker, error) && exists(symlink_status(folder / name, error))) {
      throw refusal(fmt::format(
          "it has {}, which no sweep wrote; move that, or choose another folder", name));
    }
  }
  create_directories(folder, error);
  if (error) throw refusal(error.message());
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock(std::fopen(marker.c_str(), "ae"),
                                                       &std::fclose);
  if (!lock) throw refusal(std::strerror(errno));
  // Some cluster file systems have no locks, and give another error, which is ignored.
  if (lockf(fileno(lock.get()), F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
    throw refusal("another sweep is running there");
  }
  return lock;
}

}  // namespace

Folder::Folder(fs::path path)
    : path_(std::move(path)),
      lock_(lock_folder(path_)),
      digests_(support::text_of_file(path_ / kDigestsFile).value_or("")) {}

fs::path Folder::set_aside(const fs::path& name) {
  if (aside_.empty() || exists(symlink_status(aside_ / name))) {
    unsigned number = 0;
    do {
      aside_ = path_ / "set-aside" / std::to_string(++number);
    } while (exists(symlink_status(aside_)));
  }
  create_directories((aside_ / name).parent_path());
  fs::rename(path_ / name, aside_ / name);
  return aside_;
}

std::vector<std::string> Folder::existing_outputs() const {
  std::vector<std::string> names;
  for (const char* name : {"index.html", "results.csv", "results.json"}) {
    if (exists(symlink_status(path_ / name))) names.emplace_back(name);
  }
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(path_ / "plots", absent)) {
    const fs::path name = "plots" / entry.path().filename();
    if (name.extension() == ".svg") names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

bool Folder::has_written(const std::string& name) const {
  return digests_.empty() || digests_.find("  " + name + '\n') != std::string::npos;
}

void Folder::set_outputs_aside() {
  for (const std::string& name : existing_outputs()) {
    if (has_written(name)) set_aside(name);
  }
}

std::string Folder::write_outputs(const gen::Files& outputs) {
  std::string notes;
  for (const std::string& name : existing_outputs()) {
    const std::string text = support::text_of_file(path_ / name).value_or("");
    const bool is_as_written = digests_.find(digest_line(name, text)) != std::string::npos;
    const bool is_replaced = outputs.contains(name);
    if (is_replaced ? is_as_written || text == outputs.at(name) : !has_written(name)) continue;
    notes += fmt::format(
        "{} {}, and is now in {}\n", (path_ / name).string(),
        is_replaced ? "was changed after a sweep wrote it" : "is not part of this study",
        set_aside(name).string());
  }
  digests_.clear();
  for (const auto& [name, text] : outputs) {
    create_directories((path_ / name).parent_path());
    support::OutputFile("-o", path_ / name).write(text);
    digests_ += digest_line(name, text);
  }
  support::OutputFile("-o", path_ / kDigestsFile).write(digests_);
  return notes;
}

}  // namespace atomesh::flows::sweep
