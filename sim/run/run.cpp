#include "sim/run/run.hpp"

#include "sim/run/testbench.hpp"

namespace atomesh::sim {

Result run(const RunOptions& options) {
  RunHooks none;
  return run(options, none);
}

Result run(const RunOptions& options, tb::Design& design) {
  RunHooks none;
  const std::unique_ptr<Workload> workload = load_workload(options);
  Testbench testbench(options, *workload, none, &design);
  workload->run(testbench);
  return testbench.finish();
}

Result run(const RunOptions& options, RunHooks& hooks) {
  const std::unique_ptr<Workload> workload = load_workload(options);
  Testbench testbench(options, *workload, hooks, nullptr);
  workload->run(testbench);
  return testbench.finish();
}

}  // namespace atomesh::sim
