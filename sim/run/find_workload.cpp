#include "sim/run/find_workload.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gen/config/diagnostics.hpp"
#include "sim/run/workload_kind.hpp"

namespace atomesh::sim {
namespace {

std::string one_of_list(std::string_view list) {
  std::vector<std::string> names;
  for (const WorkloadInfo& info : named_workloads(list)) names.emplace_back(info.name);
  return gen::one_of(names);
}

}  // namespace

std::unique_ptr<Workload> find_workload(const std::string& name) {
  for (const auto describe_kind : kWorkloadKinds) {
    const WorkloadKind kind = describe_kind();
    const bool has_name = std::ranges::count(kind.names, name, &WorkloadInfo::name) > 0;
    if (has_name || (kind.accepts_file != nullptr && kind.accepts_file(name))) {
      return kind.make(name);
    }
  }
  throw std::invalid_argument(
      fmt::format("there is no workload {}. Name a built-in one ({}), a program ({}), a scenario "
                  "({}), a .stream file, an ELF file or a checkpoint",
                  gen::echo(name), one_of_list("workloads"), one_of_list("programs"),
                  one_of_list("scenarios")));
}

std::unique_ptr<Workload> load_workload(const RunOptions& options) {
  std::unique_ptr<Workload> workload =
      options.stream ? make_stream_from_text(options.workload, *options.stream)
                     : find_workload(options.workload);
  workload->load(options);
  return workload;
}

gen::Toml workload_system(const std::string& name, const Workload::SetPairs& settings) {
  return find_workload(name)->default_system(settings);
}

std::vector<WorkloadInfo> named_workloads(std::string_view list) {
  std::vector<WorkloadInfo> infos;
  for (const auto describe_kind : kWorkloadKinds) {
    const WorkloadKind kind = describe_kind();
    if (kind.list == list) infos.insert(infos.end(), kind.names.begin(), kind.names.end());
  }
  return infos;
}

std::vector<std::string> workload_names() {
  std::vector<std::string> names;
  for (const auto describe_kind : kWorkloadKinds) {
    for (const WorkloadInfo& info : describe_kind().names) names.emplace_back(info.name);
  }
  return names;
}

}  // namespace atomesh::sim
