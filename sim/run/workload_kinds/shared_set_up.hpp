// Lets runs in several processes share the set-up of a program, through a folder of checkpoints.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "sim/sparc/checkpoint.hpp"

namespace atomesh::sim {

/// The first run with a key does the set-up, and the others wait for it. If it leaves no
/// checkpoint, each of them does its own.
class SharedSetUp {
 public:
  /// `key` is a digest of all that the set-up depends on.
  SharedSetUp(const std::filesystem::path& folder, const std::string& key);

  /// Whether this run is the first. It must then call publish(), or end.
  [[nodiscard]] bool is_first() const { return lock_ != nullptr; }

  /// What the first run has published, if anything.
  [[nodiscard]] std::optional<sparc::Checkpoint> find() const;

  /// Lets the other runs go on.
  void publish(const std::optional<sparc::Checkpoint>& checkpoint);

 private:
  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_;
};

}  // namespace atomesh::sim
