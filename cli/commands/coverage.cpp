// atomesh coverage: merges the coverage of shards or suites.
#include "flows/regress/coverage.hpp"

#include <cstdio>

#include "cli/command.hpp"
#include "support/output_file.hpp"
#include "tb/wrong.hpp"

namespace atomesh::cli {
namespace {

ExitCode merge_coverage(const Arguments& arguments) {
  const auto coverage = flows::Coverage::merged(arguments.all("FILE"));
  const auto output = arguments.optional_text("-o,--output");
  if (output) support::OutputFile("--output", *output).write(coverage.text());
  std::fputs(coverage.report().c_str(),
             output && support::is_standard_output(*output) ? stderr : stdout);
  if (arguments.has("--complete") && (!coverage.complete() || coverage.rows() == 0)) {
    throw tb::Wrong("coverage is not complete");
  }
  return ExitCode::Done;
}

const Registration kCoverage(
    {.name = "coverage",
     .summary = "Merge the coverage of regressions, and list the rows never reached",
     .parameters = {{.name = "FILE", .help = "Files from `regress --coverage`", .repeats = true},
                    {.name = "--complete", .help = "Fail unless every row was reached"},
                    {.name = "-o,--output", .value = "FILE", .help = "Write the merged counts"}},
     .footer = "Example:\n  atomesh coverage shard-*.json --complete",
     .run = merge_coverage});

}  // namespace
}  // namespace atomesh::cli
