#include "flows/batch/basis.hpp"

#include <fmt/core.h>

#include "gen/config/describe.hpp"
#include "sim/run/load_program.hpp"
#include "sim/run/load_workload.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {
namespace {

std::string digest_of_workload(const sim::RunOptions& options) {
  const sim::LoadedWorkload builtin = sim::is_builtin_program(options.workload)
                                          ? sim::load_workload(options)
                                          : sim::LoadedWorkload{};
  if (builtin.program) {
    std::string image;
    for (const sim::sparc::Executable::Segment& segment : builtin.program->executable->segments) {
      image += fmt::format("{} {}", segment.address, segment.bytes);
    }
    return support::digest(image);
  }
  // In a suite, only a path has a dot or a slash.
  if (options.workload.find_first_of("./") == std::string::npos) return "";
  return support::digest(support::text_of_file(options.workload).value_or(""));
}

}  // namespace

const std::string& digest_of_atomesh() {
  static const std::string digest =
      support::digest(support::read_file("/proc/self/exe", std::string::npos));
  return digest;
}

std::string digest_of_system(gen::System system) {
  if (!system.policy.source.empty()) system.policy.name = support::digest(system.policy.source);
  if (system.memory_init) system.memory_init.file = support::digest(system.memory_init.bytes);
  return support::digest(gen::to_toml(system));
}

Basis basis_before(const sim::RunOptions& options) {
  return {.atomesh = digest_of_atomesh(),
          .system = digest_of_system(options.system),
          .workload = digest_of_workload(options)};
}

}  // namespace atomesh::flows
