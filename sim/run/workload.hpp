// The interface between a run and what its WORKLOAD argument names. workload_kinds/ has a class for
// each kind. To add a built-in workload, which needs no new kind, see sim/workloads/makers.hpp.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "gen/config/settings.hpp"
#include "sim/run/output_files.hpp"
#include "sim/run/run_options.hpp"

namespace atomesh::sim {

class Testbench;

class Workload {
 public:
  /// The `--set` pairs, less `stalls`.
  using SetPairs = std::map<std::string, std::string>;
  /// Names the variables in a range of memory: "head, table+0x20". Empty if it knows of none.
  using SymbolLookup = std::function<std::string(tb::Address start, tb::Address size)>;

  explicit Workload(std::string name) : name_(std::move(name)) {}
  virtual ~Workload() = default;

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The system keys that it brings. A preset, a configuration file and flags override them.
  [[nodiscard]] virtual gen::Toml default_system(const SetPairs& /*settings*/) const { return {}; }

  /// The file that it is read from, if any.
  [[nodiscard]] virtual std::optional<InputFile> file() const { return std::nullopt; }

  /// False if it simulates no cores and no caches, and so has no transactions and no coverage.
  [[nodiscard]] virtual bool uses_cores() const { return true; }

  /// Its source, if that is a stream.
  [[nodiscard]] virtual std::optional<std::string> stream_text() const { return std::nullopt; }

  /// Why its requests cannot be replayed as a stream. Empty if they can.
  [[nodiscard]] virtual std::string why_not_replayable() const { return ""; }

  /// A digest of the code that it runs. Empty if all of that is part of this program.
  [[nodiscard]] virtual std::string code_digest(const RunOptions& options);

  /// Fills the model cache with what run() needs.
  virtual void build_model(const RunOptions& options) const;

  /// Checks all input that needs no model. Throws std::invalid_argument, which is a
  /// workloads::UnknownSetting for a key of `--set` that this workload does not have.
  void load(const RunOptions& options);

  // The functions below need load().

  /// How many cores are each given their own work. 1 if the workload divides a fixed total.
  [[nodiscard]] virtual std::ptrdiff_t work_shares() const { return 1; }

  /// The function stays valid when the workload is gone.
  [[nodiscard]] virtual SymbolLookup symbols() const;

  /// Null unless its cores have a PC. The function stays valid when the workload is gone.
  [[nodiscard]] virtual FunctionNames function_names() const { return nullptr; }

  /// Simulates, and fills in the testbench's result. Call it once.
  virtual void run(Testbench& testbench) = 0;

 private:
  /// The part of load() that depends on the kind.
  virtual void prepare(const RunOptions& options, const SetPairs& settings) = 0;

  /// Whether it accepts RunOptions::arguments and RunOptions::checkpoint.
  [[nodiscard]] virtual bool is_program() const { return false; }

  std::string name_;
};

/// For a workload that cannot start from a memory image: throws std::invalid_argument if the system
/// has one.
void refuse_memory_image(const RunOptions& options);

}  // namespace atomesh::sim
