// Without --rtl, commands generate their own Verilog. This check keeps a user who has edited a
// design's folder from believing that the edited Verilog was tested.
#pragma once

#include <string>
#include <vector>

namespace atomesh::cli {

/// Throws std::invalid_argument, which names the files, if `config` is a design's atomesh.toml and
/// its Verilog, its cluster, its list of files or one of the `other` folders is not as it was
/// generated.
void require_unedited_design(const std::string& config, std::vector<std::string> other = {});

}  // namespace atomesh::cli
