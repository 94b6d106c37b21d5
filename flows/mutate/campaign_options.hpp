// What a campaign of mutants is to do.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flows/batch/processes.hpp"
#include "gen/config/system.hpp"

namespace atomesh::flows::mutate {

struct CampaignOptions {
  gen::System system;                 ///< Only the keys that choose the tables' rows matter.
  std::vector<std::string> patterns;  ///< Shell patterns for the mutants' names. None is all.
  std::uint64_t seed = 1;             ///< Of the first run.
  bool proves = true;
  // With either of these, every proof is in that one model, as `atomesh prove` would make it.
  std::optional<unsigned> caches;
  std::optional<unsigned> lines;
  ProcessLimits limits;
  std::function<void(std::string_view)> progress = [](std::string_view) {};
};

}  // namespace atomesh::flows::mutate
