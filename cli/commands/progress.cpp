// atomesh progress: runs the contention tests, and reports whether transactions commit.
#include <cstdio>

#include "cli/progress_line.hpp"
#include "cli/single_run.hpp"
#include "flows/progress/progress_report.hpp"
#include "sim/run/output_files.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode observe_progress(const Arguments& arguments) {
  namespace progress = flows::progress;
  progress::Options options{.system = arguments.system_under_test(),
                            .seed = arguments.number("--seed").value_or(1),
                            .test_names = arguments.all("--contest")};
  options.starvation_limit =
      arguments
          .number("--patience", progress::kLeastStarvationLimit, progress::kMostStarvationLimit)
          .value_or(progress::default_starvation_limit(options.system));

  const std::optional<std::string> path = arguments.optional_text("--json");
  sim::OutputFiles outputs(options.system, arguments.config_file());
  support::OutputFile* json = outputs.add("--json", path);

  ProgressLine line;
  options.progress = [&](std::string_view text) { line.show(text); };
  options.interrupt = &support::catch_interrupt();
  const progress::Findings findings = progress::run_suite(options);
  line.clear();

  if (json) json->write(progress::to_json_text(findings));
  std::fputs(progress::summary(findings).c_str(),
             path && support::is_standard_output(*path) ? stderr : stdout);
  return announce_verdict(findings.worst().outcome);
}

const Registration kProgressCommand(
    {.name = "progress",
     .summary = "Test whether transactions commit under unending contention",
     .takes_system = true,
     .parameters = {{.name = "--seed", .value = "N", .help = "Seed of the first trial (1)"},
                    {.name = "--patience",
                     .value = "N",
                     .help = "Cycles after which a transaction counts as starved (200000; more "
                             "for a larger or slower system)"},
                    {.name = "--contest",
                     .value = "NAME",
                     .help = "Run only this contention test; may be repeated",
                     .choices = flows::progress::contention_test_names(),
                     .repeats = true},
                    {.name = "--json", .value = "FILE", .help = "Write the findings"},
                    rtl_parameter()},
     .footer =
         R"(It reports livelock (exit code 3), some transaction commits, or every transaction commits.

Examples:
  atomesh progress --policy experience
  atomesh progress --policy my_policy.v --json progress.json
  atomesh progress --backoff off --contest crossed-writers)",
     .run = observe_progress});

}  // namespace
}  // namespace atomesh::cli
