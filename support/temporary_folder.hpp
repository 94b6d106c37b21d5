// Working folders under TMPDIR.
#pragma once

#include <filesystem>
#include <string>

namespace atomesh::support {

/// Creates a new, empty folder with `purpose` in its name. The caller removes it.
std::filesystem::path temporary_folder(const std::string& purpose);

}  // namespace atomesh::support
