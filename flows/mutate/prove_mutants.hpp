// Hands the mutants that no run has killed to the model checker.
#pragma once

#include "flows/mutate/campaign_options.hpp"
#include "flows/mutate/trial.hpp"

namespace atomesh::flows::mutate {

/// Searches the smallest model that reaches each survivor. Throws tb::Wrong if a proof fails
/// without any mutant, ToolError as prove() does, and support::Interrupted.
void prove_mutants(const CampaignOptions& options, Trials& trials);

}  // namespace atomesh::flows::mutate
