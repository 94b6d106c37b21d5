#include "sim/model/engine/policy_decisions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gen/config/policy.hpp"

namespace atomesh::sim {

PolicyDecisionReader::PolicyDecisionReader(const gen::Hardware& hardware) {
  if (!hardware.system.has_policy_module()) return;
  const gen::PolicyModule policy(hardware.system.policy);
  const auto reported = [&](std::string_view name, bool wanted = true) {
    const gen::Field field = hardware.l1_report[name];
    return gen::Field{.name = name,
                      .width = wanted ? field.width : 0,
                      .offset = hardware.rest.width() + field.offset};
  };
  const auto on_metadata = [&](std::string_view metadata, const gen::Field& field, bool wanted) {
    return gen::Field{.name = field.name,
                      .width = wanted ? field.width : 0,
                      .offset = reported(metadata).offset + field.offset};
  };

  decided_ = reported("policy_decided");
  verdict_ = reported("verdict");
  older_ = reported("rival_older", hardware.metadata["stamp"].width > 0);
  waiting_ = reported("waiting", policy.mentions("waiting_i"));
  for (const gen::Field& field : hardware.metadata.fields()) {
    if (field.name == "stamp" && field.width > 0) {
      sources_.push_back({"age", reported("age"), reported("rival_age")});
    } else if (field.name == "priority") {
      sources_.push_back(
          {field.name, reported("priority"), on_metadata("rival_metadata", field, true)});
    } else if (field.name != "transactional" && field.width > 0) {
      const bool own = policy.mentions(fmt::format("{}_i", field.name));
      sources_.push_back({field.name, on_metadata("own_metadata", field, own),
                          on_metadata("rival_metadata", field, true)});
    }
  }
  if (policy.mentions("inactive_i")) sources_.push_back({"inactive", reported("inactive"), {}});
}

std::optional<PolicyDecision> PolicyDecisionReader::read(const Pin& port) const {
  if (!decides(port)) return std::nullopt;
  constexpr auto kWaits = static_cast<std::uint32_t>(PolicyDecision::Verdict::RequesterWaits);
  PolicyDecision policy_decision{
      .verdict = static_cast<PolicyDecision::Verdict>(std::min(port[verdict_], kWaits))};
  if (older_.width > 0) policy_decision.requester_older = port[older_] != 0;
  if (waiting_.width > 0) policy_decision.holder_waiting = port[waiting_] != 0;

  for (const Source& source : sources_) {
    const auto value = [&](const gen::Field& field) -> std::optional<std::uint32_t> {
      if (field.width == 0) return std::nullopt;
      return port[field];
    };
    const PolicyDecision::Number number{source.name, value(source.holder), value(source.requester)};
    // Every policy has a priority, and most leave it at 0.
    const bool unused = number.name == "priority" && !number.requester && number.holder == 0U;
    if (!unused) policy_decision.numbers.push_back(number);
  }
  return policy_decision;
}

}  // namespace atomesh::sim
