// atomesh cache: shows or empties the cache of compiled models.
#include "sim/model/cache.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"

namespace atomesh::cli {
namespace {

void print_parts(const sim::Cache& cache) {
  for (const sim::Cache::Part& part : cache.list()) {
    fmt::print("{}  {:6}K  {}\n", part.key, (part.bytes + 1023) / 1024, part.about);
  }
}

void clear_parts(const sim::Cache& cache) {
  const sim::Cache::Cleared cleared = cache.clear();
  fmt::print("Parts removed from {}: {}\n", cache.path().string(), cleared.parts);
  if (cleared.busy > 0) fmt::print("Parts left, as other processes use them: {}\n", cleared.busy);
}

ExitCode manage_cache(const Arguments& arguments) {
  const std::string& action = arguments.text("ACTION");
  const sim::Cache cache;
  if (action == "list") print_parts(cache);
  if (action == "clear") clear_parts(cache);
  if (action == "path") fmt::print("{}\n", cache.path().string());
  return ExitCode::Done;
}

const Registration kCacheCommand(
    {.name = "cache",
     .summary = "List, clear or locate the cache of compiled models",
     .parameters = {{.name = "ACTION",
                     .help = "list, clear or path",
                     .choices = {"list", "clear", "path"}}},
     .footer = "The cache is $ATOMESH_CACHE, else atomesh under $XDG_CACHE_HOME or ~/.cache.\n"
               "$ATOMESH_CACHE_MB bounds its size (1024).",
     .run = manage_cache});

}  // namespace
}  // namespace atomesh::cli
