// The description of one run, and what follows from it for the model and the driver.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gen/config/system.hpp"
#include "sim/model/model.hpp"
#include "sim/program/host_devices.hpp"
#include "tb/history/row.hpp"
#include "tb/program.hpp"

namespace atomesh::sim {

struct RunOptions {
  std::string workload;    ///< A name from `atomesh list`, or the path of a stream or an ELF file.
  gen::System system;      ///< Resolve it over workload_system(), or a scenario's keys are lost.
  std::uint64_t seed = 1;  ///< For the workload, the state before reset, and the stalls.
  std::map<std::string, std::string> set;
  std::vector<std::string> arguments;  ///< Of a C program.
  Console console;                     ///< Of a C program.
  tb::Cycle max_cycles = tb::kNever;
  Engine engine = Engine::Tiled;
  /// The text of a stream to run. `workload` then only names it in messages.
  std::optional<std::string> stream;
  std::function<void(gen::Files&)> mutate;  ///< As in ModelOptions.

  std::optional<std::filesystem::path> json;
  std::optional<std::filesystem::path> history;
  std::optional<std::filesystem::path> wave;
  std::optional<std::filesystem::path> checkpoint;  ///< Of a C program, at its first region.
  /// A folder through which runs of one C program share its set-up. The caller removes it.
  std::optional<std::filesystem::path> set_ups;
  tb::HistorySink* sink = nullptr;              ///< Also receives the history's rows.
  std::optional<std::filesystem::path> config;  ///< The source of `system`. No output replaces it.
  WaveWindow wave_window;
  Waves waves = Waves::None;  ///< Without `wave`: what the model lets RunHooks record.

  bool check = true;  ///< False omits the history checker and its final check, for benchmarks.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called, a few times a second at most, with the state of the build or the run.
  std::function<void(std::string_view)> progress;

  /// Returns the ELF file of the built-in C program `workload`, for a CPU and a value of `--sync`.
  /// Only those programs need it. flows::compile_builtin_program() is such a function.
  std::function<std::filesystem::path(const RunOptions&, std::string_view cpu,
                                      std::string_view sync)>
      compile;

  [[nodiscard]] bool interrupted() const { return interrupt != nullptr && *interrupt; }
};

/// The key of `set` that belongs to the run, and not to its workload.
inline constexpr const char* kStallsKey = "stalls";

/// The value of that key, or 0. Throws std::invalid_argument for a bad one.
unsigned stall_percent(const RunOptions& options);

ModelOptions model_options(const RunOptions& options);

tb::Platform platform_of(const gen::System& system);

}  // namespace atomesh::sim
