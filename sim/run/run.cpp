#include "sim/run/run.hpp"

#include <stdexcept>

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
  if (options.wave && options.engine != Engine::Flat) {
    throw std::invalid_argument(
        "--wave: the tiled engine writes no waveform; leave out --engine, or say --engine flat");
  }
  Testbench testbench(options, *workload, hooks, nullptr);
  workload->run(testbench);
  return testbench.finish();
}

}  // namespace atomesh::sim
