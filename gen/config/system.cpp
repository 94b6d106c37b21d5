#include "gen/config/system.hpp"

#include "gen/config/user_rtl.hpp"

namespace atomesh::gen {

std::vector<std::pair<std::string, std::string>> input_files(const System& system) {
  std::vector<std::pair<std::string, std::string>> files;
  if (system.memory_init)
    files.emplace_back(system.memory_init.origin.path, "the --memory-init file");
  if (!system.policy.source.empty())
    files.emplace_back(system.policy.origin.path, "the --policy file");
  if (!system.protocol.source.empty())
    files.emplace_back(system.protocol.origin.path, "the --protocol file");
  if (system.rtl) {
    for (const std::string& path : system.rtl->paths_read)
      files.emplace_back(path, "a file of --rtl");
  }
  return files;
}

}  // namespace atomesh::gen
