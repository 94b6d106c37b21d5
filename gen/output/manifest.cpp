// The manifest's format. It ends with a digest of itself, so that an edit shows here too.
#include "gen/output/manifest.hpp"

#include <algorithm>
#include <filesystem>

#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"
#include "support/digest.hpp"

namespace atomesh::gen {
namespace {

using Manifest = nlohmann::ordered_json;

constexpr int kManifestFormat = 1;
constexpr int kManifestDepth = 2;

std::string with_digest(Manifest manifest) {
  manifest.erase("digest");
  const std::string own_digest = support::digest(manifest.dump());
  manifest["digest"] = own_digest;
  return manifest.dump(2) + "\n";
}

bool stays_inside(const std::filesystem::path& path) {
  return path.is_relative() && path.has_filename() &&
         path.native().find('\0') == std::string::npos &&
         std::ranges::none_of(path, [](const auto& part) { return part == ".." || part == "."; });
}

}  // namespace

Digests digests_of(const Files& files) {
  Digests digests;
  for (const auto& [path, text] : files) digests[path] = support::digest(text);
  return digests;
}

std::string manifest_text(const System& system, const Files& files) {
  return with_digest({{"format", kManifestFormat},
                      {"version", ATOMESH_VERSION},
                      {"system", to_json(system)},
                      {"files", digests_of(files)}});
}

std::optional<Digests> read_manifest(std::string_view text) {
  const auto shallow = [](int depth, auto /*event*/, auto& /*value*/) {
    return depth <= kManifestDepth;
  };
  try {
    const Manifest manifest = Manifest::parse(text, shallow);
    if (manifest.at("format") != kManifestFormat || with_digest(manifest) != text)
      return std::nullopt;
    auto digests = manifest.at("files").get<Digests>();
    for (const auto& [path, recorded] : digests) {
      if (!stays_inside(path)) return std::nullopt;
    }
    return digests;
  } catch (const Manifest::exception&) {
    return std::nullopt;
  }
}

}  // namespace atomesh::gen
