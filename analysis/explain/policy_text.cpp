#include "analysis/explain/policy_text.hpp"

#include <map>

#include <fmt/format.h>

#include "analysis/explain/counted.hpp"
#include "gen/config/catalog.hpp"

namespace atomesh::analysis {
namespace {

/// The name of a policy input. For `priority`, what the built-in policy keeps in it.
std::string_view number_name(const gen::System& system, std::string_view port) {
  static const std::map<std::string_view, std::string_view> priorities{
      {"experience", "score"},
      {"eruption", "score"},
      {"logtm", "flag for having refused an older transaction"},
      {"greedy-ft", "timeout"},
      {"published-timestamp", "threshold"}};
  const auto found = priorities.find(system.policy.name);
  return port == "priority" && found != priorities.end() ? found->second : port;
}

std::string number_text(const gen::System& system, const Conflict& conflict,
                        const sim::PolicyDecision::Number& number) {
  const bool is_time = number.name == "age" || number.name == "waited" || number.name == "inactive";
  std::vector<std::string> sides;
  for (const auto& [core, value] : {std::pair{conflict.holder.core, number.holder},
                                    {conflict.requester.core, number.requester}}) {
    if (!value) continue;
    sides.push_back(fmt::format("{} for core {}",
                                is_time ? counted(*value, "cycle") : std::to_string(*value), core));
  }
  return fmt::format("{}: {}", number_name(system, number.name), fmt::join(sides, ", "));
}

}  // namespace

std::string policy_rule(const gen::System& system) {
  for (const gen::Named& policy : gen::policies()) {
    if (policy.name == system.policy.name)
      return fmt::format("{}: {}", policy.name, policy.summary);
  }
  return fmt::format("the policy in {}", system.policy.name);
}

std::string decision_text(const gen::System& system, const Conflict& conflict) {
  using enum sim::PolicyDecision::Verdict;
  const sim::PolicyDecision& policy_decision = conflict.policy_decision.value();
  const CoreId holder = conflict.holder.core;
  const CoreId requester = conflict.requester.core;

  std::string text =
      policy_decision.verdict == HolderAborts
          ? fmt::format("the holder, core {}, aborts", holder)
          : fmt::format("the requester, core {}, {}", requester,
                        policy_decision.verdict == RequesterWaits ? "waits" : "aborts");
  if (conflict.waits > 0) {
    text += fmt::format("; core {} had been told to wait {}", requester,
                        counted(conflict.waits, "time"));
  }
  for (const sim::PolicyDecision::Number& number : policy_decision.numbers) {
    text += "\n  " + number_text(system, conflict, number);
    if (number.name != "age") continue;
    text += fmt::format(
        "; core {} {} older", policy_decision.requester_older.value_or(false) ? requester : holder,
        number.holder == number.requester ? "has the lower number, so it counts as" : "is");
  }
  if (policy_decision.holder_waiting) {
    text += fmt::format("\n  core {} is {}waiting itself", holder,
                        *policy_decision.holder_waiting ? "" : "not ");
  }
  return text;
}

}  // namespace atomesh::analysis
