// The C that comes with Atomesh, as the host sees it: the runtime and the built-in programs.
#pragma once

#include <array>
#include <map>
#include <string_view>
#include <vector>

namespace atomesh::sw {

struct BuiltinProgram {
  std::string_view name;  ///< Its source is programs/NAME.c.
  std::string_view summary;
};

inline constexpr std::array<BuiltinProgram, 6> kPrograms{{
    {"mandelbrot", "rows of an image, handed out by transactions; nearly all arithmetic"},
    {"btree", "insertions and lookups in one B-tree"},
    {"reservation", "a travel agency: long transactions, many conflicts"},
    {"graph", "builds a graph's adjacency lists: short transactions, few conflicts"},
    {"kmeans", "clusters points; a transaction adds each to its cluster"},
    {"grid", "relaxes a grid, with barriers between the sweeps"},
}};

/// The values of `--sync`: what `begin_transaction()` becomes.
inline const std::vector<std::string_view> kSyncs{"tm", "lock", "stm"};

/// The texts of runtime/ by their paths from there, and those of programs/ by their names.
const std::map<std::string_view, std::string_view>& runtime_files();
const std::map<std::string_view, std::string_view>& program_files();

}  // namespace atomesh::sw
