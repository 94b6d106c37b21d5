// Statistics of a group's runs over their seeds, and their charts.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "flows/sweep/chart.hpp"
#include "flows/sweep/comparison.hpp"
#include "flows/sweep/results_table.hpp"

namespace atomesh::flows::sweep {

class Figures {
 public:
  /// Keeps references to both.
  Figures(const Comparison& comparison, const std::vector<Record>& table);

  /// "livelock in 2 of 3". Empty if every seed passed.
  [[nodiscard]] std::string failure(const Sample& sample) const;

  /// A column's values, from the seeds that have one.
  [[nodiscard]] std::vector<double> values(const Sample& sample, const std::string& column) const;
  [[nodiscard]] std::optional<double> mean(const Sample& sample, const std::string& column) const;

  /// Cycles for the same work, over those of the panel's first sample that passed. Nothing unless
  /// every seed passed: a mean of only the passing seeds would be biased.
  [[nodiscard]] std::optional<double> normalized_time(std::size_t panel,
                                                      const Sample& sample) const;

  /// Speed-up, time, breakdown and spread, and a chart for each of `columns`.
  [[nodiscard]] std::vector<Chart> charts(const std::vector<Choice>& columns) const;

 private:
  using Measure = std::function<std::optional<double>(std::size_t panel, const Sample&)>;
  using Fill = std::function<Chart::Cell(std::size_t panel, const Sample&)>;

  [[nodiscard]] std::optional<double> cost(const Sample& sample) const;
  [[nodiscard]] Chart by_rows(Chart chart, const Fill& fill) const;
  [[nodiscard]] Chart measured(Chart chart, const Measure& measure) const;
  [[nodiscard]] Chart breakdown() const;
  [[nodiscard]] Chart spread() const;

  const Comparison& comparison_;
  const std::vector<Record>& table_;
  std::vector<std::optional<double>> references_;  ///< A cost for each panel.
};

}  // namespace atomesh::flows::sweep
