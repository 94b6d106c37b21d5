// Plants each mutant of a protocol's tables, and finds out which check notices.
#pragma once

#include "flows/mutate/campaign_options.hpp"
#include "flows/mutate/trial.hpp"

namespace atomesh::flows::mutate {

struct Findings {
  gen::System system;
  Trials trials;
  std::vector<std::string> scenarios_left_out;  ///< The protocol does not do what they expect.
  bool interrupted = false;                     ///< Then a survivor may not have been tried at all.
};

/// The mutants that match, not yet tried. Throws std::invalid_argument if a pattern matches none.
Findings list_mutants(const CampaignOptions& options);

/// Throws tb::Wrong if the protocol fails without any mutant, and ToolError if a tool does.
Findings run_campaign(const CampaignOptions& options);

}  // namespace atomesh::flows::mutate
