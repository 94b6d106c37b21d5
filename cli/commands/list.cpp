// atomesh list: what can be named, one a line with the name first.
#include <algorithm>

#include <fmt/core.h>

#include "cli/command.hpp"
#include "gen/config/catalog.hpp"
#include "sim/run/run.hpp"
#include "sim/scenarios/scenarios.hpp"
#include "sw/sources.hpp"

namespace atomesh::cli {
namespace {

void print_entries(const auto& entries) {
  std::size_t width = 0;
  for (const auto& entry : entries) width = std::max(width, entry.name.size());
  for (const auto& entry : entries) fmt::print("{:{}}  {}\n", entry.name, width, entry.summary);
}

ExitCode list_names(const Arguments& arguments) {
  const std::string& kind = arguments.text("KIND");
  if (kind == "presets") print_entries(gen::presets());
  if (kind == "protocols") print_entries(gen::protocols());
  if (kind == "policies") print_entries(gen::policies());
  if (kind == "workloads") print_entries(sim::named_workloads());
  if (kind == "programs") print_entries(sw::kPrograms);
  if (kind == "scenarios") print_entries(sim::scenarios());
  if (kind == "directed-tests") print_entries(sim::directed_tests());
  return ExitCode::Done;
}

const Registration kListCommand(
    {.name = "list",
     .summary =
         "List the presets, protocols, policies, workloads, programs, scenarios or directed tests",
     .parameters =
         {{.name = "KIND",
           .help = "presets, protocols, policies, workloads, programs, scenarios or directed-tests",
           .choices = {"presets", "protocols", "policies", "workloads", "programs", "scenarios",
                       "directed-tests"}}},
     .run = list_names});

}  // namespace
}  // namespace atomesh::cli
