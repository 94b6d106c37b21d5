// The hand-written Verilog and the files that go with it, which the build compiles in.
#pragma once

#include <map>
#include <string_view>

namespace atomesh::gen {

/// The files of rtl_templates/ that are named atomesh_*, by file name.
const std::map<std::string_view, std::string_view>& rtl_templates();

/// The files of rtl_templates/board/ and constraints/, by file name.
const std::map<std::string_view, std::string_view>& board_templates();

/// The files of rtl_templates/bench/, by file name.
const std::map<std::string_view, std::string_view>& bench_templates();

/// The files of rtl_templates/cluster/, by file name.
const std::map<std::string_view, std::string_view>& cluster_templates();

}  // namespace atomesh::gen
