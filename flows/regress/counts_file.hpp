// The file format that baselines and coverage share: named counts, in versioned JSON.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace atomesh::flows {

/// Whole numbers by section and by name.
using Counts = std::map<std::string, std::map<std::string, std::uint64_t>>;

/// `{"format": 1, "kind": KIND, "values": {SECTION: {NAME: NUMBER}}}`, sorted, a number a line.
std::string counts_text(std::string_view kind, const Counts& counts);

/// Throws std::invalid_argument unless the file is of this kind and format.
Counts read_counts(std::string_view kind, const std::filesystem::path& file);

}  // namespace atomesh::flows
