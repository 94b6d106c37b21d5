// One run, from what a user asks for to its result and its files.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "gen/config/settings.hpp"
#include "sim/model/model.hpp"
#include "sim/run/result.hpp"
#include "tb/design.hpp"
#include "tb/history/row.hpp"
#include "tb/program.hpp"

namespace atomesh::sim {

struct RunOptions {
  std::string workload;    ///< A built-in one, a scenario, or the path of a stream or a program.
  gen::System system;      ///< Resolve it over workload_system(), or a scenario's is lost.
  std::uint64_t seed = 1;  ///< For the workload, the state before reset, and the stalls.
  std::map<std::string, std::string> set;
  std::vector<std::string> arguments;  ///< Of a program, as the next.
  sparc::Console console;
  tb::Cycle max_cycles = tb::kNever;
  Engine engine = Engine::Tiled;
  std::optional<std::string> stream;  ///< Played in place of the scenario or file that is named.
  std::function<void(gen::Files&)> mutate;  ///< As in ModelOptions.

  std::optional<std::filesystem::path> json;
  std::optional<std::filesystem::path> history;
  std::optional<std::filesystem::path> report;  ///< This and the next need `record`.
  std::optional<std::filesystem::path> trace;
  std::optional<std::filesystem::path> wave;    ///< Needs the flat engine.
  tb::HistorySink* sink = nullptr;              ///< Gets the rows too.
  std::optional<std::filesystem::path> config;  ///< Where `system` came from: no output goes there.

  WaveWindow wave_window;
  analysis::AbortNumber wave_around = 0;  ///< Unless 0, the window is the one around this abort.

  /// Asks for Result::recording. Not for `traffic`, nor on a caller's own design.
  std::optional<analysis::Wanted> record;

  bool check = true;  ///< False leaves out the history checker and its sweep, for benchmarks.
  const std::atomic<bool>* interrupt = nullptr;
  /// Told, a few times a second at most, what is being built or how far the run has got.
  std::function<void(std::string_view)> progress;
};

/// The built-in workloads for the cores, and `traffic`.
std::vector<WorkloadInfo> named_workloads();

/// Whether it is a C program: a built-in one, or an ELF file.
bool is_program(std::string_view workload);

/// The settings that a workload brings along: a scenario's or a program's, and otherwise none.
gen::Toml workload_system(std::string_view workload);

tb::Platform platform_of(const gen::System& system);

/// What run() asks for its model.
ModelOptions model_options(const RunOptions& options);

/// Fills the model cache with what run() will need.
void build_model(const RunOptions& options);

/// Checks all input, gets the model, plays the workload on it, and writes the files. A failed
/// check, a hang and an interrupt are results. Bad input throws std::invalid_argument, and a failed
/// tool throws ToolError; no file has then been made or changed.
Result run(const RunOptions& options);

/// The same on the caller's design, which must be at cycle 0 and match `options.system`.
/// `engine` and `wave` are ignored, and injecting the stalls is up to the design.
Result run(const RunOptions& options, tb::Design& design);

}  // namespace atomesh::sim
