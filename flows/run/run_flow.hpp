// sim::run() with the analysis of the run, and with the C compiler for the built-in programs.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "analysis/recording/recording.hpp"
#include "sim/run/run.hpp"

namespace atomesh::flows {

/// Only a workload that uses the cores can be analysed.
struct AnalysisOptions {
  /// Asks for AnalysedRun::recording, with these event traces. The others record what they need.
  std::optional<analysis::RecordOptions> record;
  std::optional<std::filesystem::path> report;   ///< HTML.
  std::optional<std::filesystem::path> trace;    ///< For Perfetto.
  std::optional<std::filesystem::path> profile;  ///< JSON, for `explain --json`.
  /// Unless 0, the waveform shows the cycles around this abort, whatever RunOptions::wave_window
  /// is. The run then forks, and a child calls the callbacks of RunOptions again for some cycles.
  analysis::AbortNumber wave_around = 0;
};

struct AnalysedRun {
  sim::Result result;
  std::optional<analysis::Recording> recording;
};

/// `atomesh run` without the printing. A waveform also gets a save file for GTKWave. The report,
/// the trace and that file are checked and committed with the other outputs. Throws as sim::run().
AnalysedRun run(sim::RunOptions options, const AnalysisOptions& analyses = {});

/// For RunOptions::compile. Takes the program from the cache if it is there.
std::filesystem::path compile_builtin_program(const sim::RunOptions& options, std::string_view cpu,
                                              std::string_view sync);

}  // namespace atomesh::flows
