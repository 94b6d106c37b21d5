// Runs each mutant on the RTL until a check fails.
#pragma once

#include "flows/mutate/campaign_options.hpp"
#include "flows/mutate/trial.hpp"

namespace atomesh::flows::mutate {

/// Returns the scenarios that were left out, as the protocol does not do what they expect.
/// Throws tb::Wrong if the protocol fails a run without any mutant, and support::Interrupted.
std::vector<std::string> simulate_mutants(const CampaignOptions& options, Trials& trials);

}  // namespace atomesh::flows::mutate
