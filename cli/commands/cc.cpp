// atomesh cc: compiles programs for the harness's SPARC cores, or for the cluster's VexRiscv.
#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>
#include <sys/wait.h>

#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "flows/cc/toolchain.hpp"
#include "gen/config/diagnostics.hpp"
#include "sim/model/model.hpp"
#include "support/process.hpp"
#include "support/signals.hpp"
#include "sw/sources.hpp"

namespace atomesh::cli {
namespace {

/// Takes `FLAG NAME` and `FLAG=NAME` out of GCC's arguments. The last counts, and the first of
/// `names` is the default.
std::string take_choice(flows::cc::Words& words, const std::string& flag,
                        const std::vector<std::string_view>& names) {
  const std::string start = flag + "=";
  std::string name(names.front());
  for (auto word = words.begin(); word != words.end();) {
    if (*word == flag) {
      word = words.erase(word);
      word = word == words.end() ? words.emplace(word) : word;
      word->insert(0, start);
    }
    if (!word->starts_with(start)) {
      ++word;
      continue;
    }
    name = word->substr(start.size());
    word = words.erase(word);
    if (std::ranges::count(names, name) == 0) {
      throw std::invalid_argument(
          fmt::format("{} {}: unknown name; allowed: {} or {}", flag, gen::echo(name),
                      fmt::join(names.begin(), names.end() - 1, ", "), names.back()));
    }
  }
  return name;
}

/// The compiler shares this program's standard streams. A compile error counts as bad input.
ExitCode run_compiler(const flows::cc::Words& command) {
  const int status = support::run_process({.command = command}, [] {
    if (support::interrupted()) throw support::Interrupted();
  });
  if (status == 0) return ExitCode::Done;
  return WIFEXITED(status) && WEXITSTATUS(status) == 1 ? ExitCode::BadInput : ExitCode::ToolFailed;
}

ExitCode compile_c(const Arguments& arguments) {
  flows::cc::Words words = arguments.all(kRest);
  std::vector<std::string_view> syncs = sw::kSyncs;
  syncs.emplace_back("elide");
  const std::string sync = take_choice(words, "--sync", syncs);
  const std::string cpu = take_choice(words, "--cpu", flows::cc::cpu_names());
  if (words.empty()) throw std::invalid_argument("no file to compile; see atomesh cc --help");
  if (sync == "stm" && std::ranges::count(words, "-fgnu-tm") > 0) {
    throw std::invalid_argument(
        "-fgnu-tm has no software transactions; give --sync tm, lock or elide in place of stm");
  }

  const std::atomic<bool>& interrupt = support::catch_interrupt();
  ProgressLine line;
  const flows::cc::Toolchain toolchain(
      [&](std::string_view what) {
        if (interrupt) throw sim::BuildInterrupted();
        line.show(what);
      },
      flows::cc::target_of(cpu));
  const flows::cc::Words command = toolchain.command(sync, words);
  line.clear();
  return run_compiler(command);
}

const Registration kCc(
    {.name = "cc",
     .summary = "Compile C or C++ for simulated cores or a board; other arguments are GCC's",
     .parameters = {{.name = "--sync",
                     .value = "NAME",
                     .help = "What a transaction becomes: tm, one lock, or stm in software; "
                             "elide is tm with mutexes as transactions too (tm)"},
                    {.name = "--cpu",
                     .value = "NAME",
                     .help = "sparc, the harness's cores; or vexriscv, a board's (sparc)"}},
     .rest = Rest::All,
     .footer = "Examples:\n"
               "  atomesh cc -O2 counter.c -o counter.elf\n"
               "  atomesh cc -O2 --sync lock counter.c -o counter-lock.elf\n"
               "  atomesh cc -O2 --cpu vexriscv counter.c -o counter-board.elf",
     .run = compile_c});

}  // namespace
}  // namespace atomesh::cli
