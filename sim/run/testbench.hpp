// What a Workload runs on: builds the model, drives it, and collects the result and the files.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "sim/model/mesh.hpp"
#include "sim/run/output_files.hpp"
#include "sim/run/result.hpp"
#include "sim/run/run_hooks.hpp"
#include "sim/run/run_options.hpp"
#include "tb/design.hpp"

namespace atomesh::sim {

class Testbench {
 public:
  /// Drives a set of programs through the core ports, with all checks.
  using Driver = std::function<tb::Outcome(tb::Workload)>;

  /// Checks the output files. If `design` is not null, it takes the place of the model.
  Testbench(const RunOptions& options, const Workload& workload, RunHooks& hooks,
            tb::Design* design);

  // A workload calls one of these two, once. If the build is interrupted, or a check fails during
  // reset, that is the outcome, and `body` is not called.

  /// Simulates the whole system. `body` must call its driver once. `build_cpus`, if
  /// any, counts as part of building the model.
  void run_cores(const std::function<tb::Outcome(const Driver&)>& body,
                 const std::function<void()>& build_cpus = nullptr);
  /// Simulates one plane of the mesh alone.
  void run_mesh(const std::function<tb::Outcome(Mesh&)>& body);

  /// For use within `body`: passes a cycle and a count of `things` on to RunOptions::progress. Null
  /// if that is.
  [[nodiscard]] std::function<void(tb::Cycle, std::uint64_t)> progress_reporter(
      const char* things) const;

  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] RunHooks& hooks() { return hooks_; }
  [[nodiscard]] OutputFiles& outputs() { return outputs_; }
  [[nodiscard]] Result& result() { return result_; }

  /// Writes all outputs, and then commits them.
  Result finish();

 private:
  using Clock = std::chrono::steady_clock;

  /// Times a build. Returns false after an interrupt, which is then the outcome.
  bool timed_build(const std::function<void()>& build);
  void drive(tb::Design& design, tb::Monitor* monitor,
             const std::function<tb::Outcome(const Driver&)>& body);
  void end_with_idle_cores(tb::Outcome outcome);

  const RunOptions& options_;
  const Workload& workload_;
  RunHooks& hooks_;
  tb::Design* own_design_;
  Result result_;
  Clock::time_point simulation_start_;
  OutputFiles outputs_;
  support::OutputFile* json_ = nullptr;
  support::OutputFile* history_ = nullptr;
  support::OutputFile* wave_ = nullptr;
};

}  // namespace atomesh::sim
