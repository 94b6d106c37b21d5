#include "sim/batch/basis.hpp"

#include <fmt/core.h>

#include "gen/config/describe.hpp"
#include "gen/digest.hpp"
#include "gen/read_file.hpp"
#include "sim/run/program.hpp"
#include "sim/run/source.hpp"

namespace atomesh::sim::batch {
namespace {

std::string digest_of_workload(const RunOptions& options) {
  const LoadedWorkload builtin =
      is_builtin_program(options.workload) ? load_workload(options) : LoadedWorkload{};
  if (builtin.program) {
    std::string image;
    for (const sparc::Executable::Segment& segment : builtin.program->executable->segments) {
      image += fmt::format("{} {}", segment.address, segment.bytes);
    }
    return gen::digest(image);
  }
  // In a suite, only a path has a dot or a slash.
  if (options.workload.find_first_of("./") == std::string::npos) return "";
  return gen::digest(gen::text_of_file(options.workload).value_or(""));
}

}  // namespace

const std::string& digest_of_atomesh() {
  static const std::string digest =
      gen::digest(gen::read_file("/proc/self/exe", std::string::npos));
  return digest;
}

std::string digest_of_system(gen::System system) {
  if (!system.policy.source.empty()) system.policy.name = gen::digest(system.policy.source);
  if (system.memory_init) system.memory_init.file = gen::digest(system.memory_init.bytes);
  return gen::digest(gen::to_toml(system));
}

Basis basis_before(const RunOptions& options) {
  return {.atomesh = digest_of_atomesh(),
          .system = digest_of_system(options.system),
          .workload = digest_of_workload(options)};
}

}  // namespace atomesh::sim::batch
