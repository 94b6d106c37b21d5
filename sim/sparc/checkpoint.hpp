// A program at the start of its first region of interest, and the file that holds it.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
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

  /// Fills in `executable`, `required`, `has_default_stacks` and `state`.
  void capture(const Process& process, const gen::System& system);

  /// `process` must be new, and made from `executable` and `arguments` for a system that has no
  /// mismatch().
  void restore(Process& process) const;

  /// The settings that it brings, as TOML.
  [[nodiscard]] std::string default_system() const;

  /// Throws std::invalid_argument unless the system has as many cores.
  void check_system(const std::string& name, const gen::System& system) const;

  /// Why the set-up might do something else on this system: "tm was on and is off".
  [[nodiscard]] std::optional<std::string> mismatch(const gen::System& system) const;

  std::shared_ptr<const Executable> executable;
  std::vector<std::string> arguments;  ///< The first is the program's name.
  SystemKeys required;                 ///< Those that this set-up depends on.
  bool has_default_stacks = false;     ///< If so, their size follows that of the memory.

  // What the set-up has read and done.
  std::map<std::string, std::optional<std::string>> files;  ///< By path, as read_input() gave them.
  std::vector<int> input;                                   ///< As Console::read gave it.
  std::vector<Printed> output;
  std::uint64_t instructions = 0;
  std::string state;  ///< The process, serialized.
};

}  // namespace atomesh::sim::sparc
