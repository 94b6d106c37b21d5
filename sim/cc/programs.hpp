// The C programs that come with Atomesh.
#pragma once

#include <array>
#include <string_view>

namespace atomesh::sim::cc {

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

}  // namespace atomesh::sim::cc
