// What a run gives, for programs and for people.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "analysis/recording/recording.hpp"
#include "gen/config/system.hpp"
#include "sim/run/commit_waits.hpp"
#include "sim/sparc/launch.hpp"
#include "sim/traffic/traffic.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim {

/// All that may differ between two runs of one command, or between the engines.
struct Host {
  std::string engine;  ///< Empty for a caller's own design.
  double build_seconds = 0;
  double sim_seconds = 0;
};

struct Result {
  gen::System system;
  std::string workload;
  std::uint64_t seed = 1;
  std::map<std::string, std::string> set;
  tb::Outcome outcome;
  std::vector<Wait> worst_waits;  ///< One for each core that began a transaction.
  Host host;
  std::shared_ptr<const analysis::Recording> recording;  ///< If RunOptions::record asked for it.
  std::optional<traffic::Curve> traffic;
  std::optional<sparc::ProgramResult> program;
  /// As in Simulation. Empty for a caller's own design.
  std::map<std::string, std::uint64_t> row_counts;
};

/// "write-back, writer-wins, 4 cores, 4 banks".
std::string in_words(const gen::System& system);

/// What must be said beside the figures of a run that has passed, wherever they appear. Most runs
/// have nothing.
std::string note(const Result& result);

/// Null for none.
nlohmann::ordered_json to_json(const std::optional<Wait>& wait);

/// The text of `--json`. docs/reference/run-results.md describes it.
std::string to_json_text(const Result& result);

/// The counts and the cycle breakdown, in a screenful at any size. Outcome::message is left out.
std::string summary(const Result& result);

}  // namespace atomesh::sim
