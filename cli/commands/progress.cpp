// atomesh progress: sets transactions against rivals that never stop, and says who commits.
#include <cstdio>

#include "cli/progress_line.hpp"
#include "cli/single_run.hpp"
#include "flows/progress/progress_report.hpp"
#include "support/output_file.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode observe_progress(const Arguments& arguments) {
  namespace progress = flows::progress;
  progress::Options options{.system = arguments.system_under_test(),
                            .seed = arguments.number("--seed").value_or(1),
                            .contests = arguments.all("--contest")};
  options.patience =
      arguments.number("--patience", progress::kLeastPatience, progress::kMostPatience)
          .value_or(progress::usual_patience(options.system));

  const std::optional<std::string> path = arguments.optional_text("--json");
  std::optional<support::OutputFile> json;
  if (path) {
    json.emplace("--json", *path);
    if (const auto& config = arguments.config_file()) json->spare(*config, "the --config file");
    for (const auto& [input, role] : gen::input_files(options.system)) json->spare(input, role);
  }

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
     .summary = "See whether transactions commit among rivals that never stop",
     .takes_system = true,
     .parameters = {{.name = "--seed", .value = "N", .help = "Seed of the first trial (1)"},
                    {.name = "--patience",
                     .value = "N",
                     .help = "Cycles after which a transaction counts as starved (200000; more "
                             "for a larger or slower system)"},
                    {.name = "--contest",
                     .value = "NAME",
                     .help = "Run only this contest; may be repeated",
                     .choices = flows::progress::contest_names(),
                     .repeats = true},
                    {.name = "--json", .value = "FILE", .help = "Write the findings"}},
     .footer =
         R"(It reports livelock (exit code 3), some transaction commits, or every transaction commits.

Examples:
  atomesh progress --policy experience
  atomesh progress --policy my_policy.v --json progress.json
  atomesh progress --backoff off --contest crossed-writers)",
     .run = observe_progress});

}  // namespace
}  // namespace atomesh::cli
