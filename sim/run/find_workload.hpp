// Maps the WORKLOAD of a command line to a Workload.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/run/workload.hpp"
#include "sim/workloads/workload_catalog.hpp"

namespace atomesh::sim {

/// The result is not yet loaded. Throws std::invalid_argument if no kind accepts the name.
std::unique_ptr<Workload> find_workload(const std::string& name);

/// Finds and loads the workload of a run. Throws std::invalid_argument.
std::unique_ptr<Workload> load_workload(const RunOptions& options);

/// Workload::default_system(), by name.
gen::Toml workload_system(const std::string& name, const Workload::SetPairs& settings = {});

/// What `atomesh list LIST` shows.
std::vector<WorkloadInfo> named_workloads(std::string_view list);

/// The names of all lists together.
std::vector<std::string> workload_names();

}  // namespace atomesh::sim
