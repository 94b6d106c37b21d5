#include "flows/sweep/comparison.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <set>
#include <stdexcept>

#include <fmt/format.h>

#include "flows/sweep/results_table.hpp"
#include "gen/config/describe.hpp"
#include "gen/config/diagnostics.hpp"

namespace atomesh::flows::sweep {
namespace {

/// The settings that say how large a problem is.
const Words kDefaultApart{"ops", "size", "args"};

/// The axes whose values are clear in a label without their key.
const Words kSelfDescribing{"preset",  "protocol", "policy", "commit", "placement",
                            "network", "sync",     "engine", "size"};

bool is_among(const Words& words, const std::string& word) {
  return std::ranges::count(words, word) > 0;
}

[[noreturn]] void refuse_plot(const Choice& choice, std::string_view why) {
  throw std::invalid_argument(
      fmt::format("{}: {} = {}: {}", choice.place, choice.key, gen::echo(choice.typed), why));
}

void check_among(const Choice& choice, const Words& allowed, std::string_view what) {
  if (is_among(allowed, choice.value)) return;
  const std::string otherwise =
      allowed.empty() ? "it has none" : "allowed: " + gen::one_of(allowed);
  refuse_plot(choice, fmt::format("not {}; {}", what,
                                  gen::near_name_hint(choice.value, allowed, otherwise)));
}

/// The axes of one group.
class Axes {
 public:
  Axes(const Suite& suite, const Group& group)
      : plot_(group.plot),
        an_axis_("an axis of " + gen::echo(group.name)),
        all_(axis_columns(suite, group)) {
    for (const std::size_t member : group.members) jobs_.push_back(&suite.jobs[member]);
    for (const std::string& column : all_) {
      std::set<std::string> values;
      for (const Job* job : jobs_) values.insert(given_value(*job, column));
      if (values.size() > 1) varying_.push_back(column);
      counts_[column] = values.size();
    }
  }

  [[nodiscard]] const Words& varying() const { return varying_; }

  /// A size counts in bytes.
  std::optional<double> number(const Job& job, const std::string& column) {
    if (!systems_.contains(job.model)) systems_[job.model] = gen::to_json(*job.system);
    const std::string text =
        cell_text(systems_[job.model].value(column, Record(given_value(job, column))));
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool is_number =
        error == std::errc{} && end == text.data() + text.size() && std::isfinite(value);
    return is_number ? std::optional(value) : std::nullopt;
  }

  [[nodiscard]] Words chosen_apart() const {
    if (!plot_.apart) return kDefaultApart;
    Words apart;
    for (const Choice& axis : *plot_.apart) {
      check_among(axis, all_, an_axis_);
      apart.push_back(axis.value);
    }
    return apart;
  }

  std::string chosen_along(const Words& apart) {
    if (!plot_.along) return default_along(apart);
    const Choice& axis = *plot_.along;
    if (axis.value == "none") return "";
    check_among(axis, all_, an_axis_);
    if (!is_numeric(axis.value)) refuse_plot(axis, "not every run has a number for it");
    return axis.value;
  }

 private:
  bool is_numeric(const std::string& column) {
    return std::ranges::all_of(jobs_,
                               [&](const Job* job) { return number(*job, column).has_value(); });
  }

  /// `cores`, or else the first numeric axis with at least three values.
  std::string default_along(const Words& apart) {
    const auto suits = [&](const std::string& column) {
      return is_among(varying_, column) && !is_among(apart, column) && is_numeric(column);
    };
    if (suits("cores")) return "cores";
    for (const std::string& column : varying_) {
      if (counts_[column] > 2 && suits(column)) return column;
    }
    return "";
  }

  const Plotting& plot_;
  std::string an_axis_;
  std::vector<const Job*> jobs_;
  Words all_;
  Words varying_;
  std::map<std::string, std::size_t> counts_;
  std::map<std::size_t, Record> systems_;
};

/// "write-back, banks 1, backoff off": a name appears alone, and other values follow their key.
std::string label_of(const Job& job, const Words& columns, Words parts = {}) {
  for (const std::string& column : columns) {
    const std::string value = given_value(job, column);
    if (value.empty()) continue;
    parts.push_back(is_among(kSelfDescribing, column) ? value
                                                      : fmt::format("{} {}", column, value));
  }
  return parts.empty() ? "defaults" : fmt::to_string(fmt::join(parts, ", "));
}

/// Numbers the combinations of axis values in order of first appearance.
class Numbering {
 public:
  explicit Numbering(Words& labels) : labels_(labels) {}

  std::size_t of(const Job& job, const Words& columns, const Words& first = {}) {
    Words values = first;
    for (const std::string& column : columns) values.push_back(given_value(job, column));
    const auto [entry, is_new] = numbers_.emplace(values, labels_.size());
    if (is_new) labels_.push_back(label_of(job, columns, first));
    return entry->second;
  }

 private:
  Words& labels_;
  std::map<Words, std::size_t> numbers_;
};

}  // namespace

Comparison::Comparison(const Suite& suite, const Group& group) {
  for (const Choice& column : group.plot.columns) {
    check_among(column, measure_columns(), "a measured column");
  }
  Axes axes(suite, group);
  const Words apart = axes.chosen_apart();
  along = axes.chosen_along(apart);

  Words of_panels;
  Words of_series;
  for (const std::string& column : axes.varying()) {
    if (column != along) (is_among(apart, column) ? of_panels : of_series).push_back(column);
  }
  std::map<double, std::string> labels;
  const auto place_of = [&](const Job& job) {
    return along.empty() ? 0 : axes.number(job, along).value_or(0);
  };
  for (const std::size_t member : group.members) {
    const Job& job = suite.jobs[member];
    std::string& label = labels[place_of(job)];
    if (label.empty()) label = given_value(job, along);
  }
  for (const auto& [value, label] : labels) {
    ticks.push_back({label.empty() && !along.empty() ? fmt::to_string(value) : label, value});
  }

  Numbering panel_numbers(panels);
  Numbering series_numbers(series);
  std::map<std::size_t, double> first_works;
  for (const std::size_t member : group.members) {
    const Job& job = suite.jobs[member];
    const std::size_t panel = panel_numbers.of(job, of_panels, {job.typed.workload});
    const auto tick = std::distance(labels.begin(), labels.find(place_of(job)));
    Sample& sample =
        samples[{panel, series_numbers.of(job, of_series), static_cast<std::size_t>(tick)}];
    sample.jobs.push_back(member);
    sample.work = static_cast<double>(job.shares);
    has_seeds |= sample.jobs.size() > 1;
    scales_work |= first_works.emplace(panel, sample.work).first->second != sample.work;
  }
}

std::string Comparison::label(std::size_t series_number, std::size_t tick) const {
  const std::string& name = series[series_number];
  if (along.empty()) return name;
  return fmt::format("{}{} {}", series.size() == 1 ? "" : name + ", ", along, ticks[tick].label);
}

}  // namespace atomesh::flows::sweep
