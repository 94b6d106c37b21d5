// The host's files, as a program sees them. It reads any file, and changes only those under the
// working folder. Its changes stay in memory until save(), so a run can be repeated, and runs in
// one folder do not disturb each other.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "sim/program/address_space.hpp"

namespace atomesh::sim {

/// The paths that a program has tried to read, each with its digest_of_input() at the first try.
using Inputs = std::map<std::string, std::optional<std::string>>;

/// The paths that a program has changed, from the working folder. Each has the digest of its last
/// contents, or nothing if it was removed.
using Outputs = std::map<std::string, std::optional<std::string>>;

/// What a program would read from this file. Empty if it could not open the file.
std::optional<std::string> read_input(const std::string& path);

/// The digest of that.
std::optional<std::string> digest_of_input(const std::string& path);

struct FileRules {
  /// Called with each path before it is read. It may throw std::invalid_argument to end the run.
  std::function<void(const std::string& path)> reading;
  /// Gives the bytes of a file that the program has not changed.
  std::function<std::optional<std::string>(const std::string& path)> contents = read_input;
  /// The run's own inputs and outputs, each with what messages call it. An attempt to change one
  /// throws std::invalid_argument.
  std::map<std::filesystem::path, std::string> protected_files;
};

class HostFiles {
 public:
  /// What a call throws if it fails, with newlib's value of errno.
  struct Error {
    Word number = 0;
  };

  struct File {
    std::string name;  ///< Canonical. Empty once it is removed, and for a pipe or a device.
    std::string bytes;
    bool is_changed = false;
    /// While the program has only appended: where its bytes start.
    std::optional<std::size_t> appended_from;
    std::optional<std::filesystem::perms> permissions;  ///< Those that a rename carries over.
  };

  struct Descriptor {
    Word file = 0;  ///< A key of `files`.
    Word mode = 0;  ///< machine.h's ATOMESH_OPEN_ flags.
    Word position = 0;
  };

  struct State {
    std::map<Word, File> files;  ///< Those that are open or changed.
    std::map<Word, Descriptor> descriptors;
    std::set<std::string> removed;  ///< The canonical names that must go from the disk.
    Inputs inputs;
  };

  explicit HostFiles(FileRules rules);

  /// Returns the descriptor's number.
  Word open(const std::string& path, Word mode);
  void remove(const std::string& path);
  void rename(const std::string& from, const std::string& to);

  /// Null unless it is open. The next four need one that is.
  Descriptor* find(Word number);
  [[nodiscard]] const std::string& bytes(const Descriptor& descriptor) const;
  void write(Descriptor& descriptor, std::string_view bytes);
  void resize(const Descriptor& descriptor, Word size);
  void close(Word number);

  [[nodiscard]] Outputs outputs() const;

  /// Makes the changes on the disk. Throws std::invalid_argument if that fails.
  void save() const;

  /// `state` for a checkpoint: the names under the working folder are relative to it.
  [[nodiscard]] State portable_state() const;

  /// Goes on from such a state. Throws std::invalid_argument if it changes a file that the program
  /// could not change in this run.
  void adopt(State portable);

  State state;

 private:
  enum class Links { Follow, Keep };

  [[nodiscard]] std::filesystem::path resolve(std::filesystem::path path, Links links) const;
  [[nodiscard]] std::filesystem::path changeable(const std::string& path, Links links) const;
  void check_not_protected(const std::string& path, const std::filesystem::path& name) const;
  [[nodiscard]] std::optional<Word> file_named(const std::filesystem::path& name) const;
  [[nodiscard]] bool exists(const std::filesystem::path& name) const;

  Word add(File file);
  Word load(const std::string& path);
  Word open_to_change(const std::string& path, Word mode);
  void unlink(const std::filesystem::path& name);
  void drop_if_unused(Word file);

  FileRules rules_;
  std::filesystem::path folder_;
};

}  // namespace atomesh::sim
