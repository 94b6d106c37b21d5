// manifest.json: the record of which files in a folder are the generator's own.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "gen/config/system.hpp"
#include "gen/emit/files.hpp"

namespace atomesh::gen {

/// Digests of files, by their path from the manifest's folder.
using Digests = std::map<std::string, std::string>;

Digests digests_of(const Files& files);

std::string manifest_text(const System& system, const Files& files);

/// Nothing, unless `text` is an unedited manifest whose paths all stay inside its folder.
std::optional<Digests> read_manifest(std::string_view text);

}  // namespace atomesh::gen
