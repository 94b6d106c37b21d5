#include "flows/sweep/figures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

namespace atomesh::flows::sweep {
namespace {

/// In the colours of a run's report.
const std::vector<Chart::Part> kParts{
    {"plain", "#cdd3db"},    {"useful", "#0072b2"}, {"log", "#56b4e9"},     {"log_miss", "#a9d8f3"},
    {"commit", "#009e73"},   {"stall", "#f0e442"},  {"backoff", "#e3b3ce"}, {"wasted", "#e69f00"},
    {"rollback", "#d55e00"}, {"idle", "#f0f2f5"}};

}  // namespace

Figures::Figures(const Comparison& comparison, const std::vector<Record>& table)
    : comparison_(comparison), table_(table), references_(comparison.panels.size()) {
  for (const auto& [place, sample] : comparison.samples) {
    if (!references_[place.panel]) references_[place.panel] = cost(sample);
  }
}

std::string Figures::failure(const Sample& sample) const {
  std::map<std::string, std::size_t> counts;
  for (const std::size_t job : sample.jobs) {
    const Record& row = table_[job];
    ++counts[cell_text(row.at("note")).empty() ? cell_text(row.at("status")) : "not measured"];
  }
  counts.erase("pass");
  std::string text;
  for (const auto& [status, count] : counts) {
    text += (text.empty() ? "" : ", ") + status;
    if (count < sample.jobs.size()) text += fmt::format(" in {} of {}", count, sample.jobs.size());
  }
  return text;
}

std::vector<double> Figures::values(const Sample& sample, const std::string& column) const {
  std::vector<double> all;
  for (const std::size_t job : sample.jobs) {
    if (const Record& value = table_[job].at(column); value.is_number()) all.push_back(value);
  }
  return all;
}

std::optional<double> Figures::mean(const Sample& sample, const std::string& column) const {
  const std::vector<double> all = values(sample, column);
  if (all.empty()) return std::nullopt;
  return std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size());
}

std::optional<double> Figures::cost(const Sample& sample) const {
  const double cycles = mean(sample, "cycles").value_or(0);
  if (cycles == 0 || !failure(sample).empty()) return std::nullopt;
  return cycles / sample.work;
}

std::optional<double> Figures::normalized_time(std::size_t panel, const Sample& sample) const {
  const std::optional<double> own = cost(sample);
  const std::optional<double>& reference = references_[panel];
  return own && reference ? std::optional(*own / *reference) : std::nullopt;
}

Chart Figures::by_rows(Chart chart, const Fill& fill) const {
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> rows;
  for (const auto& [place, sample] : comparison_.samples) rows[{place.series, place.tick}];
  for (auto& [place, row] : rows) {
    row = chart.rows.size();
    chart.rows.push_back(comparison_.label(place.first, place.second));
  }
  chart.panels = comparison_.panels;
  chart.cells.assign(chart.panels.size(), std::vector<Chart::Cell>(rows.size()));
  for (const auto& [place, sample] : comparison_.samples) {
    chart.cells[place.panel][rows.at({place.series, place.tick})] = fill(place.panel, sample);
  }
  return chart;
}

Chart Figures::measured(Chart chart, const Measure& measure) const {
  if (comparison_.along.empty()) {
    return by_rows(std::move(chart), [&](std::size_t panel, const Sample& sample) -> Chart::Cell {
      const std::optional<double> value = measure(panel, sample);
      if (!value) return {.note = failure(sample)};
      return {.values = {value}, .note = brief(*value)};
    });
  }
  chart.kind = Chart::Kind::Lines;
  chart.panels = comparison_.panels;
  chart.rows = comparison_.series;
  chart.axis = comparison_.along;
  chart.ticks = comparison_.ticks;
  Chart::Cell blank;
  blank.values.resize(chart.ticks.size());
  blank.failures.resize(chart.ticks.size());
  chart.cells.assign(chart.panels.size(), std::vector(chart.rows.size(), blank));
  for (const auto& [place, sample] : comparison_.samples) {
    Chart::Cell& cell = chart.cells[place.panel][place.series];
    cell.values[place.tick] = measure(place.panel, sample);
    cell.failures[place.tick] = failure(sample);
  }
  return chart;
}

Chart Figures::breakdown() const {
  return by_rows({.kind = Chart::Kind::Stacks,
                  .name = "breakdown",
                  .title = "Where the cores' cycles go",
                  .parts = kParts},
                 [&](std::size_t, const Sample& sample) -> Chart::Cell {
                   const std::optional<double> cycles = mean(sample, "cycles");
                   if (!cycles) return {.note = failure(sample)};
                   Chart::Cell cell{.note = failure(sample).empty() ? brief(*cycles) : "stopped"};
                   for (const Chart::Part& part : kParts)
                     cell.values.push_back(mean(sample, "cycles_" + part.name));
                   return cell;
                 });
}

Chart Figures::spread() const {
  return by_rows({.kind = Chart::Kind::Dots,
                  .name = "spread",
                  .title = "Each seed's cycles, in percent from their mean"},
                 [&](std::size_t, const Sample& sample) -> Chart::Cell {
                   if (!cost(sample)) return {.note = failure(sample)};
                   const double middle = mean(sample, "cycles").value_or(1);
                   Chart::Cell cell;
                   double farthest = 0;
                   for (const double cycles : values(sample, "cycles")) {
                     const double percent = 100 * (cycles / middle - 1);
                     cell.values.emplace_back(percent);
                     farthest = std::max(farthest, std::abs(percent));
                   }
                   cell.note = fmt::format("±{:.1f}%", farthest);
                   return cell;
                 });
}

std::vector<Chart> Figures::charts(const std::vector<Choice>& columns) const {
  const std::string same_work = comparison_.scales_work ? ", for the same work" : "";
  std::vector<Chart> all{
      measured({.name = "speed-up", .title = "Speed-up" + same_work},
               [&](std::size_t panel, const Sample& sample) {
                 const std::optional<double> time = normalized_time(panel, sample);
                 return time ? std::optional(1 / *time) : std::nullopt;
               }),
      measured(
          {.name = "time", .title = "Normalized time" + same_work},
          [&](std::size_t panel, const Sample& sample) { return normalized_time(panel, sample); }),
      breakdown()};
  if (comparison_.has_seeds) all.push_back(spread());
  for (const Choice& column : columns) {
    all.push_back(measured(
        {.name = column.value, .title = column.value}, [&](std::size_t, const Sample& sample) {
          return failure(sample).empty() ? mean(sample, column.value) : std::nullopt;
        }));
  }
  return all;
}

}  // namespace atomesh::flows::sweep
