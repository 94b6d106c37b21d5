// atomesh list: prints the names of one kind, each on a line with its summary.
#include <algorithm>

#include <fmt/core.h>

#include "cli/command.hpp"
#include "gen/config/catalog.hpp"
#include "gen/config/presets.hpp"
#include "sim/run/find_workload.hpp"

namespace atomesh::cli {
namespace {

void print_entries(const auto& entries) {
  std::size_t width = 0;
  for (const auto& entry : entries) width = std::max(width, entry.name.size());
  for (const auto& entry : entries) fmt::print("{:{}}  {}\n", entry.name, width, entry.summary);
}

ExitCode list_names(const Arguments& arguments) {
  const std::string& kind = arguments.text("KIND");
  if (kind == "presets") {
    print_entries(gen::presets());
  } else if (kind == "protocols") {
    print_entries(gen::protocols());
  } else if (kind == "policies") {
    print_entries(gen::policies());
  } else {
    print_entries(sim::named_workloads(kind));
  }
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
