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

// These lists give the keys of the JSON and the columns of the summary.
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::CycleParts, plain, useful, log, log_miss, commit, stall,
                        backoff, wasted, rollback, idle);
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::CoreStatistics, commits, aborts, cycles);
BOOST_HANA_ADAPT_STRUCT(atomesh::tb::Outcome, cycles, requests, commits, serial_commits, aborts,
                        aborts_by_cause, cores);
BOOST_HANA_ADAPT_STRUCT(atomesh::sim::sparc::Region, cycles, instructions, commits, aborts);

namespace atomesh::sim {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kResultFormat = 1;
constexpr std::size_t kCoresListed = 16;
constexpr std::size_t kRegionsListed = 8;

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

/// A row for each core while they are few, and their spread otherwise.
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
  const auto sighting_json = [](const tb::Sighting& it) {
    return Json{{"outcome", it.outcome}, {"allowed", it.allowed}, {"count", it.count}};
  };
  Json outcomes = Json::array();
  for (const tb::Sighting& sighting : test.outcomes) outcomes.push_back(sighting_json(sighting));
  return {{"test", test.name},
          {"left_out", test.left_out},
          {"telltale", sighting_json(test.telltale)},
          {"outcomes", outcomes}};
}

Json traffic_json(const traffic::Curve& curve) {
  const auto rounded = [](double value) { return std::round(value * 1e6) / 1e6; };
  Json points = Json::array();
  for (const traffic::Point& point : curve.points) {
    points.push_back({{"offered", point.offered},
                      {"accepted", rounded(point.accepted)},
                      {"packets", point.packets},
                      {"latency", rounded(point.latency)},
                      {"network_latency", rounded(point.network_latency)},
                      {"worst_latency", point.worst_latency},
                      {"saturated", point.saturated}});
  }
  return {{"pattern", name(curve.plan.pattern)},
          {"packet", curve.plan.packet_flits},
          {"cycles", curve.plan.cycles},
          {"points", points}};
}

tb::Cycle cycles_in(const std::vector<sparc::Region>& regions) {
  tb::Cycle cycles = 0;
  for (const sparc::Region& region : regions) cycles += region.cycles;
  return cycles;
}

Json program_json(const sparc::ProgramResult& program) {
  const auto or_null = [](const auto& value) { return value ? Json(*value) : Json(); };
  Json inputs = Json::array();
  for (const auto& [path, digest] : program.inputs) {
    inputs.push_back({{"path", path}, {"digest", or_null(digest)}});
  }
  return {{"arguments", program.arguments},
          {"inputs", inputs},
          {"exit_status", or_null(program.exit_status)},
          {"instructions", program.instructions},
          {"fast_forwarded", program.fast_forwarded},
          {"region_cycles", program.regions.empty() ? Json() : Json(cycles_in(program.regions))},
          {"regions", statistics_json(program.regions)}};
}

std::string regions_summary(const std::vector<sparc::Region>& regions) {
  if (regions.empty()) return "regions   none\n";
  if (regions.size() == 1) return fmt::format("region    {} cycles\n", regions.front().cycles);
  std::string text =
      fmt::format("regions   {}, with {} cycles\n", regions.size(), cycles_in(regions));
  for (std::size_t index = 0; index < std::min(regions.size(), kRegionsListed); ++index) {
    const sparc::Region& region = regions[index];
    text += fmt::format("  {:<8}{} cycles, {} instructions, {} commits, {} aborts\n", index + 1,
                        region.cycles, region.instructions, region.commits, region.aborts);
  }
  if (regions.size() <= kRegionsListed) return text;
  return fmt::format("{}  and {} more, which --json lists\n", text,
                     regions.size() - kRegionsListed);
}

std::string program_summary(const std::optional<sparc::ProgramResult>& program) {
  if (!program) return "";
  const std::uint64_t skipped = program->fast_forwarded;
  return fmt::format("executed  {} instructions{}\n{}", program->instructions,
                     skipped == 0 ? "" : fmt::format(", and {} fast-forwarded", skipped),
                     regions_summary(program->regions));
}

std::string traffic_summary(const Result& result, const traffic::Curve& curve) {
  const gen::System& system = result.system;
  std::string text = fmt::format(
      "mesh      {}x{}, FIFO depth {}, {}-cycle hops\n"
      "pattern   {}, {}-flit packets, {} cycles measured at each load\n"
      "status    {}\n\n"
      "flits a node a cycle      latency in cycles\n"
      "offered     accepted       mean  in mesh    worst\n",
      system.mesh.width, system.mesh.height, system.fifo_depth, system.hop_cycles,
      name(curve.plan.pattern), curve.plan.packet_flits, curve.plan.cycles,
      tb::name(result.outcome.verdict));
  for (const traffic::Point& point : curve.points) {
    text += fmt::format("{:7.4f} {:12.4f} {:10.1f} {:8.1f} {:8}{}\n", point.offered, point.accepted,
                        point.latency, point.network_latency, point.worst_latency,
                        point.saturated ? "  saturated" : "");
  }
  return text;
}

}  // namespace

std::string in_words(const gen::System& system) {
  std::string variant = system.has_policy() ? ", " + system.policy.name : "";
  if (system.is_lazy()) variant = ", " + system.commit;
  if (!system.tm) variant = ", no transactions";
  return fmt::format("{}{}, {} core{}, {} bank{}", system.protocol, variant, system.cores,
                     system.cores == 1 ? "" : "s", system.banks, system.banks == 1 ? "" : "s");
}

std::string note(const Result& result) {
  const auto& program = result.program;
  if (result.outcome.verdict != tb::Verdict::Pass || !program || program->fast_forwarded == 0 ||
      !program->regions.empty()) {
    return "";
  }
  return "no region of interest, so all was fast-forwarded and nothing was measured; call "
         "atomesh_roi_begin(), or give --set fast-forward=off";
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
  json.update(statistics_json(result.outcome));
  json["worst_wait"] = to_json(worst_of(result.worst_waits));
  for (Json& core : json["cores"]) core["worst_wait"] = nullptr;
  for (const Wait& wait : result.worst_waits)
    json["cores"][wait.core]["worst_wait"] = to_json(wait);
  for (const tb::Experiment& test : result.outcome.experiments)
    json["litmus"].push_back(experiment_json(test));
  if (result.traffic) json["traffic"] = traffic_json(*result.traffic);
  if (result.program) {
    json["note"] = note(result);
    json["program"] = program_json(*result.program);
  }
  json["host"] = {{"engine", result.host.engine},
                  {"build_seconds", to_milliseconds(result.host.build_seconds)},
                  {"sim_seconds", to_milliseconds(result.host.sim_seconds)}};
  if (result.program) {
    json["host"]["fast_forward_seconds"] = to_milliseconds(result.program->fast_forward_seconds);
  }
  // The name of a file, and so a message, need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string summary(const Result& result) {
  const tb::Outcome& outcome = result.outcome;
  std::vector<std::string> causes;
  for_each_statistic(outcome.aborts_by_cause, [&](const std::string& cause, std::uint64_t count) {
    if (count > 0) causes.push_back(fmt::format("{} {}", cause, count));
  });
  std::string settings;
  for (const auto& [key, value] : result.set) settings += fmt::format(", {}={}", key, value);

  const std::string heading =
      fmt::format("workload  {} (seed {}{})\n", result.workload, result.seed, settings);
  if (result.traffic) return heading + traffic_summary(result, *result.traffic);

  const std::optional<Wait> worst = worst_of(result.worst_waits);
  const std::string remark = note(result);
  return fmt::format(
      "{}system    {}\n"
      "status    {}\n{}"
      "cycles    {}\n{}"
      "requests  {}\n"
      "commits   {}{}\n"
      "aborts    {}{}\n{}\n{}",
      heading, in_words(result.system), tb::name(outcome.verdict),
      remark.empty() ? "" : fmt::format("note      {}\n", remark), outcome.cycles,
      program_summary(result.program), outcome.requests, outcome.commits,
      outcome.serial_commits == 0 ? ""
                                  : fmt::format(" ({} in serial mode)", outcome.serial_commits),
      outcome.aborts, causes.empty() ? "" : fmt::format(" ({})", fmt::join(causes, ", ")),
      worst ? fmt::format("slowest   {}\n", in_words(*worst)) : "", breakdown_table(outcome));
}

}  // namespace atomesh::sim
