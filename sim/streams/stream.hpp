// Request streams: `.stream` text in, a workload out. docs/reference/streams.md describes the
// language.
#pragma once

#include <string>
#include <string_view>

#include "tb/program.hpp"

namespace atomesh::sim {

/// Compiles a stream for a platform; messages call it `name`. Bad input throws
/// std::invalid_argument: from here if the text alone shows it, and otherwise from the programs.
tb::Workload load_stream(std::string_view text, const std::string& name,
                         const tb::Platform& platform);

/// The same for a file, which may be a pipe.
tb::Workload load_stream_file(const std::string& path, const tb::Platform& platform);

}  // namespace atomesh::sim
