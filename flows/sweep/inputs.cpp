#include "flows/sweep/inputs.hpp"

#include "gen/config/diagnostics.hpp"
#include "sim/program/host_devices.hpp"

namespace atomesh::flows::sweep {

Inputs::Inputs(const std::vector<Job>& jobs, const std::atomic<bool>* interrupt) {
  for (const Job& job : jobs) {
    if (bases_.contains(kind_of(job))) continue;
    sim::RunOptions options = job.options();
    options.interrupt = interrupt;
    bases_[kind_of(job)] = basis_before(options);
  }
}

Inputs::Kind Inputs::kind_of(const Job& job) {
  return {job.model, job.call.workload, job.call.set};
}

std::optional<std::string> Inputs::change_in(const Job& job, const Basis& basis, bool is_new) {
  const Basis& present = bases_.at(kind_of(job));
  if (basis.atomesh != present.atomesh) return "atomesh";
  if (basis.workload != present.workload) return gen::echo(job.call.workload);
  if (basis.system != present.system) return job.system->rtl ? "the design" : "the system";
  for (const auto& [path, digest] : basis.files) {
    if (std::error_code error; std::filesystem::is_other(path, error)) {
      if (is_new) continue;
      return gen::echo(path);
    }
    if (!files_.contains(path)) files_[path] = sim::digest_of_input(path).value_or("");
    if (files_[path] != digest) return gen::echo(path);
  }
  return std::nullopt;
}

}  // namespace atomesh::flows::sweep
