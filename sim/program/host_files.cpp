#include "sim/program/host_files.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "gen/config/diagnostics.hpp"
#include "gen/config/domains.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"
#include "support/staged_files.hpp"
#include "sw/runtime/include/atomesh/machine.h"

namespace atomesh::sim {
namespace {

namespace fs = std::filesystem;

constexpr HostFiles::Error kNoSuchFile{2};
constexpr HostFiles::Error kBadDescriptor{9};
constexpr HostFiles::Error kNoAccess{13};
constexpr HostFiles::Error kExists{17};
constexpr HostFiles::Error kNotFolder{20};
constexpr HostFiles::Error kIsFolder{21};
constexpr HostFiles::Error kBadArgument{22};
constexpr HostFiles::Error kTooLarge{27};
constexpr HostFiles::Error kNameTooLong{91};
constexpr HostFiles::Error kTooManyLinks{92};

/// Not a flag of the program's: the descriptor is on /dev/null.
constexpr Word kDiscards = 1U << 31;

HostFiles::Error guest_error(const std::error_code& error) {
  switch (error.value()) {
    case ENOENT: return kNoSuchFile;
    case ENOTDIR: return kNotFolder;
    case ENAMETOOLONG: return kNameTooLong;
    case ELOOP: return kTooManyLinks;
    default: return kNoAccess;
  }
}

/// Of the link itself, if it is one.
fs::file_status status_on_disk(const fs::path& name) {
  std::error_code error;
  const fs::file_status status = fs::symlink_status(name, error);
  if (status.type() == fs::file_type::none) throw guest_error(error);
  return status;
}

std::optional<std::string> digest_of(const std::optional<std::string>& bytes) {
  return bytes ? std::optional(support::digest(*bytes)) : std::nullopt;
}

void append_to(const fs::path& path, std::string_view bytes, const fs::path& shown) {
  std::ofstream file(path, std::ios::binary | std::ios::app);
  file << bytes;
  file.close();
  if (!file) throw fs::filesystem_error("write", shown, {errno, std::generic_category()});
}

}  // namespace

std::optional<std::string> read_input(const std::string& path) try {
  return support::read_file(path, gen::kMostBytes);
} catch (const std::invalid_argument&) {
  return std::nullopt;
}

std::optional<std::string> digest_of_input(const std::string& path) {
  return digest_of(read_input(path));
}

HostFiles::HostFiles(FileRules rules) : rules_(std::move(rules)) {
  std::error_code error;  // Without a working folder, nothing can be changed.
  folder_ = fs::current_path(error);
  rules_.protected_files.insert({{"/dev/stdin", "standard input"},
                                 {"/dev/stdout", "standard output"},
                                 {"/dev/stderr", "standard error"}});
}

// ------------------------------------------------------------------------------------------- Names

/// The canonical name, also of a file that does not exist. A link that the program has removed or
/// replaced is not followed.
fs::path HostFiles::resolve(fs::path path, Links links) const {
  constexpr int kMostLinks = 40;
  if (path.empty()) throw Error(kNoSuchFile);
  for (int followed = 0; followed < kMostLinks; ++followed) {
    std::error_code error;
    const fs::path parent = fs::canonical((folder_ / path).parent_path(), error);
    if (error) throw guest_error(error);
    if (!fs::is_directory(parent, error)) throw Error(kNotFolder);
    fs::path name = parent / path.filename();
    if (links == Links::Keep || file_named(name) || state.removed.contains(name) ||
        !fs::is_symlink(status_on_disk(name))) {
      return name;
    }
    path = parent / fs::read_symlink(name, error);
  }
  throw Error(kTooManyLinks);
}

/// resolve(), for a file that the program may create, replace or remove.
fs::path HostFiles::changeable(const std::string& path, Links links) const {
  fs::path name = resolve(path, links);
  const fs::path parent = name.parent_path();
  if (folder_.empty() || std::ranges::mismatch(folder_, parent).in1 != folder_.end())
    throw Error(kNoAccess);
  const fs::file_status status = status_on_disk(name);
  if (fs::is_directory(status)) throw Error(kIsFolder);
  // The prefix is that of support::StagedFiles, which holds the run's outputs until it ends.
  if (fs::is_other(status) || name.filename().string().starts_with(".atomesh-") ||
      access(parent.c_str(), W_OK) != 0) {
    throw Error(kNoAccess);
  }
  check_not_protected(path, name);
  return name;
}

void HostFiles::check_not_protected(const std::string& path, const fs::path& name) const {
  const auto leads_to_name = [&](const fs::path& other) {
    try {
      std::error_code error;
      return fs::equivalent(other, name, error) || resolve(other, Links::Follow) == name ||
             resolve(other, Links::Keep) == name;
    } catch (const Error&) {
      return false;
    }
  };
  for (const auto& [other, role] : rules_.protected_files) {
    if (!leads_to_name(other)) continue;
    throw std::invalid_argument(fmt::format(
        "the program cannot change {}: it is also {}; name another file", gen::echo(path), role));
  }
}

std::optional<Word> HostFiles::file_named(const fs::path& name) const {
  const auto found = std::ranges::find_if(
      state.files, [&](const auto& entry) { return entry.second.name == name.native(); });
  return found != state.files.end() ? std::optional(found->first) : std::nullopt;
}

bool HostFiles::exists(const fs::path& name) const {
  return file_named(name) || (!state.removed.contains(name) && fs::exists(status_on_disk(name)));
}

// --------------------------------------------------------------------------- Opening and removing

Word HostFiles::add(File file) {
  const Word key = state.files.empty() ? 0 : state.files.rbegin()->first + 1;
  state.files.emplace(key, std::move(file));
  return key;
}

/// The file as the program has left it, or else as it is on the disk.
Word HostFiles::load(const std::string& path) {
  fs::path name;
  Error failure = kNoAccess;
  try {
    name = resolve(path, Links::Follow);
  } catch (const Error& error) {
    failure = error;
  }
  if (state.removed.contains(name)) throw Error(kNoSuchFile);
  const std::optional<Word> known = name.empty() ? std::nullopt : file_named(name);
  if (known && state.files.at(*known).is_changed) return *known;

  if (rules_.reading) rules_.reading(path);
  std::optional<std::string> bytes = known ? state.files.at(*known).bytes : rules_.contents(path);
  if (!state.inputs.contains(path)) state.inputs.emplace(path, digest_of(bytes));
  if (known) return *known;

  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_directory(status)) throw Error(kIsFolder);
  if (!bytes) throw error ? guest_error(error) : failure;
  const std::size_t size = bytes->size();
  return add({.name = fs::is_other(status) ? fs::path() : name,
              .bytes = std::move(*bytes),
              .appended_from = size});
}

Word HostFiles::open_to_change(const std::string& path, Word mode) {
  const bool is_exclusive = (mode & ATOMESH_OPEN_CREATE) != 0 && (mode & ATOMESH_OPEN_NEW) != 0;
  const fs::path name = changeable(path, is_exclusive ? Links::Keep : Links::Follow);
  const bool truncates = (mode & ATOMESH_OPEN_TRUNCATE) != 0;
  if (!exists(name)) {
    if ((mode & ATOMESH_OPEN_CREATE) == 0) return load(path);  // It lists the input.
    const bool replaces = state.removed.erase(name) > 0 || truncates;
    return add({.name = name,
                .is_changed = true,
                .appended_from = replaces ? std::nullopt : std::optional<std::size_t>(0)});
  }
  if (is_exclusive) throw Error(kExists);
  std::optional<Word> key = file_named(name);
  const bool is_programs = key && state.files.at(*key).is_changed;
  if (!is_programs && access(name.c_str(), W_OK) != 0) throw Error(kNoAccess);
  if (!truncates) return load(path);
  if (!key) key = add({.name = name});
  resize({.file = *key, .mode = ATOMESH_OPEN_WRITE}, 0);
  return *key;
}

Word HostFiles::open(const std::string& path, Word mode) {
  const bool changes = (mode & ~Word{ATOMESH_OPEN_READ}) != 0;
  if (changes && path == "/dev/null") mode |= ATOMESH_OPEN_UNNAMED | kDiscards;
  Word file = 0;
  if ((mode & ATOMESH_OPEN_UNNAMED) != 0) {
    file = add({});
  } else {
    file = changes ? open_to_change(path, mode) : load(path);
  }
  Word number = 3;
  while (state.descriptors.contains(number)) ++number;
  state.descriptors.emplace(number, Descriptor{.file = file, .mode = mode});
  return number;
}

void HostFiles::close(Word number) {
  drop_if_unused(state.descriptors.extract(number).mapped().file);
}

void HostFiles::drop_if_unused(Word file) {
  const File& contents = state.files.at(file);
  if (contents.is_changed && !contents.name.empty()) return;
  const auto uses_file = [&](const auto& entry) { return entry.second.file == file; };
  if (std::ranges::none_of(state.descriptors, uses_file)) state.files.erase(file);
}

/// A file that is open lasts until it is closed.
void HostFiles::unlink(const fs::path& name) {
  if (fs::exists(status_on_disk(name))) state.removed.insert(name);
  if (const std::optional<Word> key = file_named(name)) {
    state.files.at(*key).name.clear();
    drop_if_unused(*key);
  }
}

void HostFiles::remove(const std::string& path) {
  const fs::path name = changeable(path, Links::Keep);
  if (!exists(name)) throw Error(kNoSuchFile);
  unlink(name);
}

void HostFiles::rename(const std::string& from, const std::string& to) {
  const fs::path old_name = changeable(from, Links::Keep);
  const fs::path new_name = changeable(to, Links::Keep);
  if (!exists(old_name)) throw Error(kNoSuchFile);
  if (old_name == new_name) return;
  const fs::file_status status = status_on_disk(old_name);
  if (fs::is_symlink(status) && !file_named(old_name)) throw Error(kNoAccess);

  File& file = state.files.at(load(from));
  unlink(new_name);
  state.removed.erase(new_name);
  file.name = new_name;
  file.is_changed = true;
  file.appended_from.reset();
  if (fs::is_regular_file(status) && !file.permissions) file.permissions = status.permissions();
  unlink(old_name);
}

// ---------------------------------------------------------------------------------------- Contents

HostFiles::Descriptor* HostFiles::find(Word number) {
  const auto found = state.descriptors.find(number);
  return found != state.descriptors.end() ? &found->second : nullptr;
}

const std::string& HostFiles::bytes(const Descriptor& descriptor) const {
  return state.files.at(descriptor.file).bytes;
}

void HostFiles::write(Descriptor& descriptor, std::string_view bytes) {
  if ((descriptor.mode & ATOMESH_OPEN_WRITE) == 0) throw Error(kBadDescriptor);
  if ((descriptor.mode & kDiscards) != 0 || bytes.empty()) return;
  File& file = state.files.at(descriptor.file);
  const bool appends = (descriptor.mode & ATOMESH_OPEN_APPEND) != 0;
  const std::size_t start = appends ? file.bytes.size() : descriptor.position;
  const std::size_t end = start + bytes.size();
  if (end > gen::kMostBytes) throw Error(kTooLarge);
  file.bytes.resize(std::max(file.bytes.size(), end));
  file.bytes.replace(start, bytes.size(), bytes);
  file.is_changed = true;
  if (!appends) file.appended_from.reset();
  descriptor.position = static_cast<Word>(end);
}

void HostFiles::resize(const Descriptor& descriptor, Word size) {
  if ((descriptor.mode & (ATOMESH_OPEN_WRITE | kDiscards)) != ATOMESH_OPEN_WRITE)
    throw Error(kBadArgument);
  if (size > gen::kMostBytes) throw Error(kTooLarge);
  File& file = state.files.at(descriptor.file);
  file.bytes.resize(size);
  file.is_changed = true;
  file.appended_from.reset();
}

// ------------------------------------------------------------------------------------- Checkpoints

HostFiles::State HostFiles::portable_state() const {
  const auto relative = [&](const fs::path& name) {
    const bool is_under = std::ranges::mismatch(folder_, name).in1 == folder_.end();
    return is_under ? name.lexically_relative(folder_) : name;
  };
  State portable = state;
  for (auto& [key, file] : portable.files) file.name = relative(file.name);
  portable.removed.clear();
  for (const std::string& name : state.removed) portable.removed.insert(relative(name));
  return portable;
}

void HostFiles::adopt(State portable) {
  const auto checked = [&](const std::string& name) {
    try {
      return changeable(name, Links::Keep);
    } catch (const Error&) {
      throw std::invalid_argument(fmt::format(
          "the checkpoint's program changes {}, which it cannot do in this working folder",
          gen::echo(name)));
    }
  };
  for (auto& entry : portable.files) {
    const auto may_write = [&](const auto& open) {
      return open.second.file == entry.first && open.second.mode != ATOMESH_OPEN_READ;
    };
    File& file = entry.second;
    if (file.name.empty()) continue;
    const bool changes = file.is_changed || std::ranges::any_of(portable.descriptors, may_write);
    file.name = changes ? checked(file.name) : folder_ / file.name;
  }
  for (const std::string& name : std::exchange(portable.removed, {})) {
    portable.removed.insert(checked(name));
  }
  state = std::move(portable);
}

// ------------------------------------------------------------------------------------ The results

Outputs HostFiles::outputs() const {
  const auto shown = [&](const fs::path& name) { return name.lexically_relative(folder_); };
  Outputs outputs;
  for (const std::string& name : state.removed) outputs.emplace(shown(name), std::nullopt);
  for (const auto& [key, file] : state.files) {
    if (file.is_changed && !file.name.empty())
      outputs.emplace(shown(file.name), support::digest(file.bytes));
  }
  return outputs;
}

// Removals come last, so that a failure cannot lose a renamed file. What the program has only
// appended is appended, so that runs which share a log keep each other's lines.
void HostFiles::save() const try {
  support::StagedFiles staged;
  for (const auto& [key, file] : state.files) {
    if (!file.is_changed || file.name.empty()) continue;
    if (file.appended_from) {
      append_to(file.name, std::string_view(file.bytes).substr(*file.appended_from), file.name);
    } else {
      const fs::path temporary = staged.create(file.name);
      append_to(temporary, file.bytes, file.name);
      if (file.permissions) fs::permissions(temporary, *file.permissions);
    }
  }
  staged.commit();
  for (const std::string& name : state.removed) fs::remove(name);
} catch (const fs::filesystem_error& error) {
  throw std::invalid_argument(fmt::format("cannot save the program's file {}: {}",
                                          gen::echo(error.path1().string()),
                                          error.code().message()));
}

}  // namespace atomesh::sim
