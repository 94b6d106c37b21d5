#include "gen/output/audit.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "gen/config/policy.hpp"
#include "gen/config/settings.hpp"
#include "gen/emit/generate.hpp"
#include "gen/output/manifest.hpp"
#include "gen/output/output.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::gen {
namespace {

namespace fs = std::filesystem;

/// Line ends and a byte order mark are no edit, and must not hide one.
std::optional<std::string> plain_text(const fs::path& path) {
  const std::optional<std::string> text = support::text_of_file(path);
  return text ? std::optional(plain_lines(*text)) : std::nullopt;
}

/// Empty if the configuration is invalid without the command-line flags that accompany it.
Digests fresh_digests(const fs::path& config) try {
  return digests_of(generate(resolve({.file = config})));
} catch (const std::invalid_argument&) {
  return {};
}

/// Without a manifest, only the Verilog distinguishes a design from a lone copy of atomesh.toml.
bool looks_generated(const fs::path& config, const Digests& fresh) {
  return plain_text(config).value_or("").starts_with(kConfigHeading) &&
         std::ranges::any_of(fresh, [&](const auto& file) {
           return file.first.starts_with("rtl/") &&
                  support::text_of_file(config.parent_path() / file.first);
         });
}

}  // namespace

Audit audit_design(const fs::path& config, const std::vector<std::string>& parts) {
  std::error_code error;
  const fs::path file = fs::is_symlink(config, error) ? fs::canonical(config, error) : config;
  if (file.filename() != kConfigName) return {};

  Audit audit{.folder = file.parent_path()};
  const Digests fresh = fresh_digests(file);
  std::optional<Digests> written =
      read_manifest(plain_text(audit.folder / kManifestName).value_or(""));
  if (!written && !looks_generated(file, fresh)) return {};

  for (const auto& entry : written.value_or(fresh)) {
    const std::string& name = entry.first;
    const auto is_prefix = [&](const std::string& part) { return name.starts_with(part); };
    if (std::ranges::none_of(parts, is_prefix)) continue;
    const std::optional<std::string> text = plain_text(audit.folder / name);
    if (!text) {
      audit.deleted.push_back(name);
    } else if (support::digest(*text) != entry.second) {
      audit.edited.push_back(name);
    }
    audit.is_outdated |= !fresh.contains(name) || fresh.at(name) != entry.second;
  }
  return audit;
}

}  // namespace atomesh::gen
