#include "flows/progress/progress_report.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "gen/config/describe.hpp"
#include "gen/config/user_rtl.hpp"

namespace atomesh::flows::progress {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFindingsFormat = 1;

std::string table(const Findings& findings) {
  constexpr std::string_view kRow = "{:17}  {:25}  {:>10}  {:>6}  {:>4}  {:>7}  {:>6}\n";
  std::string text =
      fmt::format(kRow, "test", "seen", "worst wait", "aborts", "core", "commits", "serial");
  for (const ContentionTest& test : findings.tests) {
    const Trial& worst = test.worst();
    const sim::Wait wait = worst.worst_wait.value_or(sim::Wait{.ended = true});
    const Commits commits = commits_in(test);
    text += fmt::format(kRow, test.name, name(worst.seen),
                        fmt::format("{}{}", wait.ended ? "" : ">", wait.cycles), wait.aborts,
                        wait.core, commits.all, commits.serial);
  }
  return text;
}

std::string meaning(Seen seen, tb::Cycle starvation_limit) {
  switch (seen) {
    case Seen::EveryCommits:
      return fmt::format(
          "Under continuous contention, every transaction committed within {} cycles.\n",
          starvation_limit);
    case Seen::SomeCommits:
      return fmt::format("A transaction starved: it had not committed after {} cycles.\n",
                         starvation_limit);
    case Seen::Livelock: return "Transactions kept running, but none committed any more.\n";
    default: return "The suite stopped early.\n";
  }
}

/// The JSON members that the whole suite, a test and a trial have in common.
Json verdict_json(const Trial& worst, const Commits& commits) {
  return {{"seen", name(worst.seen)},
          {"worst_wait", sim::to_json(worst.worst_wait)},
          {"commits", commits.all},
          {"serial_commits", commits.serial},
          {"command", worst.call.command("atomesh")}};
}

Json test_json(const ContentionTest& test) {
  Json json{{"contest", test.name}};
  json.update(verdict_json(test.worst(), commits_in(test)));
  for (const Trial& trial : test.trials) {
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
  const auto& rtl = findings.options.system.rtl;
  const std::string wait =
      worst.worst_wait
          ? fmt::format("{}, in {}", sim::in_words(*worst.worst_wait), worst.call.workload)
          : "none";
  return fmt::format(
      "system      {}\n{}\n{}\n"
      "seen        {}\n"
      "worst wait  {}\n"
      "serial      {} of {} commits\n\n"
      "{}This is an observation of bounded runs, not a proof. To repeat the worst trial:\n"
      "  {}\n"
      "Replace `run` with `explain` to see which cores conflicted.\n",
      sim::in_words(findings.options.system),
      rtl ? fmt::format("rtl         {}\n", rtl->summary()) : "", table(findings), name(worst.seen),
      wait, commits.serial, commits.all, meaning(worst.seen, findings.options.starvation_limit),
      worst.call.command("atomesh"));
}

std::string to_json_text(const Findings& findings) {
  Json json{{"format", kFindingsFormat}};
  json.update(verdict_json(findings.worst(), commits_in(findings)));
  json.update({{"system", gen::to_json(findings.options.system)},
               {"seed", findings.options.seed},
               {"patience", findings.options.starvation_limit}});
  if (const auto& rtl = findings.options.system.rtl) json["rtl"] = rtl->json();
  for (const ContentionTest& test : findings.tests) {
    json["contests"].push_back(test_json(test));
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace atomesh::flows::progress
