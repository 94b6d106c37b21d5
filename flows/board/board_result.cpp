#include "flows/board/board_result.hpp"

#include <cctype>
#include <numeric>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"

namespace atomesh::flows::board {
namespace {

constexpr int kBoardResultFormat = 1;
constexpr std::size_t kFirstPhase = 16;
constexpr std::size_t kResets = 32;

/// "LogMiss" gives "log_miss", as in the result of a run.
std::string phase_key(std::string_view name) {
  std::string key;
  for (const char letter : name) {
    if (std::isupper(letter) != 0 && !key.empty()) key += '_';
    key += static_cast<char>(std::tolower(letter));
  }
  return key;
}

nlohmann::ordered_json counts_json(const CoreCounts& counts) {
  nlohmann::ordered_json json{
      {"commits", counts[0]},
      {"aborts", std::reduce(counts.begin() + 1, counts.begin() + kFirstPhase)}};
  constexpr std::string_view kAbort = "abort:";
  for (const auto& status : gen::encodings().status.values) {
    if (!status.name.starts_with(kAbort)) continue;
    json["aborts_by_cause"][status.name.substr(kAbort.size())] = counts.at(status.code);
  }
  for (const auto& phase : gen::encodings().phase.values) {
    json["cycles_by_phase"][phase_key(phase.name)] = counts.at(kFirstPhase + phase.code);
  }
  return json;
}

CoreCounts total_counts(const BoardResult& result) {
  CoreCounts total{};
  for (const CoreCounts& core : result.cores) {
    for (std::size_t index = 0; index < total.size(); ++index) total[index] += core[index];
  }
  return total;
}

/// All counters start and stop together.
std::uint64_t counted_cycles(const BoardResult& result) {
  const CoreCounts& core = result.cores.at(0);
  return std::reduce(core.begin() + kFirstPhase, core.begin() + kResets);
}

const char* status_word(const BoardResult& result) {
  return result.complaint.empty() ? "pass" : "wrong";
}

/// "conflict 3, io 1", without the zeros.
std::string nonzero_counts(const nlohmann::ordered_json& counts) {
  std::vector<std::string> parts;
  for (const auto& [name, count] : counts.items()) {
    if (count != 0) parts.push_back(fmt::format("{} {}", name, count.dump()));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string result_summary(const BoardResult& result) {
  const CoreCounts counts = total_counts(result);
  const nlohmann::ordered_json total = counts_json(counts);
  const std::string causes = nonzero_counts(total["aborts_by_cause"]);
  return fmt::format(
      "status    {}\n"
      "exit      {}\n"
      "cycles    {} on each of {} core(s), at {:g} MHz\n"
      "phases    {}\n"
      "commits   {}\n"
      "aborts    {}{}\n"
      "resets    {}\n",
      status_word(result), result.exit_status, counted_cycles(result), result.cores.size(),
      static_cast<double>(result.hertz) / 1e6, nonzero_counts(total["cycles_by_phase"]), counts[0],
      total["aborts"].dump(), causes.empty() ? "" : " (" + causes + ")", counts[kResets]);
}

std::string result_json(const BoardResult& result) {
  const CoreCounts total = total_counts(result);
  nlohmann::ordered_json json{
      {"format", kBoardResultFormat},         {"status", status_word(result)},
      {"message", result.complaint},          {"system", result.system},
      {"workload", result.arguments.front()}, {"hertz", result.hertz},
      {"cycles", counted_cycles(result)}};
  json.update(counts_json(total));
  for (const CoreCounts& core : result.cores) json["cores"].push_back(counts_json(core));
  json["program"] = {
      {"cpu", "vexriscv"},
      {"arguments", std::vector(result.arguments.begin() + 1, result.arguments.end())},
      {"exit_status", result.exit_status},
      {"interrupts_ended_in_reset", total[kResets]}};
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace atomesh::flows::board
