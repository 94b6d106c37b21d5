#include "flows/progress/progress_report.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"

namespace atomesh::flows::progress {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFindingsFormat = 1;

std::string table(const Findings& findings) {
  constexpr std::string_view kRow = "{:17}  {:25}  {:>10}  {:>6}  {:>4}  {:>7}  {:>6}\n";
  std::string text =
      fmt::format(kRow, "contest", "seen", "worst wait", "aborts", "core", "commits", "serial");
  for (const Contest& contest : findings.contests) {
    const Trial& worst = contest.worst();
    const sim::Wait wait = worst.worst_wait.value_or(sim::Wait{.ended = true});
    const Commits commits = commits_in(contest);
    text += fmt::format(kRow, contest.name, name(worst.seen),
                        fmt::format("{}{}", wait.ended ? "" : ">", wait.cycles), wait.aborts,
                        wait.core, commits.all, commits.serial);
  }
  return text;
}

std::string meaning(Seen seen, tb::Cycle patience) {
  switch (seen) {
    case Seen::EveryCommits:
      return fmt::format("No transaction waited {} cycles, though its rivals never stopped.\n",
                         patience);
    case Seen::SomeCommits:
      return fmt::format("A transaction starved: it had not committed after {} cycles.\n",
                         patience);
    case Seen::Livelock: return "Transactions were under way, and none committed any more.\n";
    default: return "The suite stopped early.\n";
  }
}

/// What the findings, a contest and a trial all say.
Json verdict_json(const Trial& worst, const Commits& commits) {
  return {{"seen", name(worst.seen)},
          {"worst_wait", sim::to_json(worst.worst_wait)},
          {"commits", commits.all},
          {"serial_commits", commits.serial},
          {"command", worst.call.command("atomesh")}};
}

Json contest_json(const Contest& contest) {
  Json json{{"contest", contest.name}};
  json.update(verdict_json(contest.worst(), commits_in(contest)));
  for (const Trial& trial : contest.trials) {
    Json entry = verdict_json(trial, commits_in(trial));
    entry.update({{"cycles", trial.outcome.cycles},
                  {"aborts", trial.outcome.aborts},
                  {"message", trial.outcome.message}});
    json["trials"].push_back(entry);
  }
  return json;
}

}  // namespace

std::string summary(const Findings& findings) {
  const Trial& worst = findings.worst();
  const Commits commits = commits_in(findings);
  const std::string wait =
      worst.worst_wait
          ? fmt::format("{}, in {}", sim::in_words(*worst.worst_wait), worst.call.workload)
          : "none";
  return fmt::format(
      "system      {}\n\n{}\n"
      "seen        {}\n"
      "worst wait  {}\n"
      "serial      {} of {} commits\n\n"
      "{}These are observations within a bound, and no proof. To repeat the worst trial:\n"
      "  {}\n"
      "With `explain` for `run`, it says who hindered whom.\n",
      sim::in_words(findings.options.system), table(findings), name(worst.seen), wait,
      commits.serial, commits.all, meaning(worst.seen, findings.options.patience),
      worst.call.command("atomesh"));
}

std::string to_json_text(const Findings& findings) {
  Json json{{"format", kFindingsFormat}};
  json.update(verdict_json(findings.worst(), commits_in(findings)));
  json.update({{"system", gen::to_json(findings.options.system)},
               {"seed", findings.options.seed},
               {"patience", findings.options.patience}});
  for (const Contest& contest : findings.contests) {
    json["contests"].push_back(contest_json(contest));
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace atomesh::flows::progress
