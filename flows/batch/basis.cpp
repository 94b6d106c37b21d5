#include "flows/batch/basis.hpp"

#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"
#include "sim/run/find_workload.hpp"
#include "support/digest.hpp"
#include "support/read_file.hpp"

namespace atomesh::flows {

const std::string& digest_of_atomesh() {
  static const std::string digest =
      support::digest(support::read_file("/proc/self/exe", std::string::npos));
  return digest;
}

std::string digest_of_system(const gen::System& system) {
  return support::digest(gen::to_toml(gen::named_by_content(system)) +
                         (system.rtl ? system.rtl->digest : ""));
}

Basis basis_before(const sim::RunOptions& options) {
  return {.atomesh = digest_of_atomesh(),
          .system = digest_of_system(options.system),
          .workload = sim::find_workload(options.workload)->code_digest(options)};
}

}  // namespace atomesh::flows
