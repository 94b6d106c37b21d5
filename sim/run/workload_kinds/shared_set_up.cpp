#include "sim/run/workload_kinds/shared_set_up.hpp"

#include <stdexcept>

#include <sys/file.h>

#include "support/output_file.hpp"

namespace atomesh::sim {

// The lock file is empty until a run has taken on the set-up.
SharedSetUp::SharedSetUp(const std::filesystem::path& folder, const std::string& key)
    : path_(folder / key),
      lock_(std::fopen((folder / (key + ".lock")).c_str(), "a+e"), std::fclose) {
  const bool is_first = lock_ && flock(fileno(lock_.get()), LOCK_EX) == 0 &&
                        std::fgetc(lock_.get()) == EOF && std::fputc('\n', lock_.get()) != EOF &&
                        std::fflush(lock_.get()) == 0;
  if (!is_first) lock_.reset();
}

std::optional<sparc::Checkpoint> SharedSetUp::find() const {
  if (!sparc::is_checkpoint_file(path_)) return std::nullopt;
  return sparc::Checkpoint::read(path_);
}

void SharedSetUp::publish(const std::optional<sparc::Checkpoint>& checkpoint) {
  const auto lock = std::move(lock_);
  try {
    if (checkpoint) support::OutputFile("checkpoint", path_).write(checkpoint->bytes());
  } catch (const std::invalid_argument&) {
    return;  // A full disk costs the other runs only time.
  }
}

}  // namespace atomesh::sim
