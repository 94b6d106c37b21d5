#include "support/temporary_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace atomesh::support {

std::filesystem::path temporary_folder(const std::string& purpose) {
  std::string name = std::filesystem::temp_directory_path() / ("atomesh-" + purpose + "-XXXXXX");
  if (::mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), name);
  }
  return name;
}

}  // namespace atomesh::support
