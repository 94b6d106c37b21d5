#include "sim/run/result.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <boost/hana/accessors.hpp>
#include <boost/hana/adapt_struct.hpp>
#include <boost/hana/for_each.hpp>
#include <boost/hana/fuse.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"
#include "sim/run/utilization_text.hpp"
#include "sim/workloads/experiments.hpp"

// These lists give the keys of the JSON and the columns of the summary.
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::CycleParts, plain, useful, log, log_miss, commit, stall,
                        backoff, wasted, rollback, idle);
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::CoreStatistics, commits, aborts, cycles);
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::Outcome, cycles, requests, commits, serial_commits, releases,
                        aborts, aborts_by_cause, cores);

namespace atomesh::sim {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultFormat = 1;
constexpr std::size_t kCoresListed = 16;

/// Calls `visit` with the name and the value of each member.
template <typename Struct, typename Visit>
void for_each_statistic(const Struct& statistics, const Visit& visit) {
  boost::hana::for_each(
      boost::hana::accessors<Struct>(),
      boost::hana::fuse([&](auto name, auto member) { visit(name.c_str(), member(statistics)); }));
}

template <typename Visit>
void for_each_statistic(const tb::AbortCounts& counts, const Visit& visit) {
  for (unsigned code = 0; code < tb::kStatusCount; ++code) {
    const auto status = static_cast<tb::Status>(code);
    const std::string_view name = tb::name(status);
    if (tb::is_abort(status)) visit(std::string(name.substr(name.find(':') + 1)), counts[status]);
  }
}

template <typename Statistics>
Json statistics_json(const Statistics& statistics) {
  Json json;
  if constexpr (std::is_integral_v<Statistics>) {
    json = statistics;
  } else if constexpr (requires { statistics.begin(); }) {
    json = Json::array();
    for (const auto& element : statistics) json.push_back(statistics_json(element));
  } else {
    for_each_statistic(statistics, [&](const std::string& name, const auto& value) {
      json[name] = statistics_json(value);
    });
  }
  return json;
}

double to_milliseconds(double seconds) { return std::round(seconds * 1000) / 1000; }

/// One statistic, of every core.
struct SummaryColumn {
  std::string name;
  bool is_time = false;
  std::vector<std::uint64_t> values;
};

std::vector<SummaryColumn> summary_columns(const std::vector<tb::CoreStatistics>& cores) {
  std::vector<SummaryColumn> columns;
  for (const tb::CoreStatistics& core : cores) {
    std::size_t index = 0;
    const auto put = [&](const char* name, bool is_time, std::uint64_t value) {
      if (index == columns.size()) columns.push_back({.name = name, .is_time = is_time});
      columns[index++].values.push_back(value);
    };
    for_each_statistic(core, [&]<typename Value>(const char* name, const Value& value) {
      if constexpr (std::is_integral_v<Value>) {
        put(name, false, value);
      } else {
        for_each_statistic(value, [&](const char* part, tb::Cycle time) { put(part, true, time); });
      }
    });
  }
  return columns;
}

/// A row for each core, or with many cores, the least, the mean and the most.
std::string breakdown_table(const tb::Outcome& outcome) {
  const std::size_t cores = outcome.cores.size();
  const bool listed = cores <= kCoresListed;
  std::vector<std::string> lines{"core"};
  for (std::size_t core = 0; listed && core < cores; ++core) lines.push_back(std::to_string(core));
  if (!listed) lines.insert(lines.end(), {"least", "mean", "most"});
  lines.emplace_back("share");
  for (std::string& line : lines) line.resize(lines.back().size(), ' ');

  const double all_time = static_cast<double>(std::max<tb::Cycle>(outcome.cycles * cores, 1));
  for (const auto& [name, is_time, values] : summary_columns(outcome.cores)) {
    const std::uint64_t sum = std::accumulate(values.begin(), values.end(), std::uint64_t{0});
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    std::vector<std::string> cells{name};
    for (const auto value :
         listed ? values : std::vector{*least, (sum + cores / 2) / cores, *most}) {
      cells.push_back(std::to_string(value));
    }
    cells.push_back(is_time ? fmt::format("{:.1f}%", 100 * static_cast<double>(sum) / all_time)
                            : "");

    std::size_t width = 0;
    for (const std::string& cell : cells) width = std::max(width, cell.size());
    for (std::size_t row = 0; row < lines.size(); ++row) {
      lines[row] += fmt::format("  {:>{}}", cells[row], width);
    }
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

Json experiment_json(const tb::Experiment& test) {
  const auto sighting_json = [](const tb::OutcomeCount& it) {
    return Json{{"outcome", it.outcome}, {"allowed", it.allowed}, {"count", it.count}};
  };
  Json outcomes = Json::array();
  for (const tb::OutcomeCount& sighting : test.outcomes)
    outcomes.push_back(sighting_json(sighting));
  return {{"test", test.name},
          {"left_out", test.left_out},
          {"telltale", sighting_json(test.telltale)},
          {"outcomes", outcomes}};
}

}  // namespace

std::string in_words(const gen::System& system) {
  std::string variant = system.has_policy() ? ", " + system.policy.name : "";
  if (system.is_lazy()) variant = ", " + system.commit;
  if (!system.tm) variant = ", no transactions";
  return fmt::format("{}{}, {} core{}, {} bank{}", system.protocol.name, variant, system.cores,
                     system.cores == 1 ? "" : "s", system.banks, system.banks == 1 ? "" : "s");
}

Json to_json(const std::optional<Wait>& wait) {
  if (!wait) return nullptr;
  return {{"core", wait->core},
          {"began", wait->began},
          {"cycles", wait->cycles},
          {"aborts", wait->aborts},
          {"ended", wait->ended}};
}

std::string to_json_text(const Result& result) {
  Json json{{"format", kResultFormat},
            {"status", tb::name(result.outcome.verdict)},
            {"message", result.outcome.message},
            {"system", gen::to_json(result.system)},
            {"workload", result.workload},
            {"seed", result.seed},
            {"set", result.set}};
  if (result.system.rtl) json["rtl"] = result.system.rtl->json();
  json.update(statistics_json(result.outcome));
  json["worst_wait"] = to_json(worst_of(result.worst_waits));
  for (Json& core : json["cores"]) core["worst_wait"] = nullptr;
  for (const Wait& wait : result.worst_waits)
    json["cores"][wait.core]["worst_wait"] = to_json(wait);
  for (const tb::Experiment& test : result.outcome.experiments)
    json["litmus"].push_back(experiment_json(test));
  if (result.details) result.details->add_keys(result, json);
  add_utilization_keys(result.system, result.outcome, json);
  json["host"] = {{"engine", result.host.engine},
                  {"build_seconds", to_milliseconds(result.host.build_seconds)},
                  {"sim_seconds", to_milliseconds(result.host.sim_seconds)}};
  if (result.host.fast_forward_seconds) {
    json["host"]["fast_forward_seconds"] = to_milliseconds(*result.host.fast_forward_seconds);
  }
  if (result.host.from_checkpoint) json["host"]["from_checkpoint"] = true;
  // The name of a file, and so a message, need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string summary(const Result& result) {
  std::string settings;
  for (const auto& [key, value] : result.set) settings += fmt::format(", {}={}", key, value);
  return fmt::format(
      "workload  {} (seed {}{})\n{}{}{}", result.workload, result.seed, settings,
      result.system.rtl ? fmt::format("rtl       {}\n", result.system.rtl->summary()) : "",
      result.details ? result.details->summary(result) : cores_summary(result),
      experiments_summary(result.outcome.experiments));
}

std::string cores_summary(const Result& result, std::string_view extra_lines) {
  const tb::Outcome& outcome = result.outcome;
  std::vector<std::string> causes;
  for_each_statistic(outcome.aborts_by_cause, [&](const std::string& cause, std::uint64_t count) {
    if (count > 0) causes.push_back(fmt::format("{} {}", cause, count));
  });
  const std::optional<Wait> worst = worst_of(result.worst_waits);
  return fmt::format(
      "system    {}\n"
      "status    {}\n{}"
      "cycles    {}\n{}"
      "requests  {}\n"
      "commits   {}{}\n"
      "aborts    {}{}\n{}{}\n{}",
      in_words(result.system), tb::name(outcome.verdict),
      result.note.empty() ? "" : fmt::format("note      {}\n", result.note), outcome.cycles,
      extra_lines, outcome.requests, outcome.commits,
      outcome.serial_commits == 0 ? ""
                                  : fmt::format(" ({} in serial mode)", outcome.serial_commits),
      outcome.aborts, causes.empty() ? "" : fmt::format(" ({})", fmt::join(causes, ", ")),
      worst ? fmt::format("slowest   {}\n", in_words(*worst)) : "",
      utilization_summary(result.system, outcome), breakdown_table(outcome));
}

}  // namespace atomesh::sim
