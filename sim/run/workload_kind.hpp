// The kinds of workload. A new kind is a file in workload_kinds/, and an entry here.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/run/workload.hpp"
#include "sim/workloads/workload_catalog.hpp"

namespace atomesh::sim {

/// Which values of WORKLOAD a kind accepts, and how it makes a Workload of one.
struct WorkloadKind {
  std::string_view list;  ///< The argument of `atomesh list` that shows `names`.
  std::vector<WorkloadInfo> names;
  bool (*accepts_file)(const std::string& path) = nullptr;
  std::unique_ptr<Workload> (*make)(const std::string& name) = nullptr;
};

/// A WorkloadKind::make for a class that is constructed from its name.
template <typename Class>
std::unique_ptr<Workload> make_named(const std::string& name) {
  return std::make_unique<Class>(name);
}

/// For WorkloadKind::names, from any entries that have a name and a summary.
std::vector<WorkloadInfo> infos_of(const auto& entries) {
  std::vector<WorkloadInfo> infos;
  infos.reserve(entries.size());
  for (const auto& entry : entries) infos.push_back({entry.name, entry.summary});
  return infos;
}

WorkloadKind builtin_kind();
WorkloadKind traffic_kind();
WorkloadKind builtin_program_kind();
WorkloadKind scenario_kind();
WorkloadKind directed_test_kind();
WorkloadKind elf_file_kind();
WorkloadKind checkpoint_file_kind();
WorkloadKind stream_file_kind();

/// The first kind that accepts a name gets it, so a built-in name wins over a file of that name.
inline constexpr std::array kWorkloadKinds{
    builtin_kind,       traffic_kind,  builtin_program_kind, scenario_kind,
    directed_test_kind, elf_file_kind, checkpoint_file_kind, stream_file_kind,
};

/// For RunOptions::stream, which bypasses the search by name.
std::unique_ptr<Workload> make_stream_from_text(const std::string& name, const std::string& text);

}  // namespace atomesh::sim
