#include "gen/hardware/conflict_metadata.hpp"

#include <optional>

#include "gen/config/policy.hpp"
#include "gen/hardware/fixed_widths.hpp"

namespace atomesh::gen {

Layout metadata_layout(const System& system) {
  std::optional<PolicyModule> policy;
  if (system.has_policy_module()) policy.emplace(system.policy);
  const auto if_named = [&](std::initializer_list<std::string_view> ports, unsigned width) {
    const auto named = [&](std::string_view port) { return policy && policy->mentions(port); };
    return std::ranges::any_of(ports, named) ? width : 0;
  };
  const unsigned score = system.score_bits;
  return {"metadata",
          {{"transactional", 1},
           // One more bit says that the transaction has outlived its stamp.
           {"stamp", if_named({"rival_older_i", "rival_age_i"}, system.stamp_bits + 1)},
           {"priority", if_named({"rival_priority_i", "loser_priority_i"}, score)},
           {"accesses", if_named({"rival_accesses_i"}, score)},
           {"opens", if_named({"rival_opens_i"}, score)},
           {"overflows", if_named({"rival_overflows_i"}, score)},
           {"wins", if_named({"rival_wins_i"}, score)},
           {"losses", if_named({"rival_losses_i"}, score)},
           {"retries", if_named({"rival_retries_i"}, FixedWidths::kRetries)},
           {"waited", if_named({"rival_waited_i"}, FixedWidths::kDelay)}}};
}

unsigned loser_priority_width(const System& system) {
  const bool wanted =
      system.has_policy_module() && PolicyModule(system.policy).mentions("loser_priority_i");
  return wanted ? system.score_bits : 0;
}

}  // namespace atomesh::gen
