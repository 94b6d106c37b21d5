#include "flows/batch/basis.hpp"

#include "gen/config/describe.hpp"
#include "sim/run/find_workload.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {

const std::string& digest_of_atomesh() {
  static const std::string digest =
      support::digest(support::read_file("/proc/self/exe", std::string::npos));
  return digest;
}

std::string digest_of_system(gen::System system) {
  if (!system.policy.source.empty()) system.policy.name = support::digest(system.policy.source);
  if (!system.protocol.source.empty())
    system.protocol.name = support::digest(system.protocol.source);
  if (system.memory_init) system.memory_init.file = support::digest(system.memory_init.bytes);
  return support::digest(gen::to_toml(system));
}

Basis basis_before(const sim::RunOptions& options) {
  return {.atomesh = digest_of_atomesh(),
          .system = digest_of_system(options.system),
          .workload = sim::find_workload(options.workload)->code_digest(options)};
}

}  // namespace atomesh::flows
