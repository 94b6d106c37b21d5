// atomesh mutate: plants faults in a protocol's tables, and lists those that no check notices.
#include <cstdio>

#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "flows/mutate/campaign_report.hpp"
#include "sim/run/output_files.hpp"
#include "support/external_tools.hpp"
#include "support/signals.hpp"

namespace atomesh::cli {
namespace {

ExitCode mutate_protocol(const Arguments& arguments) {
  namespace mutate = flows::mutate;
  const auto count = [&](std::string_view name, unsigned least, unsigned most) {
    const std::optional<std::uint64_t> given = arguments.number(name, least, most);
    return given ? std::optional(static_cast<unsigned>(*given)) : std::nullopt;
  };
  mutate::CampaignOptions options{
      .system = arguments.system_under_test(),
      .patterns = arguments.all("--only"),
      .seed = arguments.number("--seed").value_or(1),
      .proves = !arguments.has("--no-prove"),
      .caches = count("--caches", 2, 8),
      .lines = count("--lines", 1, 8),
      .limits = {.at_once = count("--jobs", 1, 1024).value_or(support::usable_processors())}};
  if (arguments.has("--list")) {
    std::fputs(mutate::listing(mutate::list_mutants(options)).c_str(), stdout);
    return ExitCode::Done;
  }

  const std::optional<std::string> path = arguments.optional_text("--json");
  sim::OutputFiles outputs(options.system, arguments.config_file());
  support::OutputFile* json = outputs.add("--json", path);

  ProgressLine line;
  options.progress = [&](std::string_view text) { line.show(text); };
  options.limits.interrupt = &support::catch_interrupt();
  mutate::Findings findings = mutate::run_campaign(options);
  line.clear();

  if (json) json->write(mutate::to_json_text(findings));
  std::fputs(mutate::summary(findings).c_str(),
             path && support::is_standard_output(*path) ? stderr : stdout);
  if (findings.interrupted) return ExitCode::Interrupted;
  return mutate::survivors(findings.trials).empty() ? ExitCode::Done : ExitCode::Wrong;
}

const Registration kMutateCommand(
    {.name = "mutate",
     .summary = "Plant faults in a protocol's tables, and list those that no check notices",
     .takes_system = true,
     .parameters = {{.name = "--only",
                     .value = "PATTERN",
                     .help = "Only the mutants, or the rows, whose names match; may be repeated",
                     .repeats = true},
                    {.name = "--list", .help = "List the mutants, and run nothing"},
                    {.name = "--seed", .value = "N", .help = "Seed of the first run (1)"},
                    {.name = "--no-prove", .help = "Only simulate: what no run kills survives"},
                    {.name = "--caches",
                     .value = "N",
                     .help = "Make every proof in one model, of N caches (2)"},
                    {.name = "--lines", .value = "N", .help = "The same, of N lines (2)"},
                    {.name = "--jobs",
                     .value = "N",
                     .help = "Try N mutants at once (one per processor)"},
                    {.name = "--json", .value = "FILE", .help = "Write each mutant's fate"}},
     .refused_flags = {{"--rtl",
                        "the faults are planted in a protocol's tables, from which the Verilog is "
                        "generated; use --protocol FILE for rows of your own"}},
     .footer = R"(Of the system, only --protocol, --tm, --policy and --nesting matter.
The exit code is 1 if a mutant is neither killed nor proved harmless.

Examples:
  atomesh mutate --protocol mine.protocol
  atomesh mutate --only l1.yield_dirty --only 'dir.* flipped')",
     .run = mutate_protocol});

}  // namespace
}  // namespace atomesh::cli
