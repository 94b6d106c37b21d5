// Saves the set-up of a program, for --checkpoint or for other runs, or takes another run's.
#pragma once

#include <optional>

#include "sim/run/output_files.hpp"
#include "sim/run/result.hpp"
#include "sim/run/run_options.hpp"
#include "sim/run/workload_kinds/shared_set_up.hpp"
#include "sim/sparc/launch.hpp"
#include "support/output_file.hpp"

namespace atomesh::sim {

/// The functions throw std::invalid_argument if --checkpoint cannot be honoured.
class SetUp {
 public:
  SetUp(const RunOptions& options, OutputFiles& outputs)
      : options_(options), file_(outputs.add("--checkpoint", options.checkpoint)) {}

  /// Call this just before the launch, which this object must outlive. It may wait for another run.
  void attach(sparc::Launch& launch, Console& console);

  /// Call this after the run. The result does not depend on the files that a checkpoint holds.
  void finish(Result& result) const;

 private:
  void start_from_file(sparc::Launch& launch, Console& console);
  void run_again(Console& console);
  void share(sparc::Launch& launch);
  void record_for_file(sparc::Launch& launch, Console& console);
  void save(const sparc::Process* process, std::uint64_t instructions);

  const RunOptions& options_;
  support::OutputFile* file_;
  const sparc::Checkpoint* given_ = nullptr;  ///< The workload, if that is a checkpoint.
  std::optional<std::string> mismatch_;       ///< Of that checkpoint.
  std::optional<SharedSetUp> shared_;
  std::optional<sparc::Checkpoint> found_;
  std::optional<sparc::Checkpoint> unsaved_;  ///< Collects input and output while the set-up runs.
  bool has_region_ = false;
};

}  // namespace atomesh::sim
