// The result of a run, and its JSON and text forms.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "gen/config/system.hpp"
#include "sim/run/commit_waits.hpp"
#include "tb/driver/outcome.hpp"

namespace atomesh::sim {

/// All that may differ between two runs of one command, or between the engines.
struct Host {
  std::string engine;  ///< Empty for a caller's own design.
  double build_seconds = 0;
  double sim_seconds = 0;
  std::optional<double> fast_forward_seconds;  ///< Part of `sim_seconds`.
  bool from_checkpoint = false;
};

struct Result {
  /// What one kind of workload measures besides the figures that all runs have.
  class Details {
   public:
    virtual ~Details() = default;

    /// Adds its keys to the object that `--json` writes.
    virtual void add_keys(const Result& result, nlohmann::ordered_json& json) const = 0;

    /// The summary below its first line, in place of cores_summary().
    [[nodiscard]] virtual std::string summary(const Result& result) const = 0;
  };

  gen::System system;
  std::string workload;
  std::uint64_t seed = 1;
  std::map<std::string, std::string> set;
  tb::Outcome outcome;
  std::vector<Wait> worst_waits;  ///< One for each core that began a transaction.
  Host host;
  std::shared_ptr<const Details> details;  ///< May be null.
  /// A caveat to show wherever the figures of a passed run appear. Empty for most runs.
  std::string note;
  /// The paths that a program tried to open, each with a digest of the file if it could.
  std::map<std::string, std::optional<std::string>> files_read;
  /// As in Simulation. Empty for a caller's own design.
  std::map<std::string, std::uint64_t> row_counts;
  std::map<std::string, std::uint64_t> race_counts;  ///< Likewise.
};

/// "write-back, writer-wins, 4 cores, 4 banks".
std::string in_words(const gen::System& system);

/// Null for none.
nlohmann::ordered_json to_json(const std::optional<Wait>& wait);

/// The text of `--json`. docs/reference/run-results.md describes it.
std::string to_json_text(const Result& result);

/// The text that `atomesh run` prints: one screenful at any size. It omits Outcome::message.
std::string summary(const Result& result);

/// The cores' counts and their cycle breakdown. `extra_lines` follow the line of cycles.
std::string cores_summary(const Result& result, std::string_view extra_lines = "");

}  // namespace atomesh::sim
