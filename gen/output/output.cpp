// Decides what may be replaced or removed, all before the first write.
#include "gen/output/output.hpp"

#include <optional>
#include <stdexcept>
#include <vector>

#include <fmt/core.h>

#include "gen/config/describe.hpp"
#include "gen/config/domains.hpp"
#include "gen/config/policy.hpp"
#include "gen/output/manifest.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"
#include "support/signals.hpp"
#include "support/staged_files.hpp"

namespace atomesh::gen {
namespace {

namespace fs = std::filesystem;

constexpr const char* kImageName = "memory-init.raw";
constexpr const char* kPolicyName = "policy.v";
constexpr const char* kProtocolName = "custom.protocol";
constexpr std::size_t kLargestOutput = 1024 * support::kMebi;

[[noreturn]] void refuse_to_touch(const fs::path& path, std::string_view reason) {
  throw std::invalid_argument(
      fmt::format("{}: {}; move it away, or choose another output folder", path.string(), reason));
}

/// The text of the file `name`, if there is one. No link is followed: it could lead anywhere.
std::optional<std::string> present_text(const fs::path& folder, const fs::path& name) {
  fs::path path = folder;
  for (const fs::path& part : name) {
    path /= part;
    const fs::file_status status = fs::symlink_status(path);
    if (!fs::exists(status)) return std::nullopt;
    if (fs::is_symlink(status)) refuse_to_touch(path, "atomesh did not make this link");
    if (path == folder / name ? !fs::is_regular_file(status) : !fs::is_directory(status)) {
      refuse_to_touch(path, "atomesh did not make this, and needs the name");
    }
  }
  return support::read_file(path, kLargestOutput);
}

Digests own_files(const fs::path& folder, const std::optional<std::string>& manifest) {
  if (!manifest) return {};
  std::optional<Digests> digests = read_manifest(*manifest);
  if (!digests) {
    refuse_to_touch(folder / kManifestName, "atomesh did not write this file, or it was edited");
  }
  return *digests;
}

void require_own(const fs::path& folder, const std::string& name, std::string_view text,
                 const Digests& own) {
  const auto recorded = own.find(name);
  if (recorded == own.end()) refuse_to_touch(folder / name, "atomesh did not write this file");
  if (recorded->second != support::digest(text)) {
    refuse_to_touch(folder / name, "this file was edited after atomesh wrote it");
  }
}

/// Also removes the folders that become empty.
void remove_stale(const fs::path& folder, const fs::path& name) {
  fs::remove(folder / name);
  for (fs::path above = name.parent_path(); !above.empty() && fs::is_empty(folder / above);
       above = above.parent_path()) {
    fs::remove(folder / above);
  }
}

/// Whether the user has written or edited an input file at the path of its generated copy. That may
/// be the only copy, so it must never be replaced or removed.
bool is_original(const fs::path& folder, const std::string& name, std::string_view source,
                 const Digests& own) {
  const std::optional<std::string> present = present_text(folder, name);
  return present && plain_lines(*present) == source &&
         (!own.contains(name) || own.at(name) != support::digest(*present));
}

void update_folder(const fs::path& folder, const System& system, Files files) {
  const std::optional<std::string> old_manifest = present_text(folder, kManifestName);
  Digests own = own_files(folder, old_manifest);
  for (const char* copy : {kPolicyName, kProtocolName}) {
    if (!files.contains(copy) || !is_original(folder, copy, files.at(copy), own)) continue;
    files.erase(copy);
    own.erase(copy);
  }
  const std::string manifest = manifest_text(system, files);

  std::vector<std::string> changed;
  for (const auto& [name, text] : files) {
    const std::optional<std::string> present = present_text(folder, name);
    if (present == text) continue;
    if (present) require_own(folder, name, *present, own);
    changed.push_back(name);
  }
  std::vector<std::string> stale;
  for (const auto& [name, recorded] : own) {
    if (files.contains(name)) continue;
    if (const std::optional<std::string> present = present_text(folder, name)) {
      require_own(folder, name, *present, own);
      stale.push_back(name);
    }
  }

  const support::HeldSignals until_update_is_complete;
  // The manifest goes last, so that the same command can finish an update that was cut short.
  support::StagedFiles staging;
  for (const std::string& name : changed) staging.add(folder / name, files.at(name));
  if (old_manifest != manifest) staging.add(folder / kManifestName, manifest);
  for (const std::string& name : stale) remove_stale(folder, name);
  staging.commit();
}

}  // namespace

void write_design(const fs::path& folder, System system, Files files) {
  if (system.memory_init) {
    system.memory_init.file = kImageName;
    files[kImageName] = system.memory_init.bytes;
  }
  if (!system.policy.source.empty()) {
    system.policy.name = kPolicyName;
    files[kPolicyName] = system.policy.source;
  }
  if (!system.protocol.source.empty()) {
    system.protocol.name = kProtocolName;
    files[kProtocolName] = system.protocol.source;
  }
  // A copy of the user's Verilog must not pass for a design as generated.
  if (!system.rtl) files[kConfigName] = kConfigHeading + to_toml(system);
  try {
    if (fs::exists(folder) && !fs::is_directory(folder)) refuse_to_touch(folder, "not a folder");
    update_folder(folder, system, std::move(files));
  } catch (const fs::filesystem_error& error) {
    throw std::invalid_argument(
        fmt::format("{}: cannot write here: {}", error.path1().string(), error.code().message()));
  }
}

}  // namespace atomesh::gen
