#include "sim/run/output_files.hpp"

#include "gen/config/settings.hpp"

namespace atomesh::sim {

OutputFiles::OutputFiles(const gen::System& system,
                         const std::optional<std::filesystem::path>& config) {
  if (config) protect({*config, "the file of --config"});
  for (const auto& [path, role] : gen::input_files(system)) protect({path, std::string(role)});
}

void OutputFiles::protect(const InputFile& input) {
  for (const support::OutputFile& file : files_) file.spare(input.path, input.role);
  protected_.emplace(input.path, input.role);
}

support::OutputFile* OutputFiles::add(const std::string& flag,
                                      const std::optional<std::filesystem::path>& path) {
  if (!path) return nullptr;
  support::OutputFile& file = files_.emplace_front(flag, *path);
  for (const auto& [other, role] : protected_) file.spare(other, role);
  protected_.emplace(*path, "the file of " + flag);
  return &file;
}

void OutputFiles::commit() {
  for (support::OutputFile& file : files_) file.commit();
}

}  // namespace atomesh::sim
