// The explanations of all the aborts of a run, kept in the cache, so that asking for one of them
// does not repeat the run.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/recording/recording.hpp"
#include "sim/run/run.hpp"

namespace atomesh::flows {

/// A text for each abort. They are compressed in batches, as a long run has millions.
class AbortTexts {
 public:
  /// In any order, but once for each abort.
  void add(analysis::AbortNumber number, std::string text);

  /// Writes a file for each batch, whose name is `stem` and a number. Call it once.
  void write(const std::string& stem);
  static std::string read(const std::string& stem, analysis::AbortNumber number);

 private:
  struct Batch {
    std::map<analysis::AbortNumber, std::string> texts;
    std::string packed;

    void pack();
  };

  std::vector<Batch> batches_;
};

/// What a program printed: each text, and whether it went to standard error.
using Printed = std::vector<std::pair<std::string, bool>>;

struct SavedAbort {
  Printed printed;
  tb::Outcome outcome;  ///< Only its verdict, its message, its cycles and its number of aborts.
  std::string text;
};

/// A run is found again only while this program, the system, the workload with its settings and
/// arguments, and the files that it read are all unchanged.
class SavedRun {
 public:
  explicit SavedRun(const sim::RunOptions& options);

  /// Nothing if the run has not been saved. Throws as analysis::check_abort_number().
  [[nodiscard]] std::optional<SavedAbort> find(analysis::AbortNumber number) const;

  /// `traces` has analysis::trace_text() for each abort. Throws if the cache cannot be written.
  void save(const sim::Result& result, const analysis::Recording& recording, AbortTexts traces,
            const Printed& printed) const;

 private:
  /// The files that a run reads are known only after it, so they cannot be in its key. Runs that
  /// differ only in those files get consecutive versions.
  [[nodiscard]] std::string key(unsigned version) const;

  std::string inputs_;
};

}  // namespace atomesh::flows
