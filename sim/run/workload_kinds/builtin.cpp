// The built-in workloads of sim/workloads, such as `counter`.
#include "sim/run/workload_kind.hpp"
#include "sim/run/workload_kinds/core_programs.hpp"
#include "sim/workloads/workload_catalog.hpp"

namespace atomesh::sim {
namespace {

class BuiltinWorkload final : public CorePrograms {
 public:
  using CorePrograms::CorePrograms;

 private:
  [[nodiscard]] tb::Workload make_programs(const RunOptions& options,
                                           const SetPairs& settings) const override {
    refuse_memory_image(options);
    return make_workload(name(), settings, options.seed, platform_of(options.system));
  }
};

}  // namespace

WorkloadKind builtin_kind() {
  return {.list = "workloads", .names = builtin_workloads(), .make = make_named<BuiltinWorkload>};
}

}  // namespace atomesh::sim
