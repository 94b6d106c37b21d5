#include "flows/mutate/campaign_report.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "analysis/explain/text_table.hpp"
#include "flows/mutate/run_plan.hpp"

namespace atomesh::flows::mutate {
namespace {

constexpr std::array kFates{Fate::Assertion, Fate::Checker,  Fate::Workload, Fate::Watchdog,
                            Fate::Proof,     Fate::Harmless, Fate::Survived};

std::ptrdiff_t count_of(const Findings& findings, Fate fate) {
  return std::ranges::count(findings.trials, fate, &Trial::fate);
}

std::string place_of(const Trial& trial) { return trial.mutant.row.place.text(); }

std::string remark_on(const Trial& trial) {
  if (trial.fate == Fate::Harmless) return trial.where;
  if (trial.fate == Fate::Proof) return trial.message;
  const char* in_runs = !trial.changes_a_run   ? "no run reaches the case that it changes"
                        : trial.changes_cycles ? "it changes only the cycles of runs"
                                               : "it changes no run's cycles";
  return fmt::format("{}{}{}", in_runs, trial.message.empty() ? "" : "; ", trial.message);
}

std::string section(const Findings& findings, Fate fate, std::string_view title) {
  std::vector<analysis::Cells> rows;
  for (const Trial& trial : findings.trials) {
    if (trial.fate == fate) rows.push_back({place_of(trial), trial.mutant.name, remark_on(trial)});
  }
  return rows.empty() ? "" : fmt::format("{}\n{}\n", title, analysis::columns("<<<", rows));
}

std::string_view status_of(const Findings& findings) {
  if (findings.interrupted) return "interrupted";
  return count_of(findings, Fate::Survived) == 0 ? "pass" : "survivors";
}

}  // namespace

std::string listing(const Findings& findings) {
  std::string text;
  for (const Trial& trial : findings.trials) {
    text += fmt::format("{}: {}\n", place_of(trial), trial.mutant.name);
  }
  return text;
}

std::string summary(const Findings& findings) {
  std::string text = section(findings, Fate::Harmless, "Proved harmless, in a model of:") +
                     section(findings, Fate::Proof, "Killed by a proof, and by no run:");
  if (!findings.interrupted) text += section(findings, Fate::Survived, "Survived:");
  if (!findings.scenarios_left_out.empty()) {
    text += fmt::format("Left out, as they expect another behaviour: {}\n\n",
                        fmt::join(findings.scenarios_left_out, ", "));
  }

  std::ptrdiff_t killed = 0;
  std::vector<std::string> kills;
  for (const Fate fate : kFates) {
    if (!is_kill(fate)) continue;
    killed += count_of(findings, fate);
    kills.push_back(fmt::format("{} {}", name(fate), count_of(findings, fate)));
  }
  return text + fmt::format("mutants   {}\nkilled    {}: {}\nharmless  {}\n{:9} {}\nstatus    {}\n",
                            findings.trials.size(), killed, fmt::join(kills, ", "),
                            count_of(findings, Fate::Harmless),
                            findings.interrupted ? "undecided" : "survived",
                            count_of(findings, Fate::Survived), status_of(findings));
}

std::string to_json_text(const Findings& findings) {
  nlohmann::ordered_json json{{"format", 1},
                              {"status", status_of(findings)},
                              {"tables", table_flags(findings.system)},
                              {"scenarios_left_out", findings.scenarios_left_out}};
  for (const Fate fate : kFates) json["counts"][std::string(name(fate))] = count_of(findings, fate);
  json["mutants"] = nlohmann::ordered_json::array();
  for (const Trial& trial : findings.trials) {
    json["mutants"].push_back({{"name", trial.mutant.name},
                               {"file", trial.mutant.row.place.file},
                               {"line", trial.mutant.row.place.line},
                               {"fate", name(trial.fate)},
                               {"where", trial.where},
                               {"message", trial.message},
                               {"reached", trial.changes_a_run},
                               {"changes_cycles", trial.changes_cycles}});
  }
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace atomesh::flows::mutate
