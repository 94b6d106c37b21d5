#include "tb/driver/driver.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "tb/check/checker.hpp"
#include "tb/driver/final_check.hpp"
#include "tb/driver/port_driver.hpp"
#include "tb/wrong.hpp"

namespace atomesh::tb {
namespace {

/// Runs one stage of a run, and turns a failed check into its Ending.
template <typename Stage>
Ending ending_of(std::string_view preface, const Stage& stage) {
  Ending ending;
  try {
    ending = stage();
  } catch (const Wrong& wrong) {
    ending = {Verdict::Wrong, wrong.what()};
  }
  if (ending.verdict != Verdict::Pass) ending.message.insert(0, preface);
  return ending;
}

/// Completes the history of a run that was cut short, and checks it. A violation in the history
/// came first, and is the likely reason why the run stopped.
Ending check_partial_history(Ending ending, HistoryRecorder& recorder, Checker& checker) {
  const Ending check = ending_of("", [&] {
    recorder.flush();
    if (recorder.checker_is_complete()) checker.finish();
    return Ending{};
  });
  if (check.verdict == Verdict::Pass) return ending;
  recorder.flush();
  return {Verdict::Wrong, fmt::format("{}\nand then: {}", check.message, ending.message)};
}

}  // namespace

Outcome drive(Design& design, const Platform& platform, Workload workload,
              const DriveOptions& options) {
  if (workload.cores.size() > platform.cores) {
    throw std::invalid_argument(fmt::format("the workload is for {} cores, and the system has {}",
                                            workload.cores.size(), platform.cores));
  }
  if (workload.connect) {
    CpuPorts* ports = design.cpu_ports();
    if (ports == nullptr) throw std::invalid_argument("the design has no ports for a processor");
    workload.connect(*ports);
  }
  Checker checker;
  HistoryRecorder recorder(platform, options.history, options.check ? &checker : nullptr);
  PortDriver port_driver(design, platform, options, recorder);

  Outcome outcome;
  Utilization utilization;
  const auto run_stage = [&](const auto& set_up) {
    Ending ending = ending_of("", [&] {
      set_up();
      const Cycle uncounted = std::min(port_driver.counts().uncounted, kNever - options.max_cycles);
      Ending stage_ending =
          port_driver.run(workload.cores, options.max_cycles + uncounted, workload.clock);
      if (stage_ending.verdict == Verdict::Pass) recorder.end_history(design.now());
      return stage_ending;
    });
    outcome = port_driver.counts();
    utilization += port_driver.take_utilization();
    port_driver.pause(ending.verdict);
    if (workload.experiments) outcome.experiments = workload.experiments();
    if (ending.verdict != Verdict::Pass || !workload.epilogue) return ending;
    return ending_of("after the cores ended: ", [&] {
      return port_driver.run({&workload.epilogue, 1});
    });
  };

  Ending ending = run_stage([&] {
    for (const InitialWord& word : workload.memory) port_driver.preload(word, /*checked=*/true);
    for (const InitialWord& word : std::exchange(workload.image, {}))
      port_driver.preload(word, /*checked=*/false);
  });
  std::optional<NextStage> next_stage;
  while (ending.verdict == Verdict::Pass && workload.next_stage &&
         (next_stage = workload.next_stage())) {
    constexpr std::uint64_t kLineOfFirstRow = 2;
    checker.next_line(kLineOfFirstRow + recorder.resume_history());
    ending = ending_of("between two stages: ", [&] {
      return port_driver.run({&next_stage->prologue, 1});
    });
    if (ending.verdict != Verdict::Pass) break;
    workload.cores = std::move(next_stage->cores);
    workload.epilogue = std::move(next_stage->epilogue);
    ending = run_stage([&] { port_driver.resume(); });
  }

  if (ending.verdict != Verdict::Pass) {
    ending = check_partial_history(std::move(ending), recorder, checker);
  } else if (options.check) {
    ending = ending_of("", [&] {
      recorder.end_checking();
      checker.finish();
      return ending_of("in the final check: ", [&] {
        return port_driver.run(
            make_final_check(platform, port_driver.touched(), checker.final_words()));
      });
    });
  }
  outcome.verdict = ending.verdict;
  outcome.message = std::move(ending.message);
  outcome.utilization = std::move(utilization);
  return outcome;
}

}  // namespace atomesh::tb
