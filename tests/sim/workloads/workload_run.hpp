// One run of a built-in workload on a behavioural design.
#pragma once

#include <map>
#include <string>

#include "sim/workloads/workload_catalog.hpp"
#include "tb/driver/driver.hpp"
#include "tests/support/ideal_design.hpp"

namespace atomesh::test {

/// The workloads that have critical sections. `litmus` has tests of its own.
inline std::vector<std::string> names_with_sections() {
  std::vector<std::string> names;
  for (const sim::WorkloadInfo& info : sim::builtin_workloads()) {
    if (info.name != "litmus") names.emplace_back(info.name);
  }
  return names;
}

struct WorkloadRun {
  std::string name;
  std::map<std::string, std::string> settings;
  tb::Platform platform = ideal_platform(4);
  std::uint64_t seed = 1;

  [[nodiscard]] tb::Workload make() const {
    return sim::make_workload(name, settings, seed, platform);
  }

  tb::Outcome run_on(tb::Design& design, const tb::DriveOptions& options = {}) const {
    return tb::drive(design, platform, make(), options);
  }

  [[nodiscard]] tb::Outcome run(const tb::DriveOptions& options = {}) const {
    IdealDesign design(platform, {.jitter = 3, .seed = seed});
    return run_on(design, options);
  }
};

}  // namespace atomesh::test
