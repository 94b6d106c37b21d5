// A program at the start of its first region of interest, and the file that holds it.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "sim/sparc/guest_process.hpp"

namespace atomesh::sim::sparc {

/// Whether a file starts as a checkpoint does. A pipe is left unread, and counts as none.
bool is_checkpoint_file(const std::filesystem::path& path);

/// The set-up of a program is what it runs before its first region.
struct Checkpoint {
  /// The keys of a system that can change what a set-up does, with their values as text.
  using SystemKeys = std::map<std::string, std::string>;

  struct Printed {
    std::string text;
    bool is_error = false;
  };

  static SystemKeys keys_of(const gen::System& system);

  /// Throws std::invalid_argument, which names the file and the cause.
  static Checkpoint read(const std::filesystem::path& path);

  /// The contents of its file.
  [[nodiscard]] std::string bytes() const;

  /// Fills in `executable`, `required` and `state`.
  void capture(const Process& process, const gen::System& system);

  /// `process` must be new, and made from `executable` and `arguments` for a system that has passed
  /// check_system().
  void restore(Process& process) const;

  /// The settings that it brings, as TOML.
  [[nodiscard]] std::string default_system() const;

  /// Throws std::invalid_argument if the set-up might have done something else on this system.
  void check_system(const std::string& name, const gen::System& system) const;

  std::shared_ptr<const Executable> executable;
  std::vector<std::string> arguments;  ///< The first is the program's name.
  SystemKeys required;                 ///< Those that this set-up depends on.
  std::vector<Printed> output;         ///< Of the set-up.
  std::uint64_t instructions = 0;      ///< Of the set-up.
  std::string state;                   ///< The process, serialized.
};

}  // namespace atomesh::sim::sparc
